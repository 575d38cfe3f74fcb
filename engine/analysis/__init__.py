"""What is worked out about a source segment once, for all target languages."""
