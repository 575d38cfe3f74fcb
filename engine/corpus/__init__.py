"""A parallel corpus as arrays: cleaned, numbered and word-aligned."""
