"""A mission's forms, made from its log. `files` is the way in."""
