"""From rows of text to agencies, contacts, cards and inventory."""
