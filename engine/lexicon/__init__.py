"""Termbases and dictionaries."""
