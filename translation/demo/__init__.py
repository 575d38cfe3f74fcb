"""The project that a first start is given."""
