"""Routes by area. Each module lists those of the site, a project, a document and a target."""
