"""Agencies, contacts, run cards and inventory: types, import and checks."""
