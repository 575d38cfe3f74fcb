"""Gettext catalogues and templates: PO and POT."""
