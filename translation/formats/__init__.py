"""Reading and writing the files that teams exchange."""
