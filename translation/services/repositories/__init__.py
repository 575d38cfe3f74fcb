"""Keeping a project in step with a git repository, and telling other systems of its progress."""
