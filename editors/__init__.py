"""Browser views and forms."""
