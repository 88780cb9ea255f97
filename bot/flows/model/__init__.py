"""What the rules read and write: plain data, and what follows from it alone."""
