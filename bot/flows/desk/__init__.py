"""What a state's emergency desk does apart from any mission."""
