"""Giving targets their charts and drafts, from the model and from outside engines."""
