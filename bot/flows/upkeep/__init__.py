"""Keeping the directory true by text."""
