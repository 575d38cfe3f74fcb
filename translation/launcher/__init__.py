"""Starts, watches and stops the embedded database, the workers and the web server."""
