"""InDesign's interchange format, IDML."""
