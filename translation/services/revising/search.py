"""Searching coded text in the database, as a reader sees it."""

import re
import unicodedata

from django.db.models import F, Func, Q, TextField, Value
from django.db.models.expressions import Combinable
from django.db.models.lookups import IContains

# Each plain character, followed by the typographic ones that a search takes for it.
ALIKE = ("'’‘ʼ", '"“”„«»', " \u00a0\u202f\u2009", "-\u2010\u2011")
_TYPOGRAPHIC = "".join(group[1:] for group in ALIKE)
_PLAIN = "".join(group[0] * (len(group) - 1) for group in ALIKE)


def holds(field: str, sought: str) -> Q:
    """Whether the field has this text, whatever the case, the codes and the shape of its marks."""
    text = _call("translate", F(field), _TYPOGRAPHIC, _PLAIN)
    text = _call("regexp_replace", text, r"</?g\d+>", "", "g")
    # A lone code may be a line break, so it parts words as a space does.
    text = _call("regexp_replace", text, r"(\s|<x\d+/>)+", " ", "g")
    text = _call("replace", _call("replace", text, "&lt;", "<"), "&amp;", "&")
    sought = unicodedata.normalize("NFC", sought).translate(str.maketrans(_TYPOGRAPHIC, _PLAIN))
    return Q(IContains(text, Value(re.sub(r"\s+", " ", sought, flags=re.ASCII))))


def _call(function: str, text: Combinable, *constants: str) -> Func:
    return Func(text, *map(Value, constants), function=function, output_field=TextField())
