"""Grammar-based translation: one readable format, analysis, transfer and generation."""
