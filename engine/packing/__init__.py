"""Packing whole translations from several engines into one chart (Xia's hybrid design)."""
