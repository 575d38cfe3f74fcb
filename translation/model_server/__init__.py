"""The one process of a machine that runs neural models, and the way that the others call it."""
