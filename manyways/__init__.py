"""Manyways for scripts. What this package names keeps working in later releases."""

from engine.chart.variables import Decision
from engine.errors import InputError
from engine.selection.draft import ChoicePoint, Draft, Option
from engine.selection.selection import Selection
from manyways.translating import LanguagePair

__all__ = ["ChoicePoint", "Decision", "Draft", "InputError", "LanguagePair", "Option", "Selection"]
