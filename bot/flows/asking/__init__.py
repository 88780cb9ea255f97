"""The ladder: who is asked, how they are reached, and what their answers do."""
