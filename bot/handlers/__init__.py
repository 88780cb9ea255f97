"""The way in: verify the sender and hand over. No rules live here."""
