"""The string files of software platforms, one module a format."""
