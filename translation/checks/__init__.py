"""Checks on a translation. They see text alone, and touch no database."""
