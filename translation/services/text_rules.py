"""What a revisor's text must be like to be saved."""

import re

from engine.errors import InputError
from engine.text.codes import CODE, Code, escape, pieces
from translation.models import Target

MAX_CHARACTERS = 100_000
# No file format could hold these.
UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean_text(target: Target, text: str) -> str:
    """Coded text whose codes are all the segment's own; anything else in it is literal."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"A translation may hold at most {MAX_CHARACTERS:,} characters.")
    known = {*target.codes, *CODE.findall(target.segment.source)}
    parts = []
    for piece in pieces(UNSTORABLE.sub("", text)):
        literal = piece.tag if isinstance(piece, Code) else piece
        parts.append(literal if isinstance(piece, Code) and literal in known else escape(literal))
    return "".join(parts)
