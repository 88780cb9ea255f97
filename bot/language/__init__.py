"""Text to typed utterances. Pure and deterministic."""
