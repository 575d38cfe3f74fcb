"""What is settled about a source, and how it reaches the other languages."""
