"""Training: from sentence pairs to a tuned model."""
