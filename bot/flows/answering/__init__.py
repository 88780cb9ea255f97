"""What an agency's yes, no or wait does to the positions on its page."""
