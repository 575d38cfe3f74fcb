"""Markdown, with the syntax of MkDocs, Docusaurus and MDX, Hugo, Jekyll and MyST."""
