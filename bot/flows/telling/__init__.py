"""What people and other systems hear without asking."""
