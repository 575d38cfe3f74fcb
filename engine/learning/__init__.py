"""Training: alignment, rules, language models and weights."""
