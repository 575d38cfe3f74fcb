"""What is still open about a source."""
