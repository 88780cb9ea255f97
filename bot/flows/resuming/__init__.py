"""A mission whose world has changed under it: its people, its plan, or the time that was lost."""
