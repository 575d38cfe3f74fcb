"""Bilingual dictionaries: dictd, TEI, TBX and tables."""

from translation.formats.dictionaries.reading import SUFFIXES, read_dictionary

__all__ = ["SUFFIXES", "read_dictionary"]
