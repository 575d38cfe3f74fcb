"""The translation engine: plain Python, with no Django and no database."""
