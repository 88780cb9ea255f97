"""From files, as people save them, to rows of text under known columns."""
