"""What chiefs, dispatchers and coordinators can do to a mission that is under way."""
