"""Measures of quality and of a revisor's effort."""
