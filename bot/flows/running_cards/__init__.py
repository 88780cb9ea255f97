"""Ladders whose rungs are whole teams."""
