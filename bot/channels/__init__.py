"""The way out: one adapter a provider."""
