"""The stages put together: from a language pair's resources and a segment to its chart."""
