"""What one language's translation, or one answer, says about the other languages."""
