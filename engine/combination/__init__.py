"""Editing a neural draft where the project's own knowledge says that a revisor would.

The trained engine, the other languages, close matches and earlier post-edits each propose edits,
and all of them bear on each one. A regression turns that evidence into the word edits that it
should save. It is system combination with the neural draft as the backbone (Rosti et al. 2007).
"""
