"""Runcard: fire-service mutual aid by text and Slack."""
