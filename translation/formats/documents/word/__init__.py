"""Word documents: DOCX and its kin."""
