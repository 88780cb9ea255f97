"""Stand-ins for Twilio, Slack and mail, the script player and the demo."""
