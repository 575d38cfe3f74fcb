"""Drafts, choice points and completions, read from a chart under the decisions."""
