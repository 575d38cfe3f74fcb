"""Sentences, tokens and inline codes."""
