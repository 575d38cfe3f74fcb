"""Corpora, and the models and grammars that are learnt from them."""
