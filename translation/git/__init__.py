"""Git repositories and their hosts. Nothing here uses the database."""
