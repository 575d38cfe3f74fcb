"""A small network that judges each target word by the source round it and the words before it."""
