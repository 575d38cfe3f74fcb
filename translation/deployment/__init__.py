"""Web processes and workers as separate commands, which share a database and a storage."""
