"""Backing an installation up to one archive, and restoring it. The archive holds data only."""
