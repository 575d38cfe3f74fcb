"""When a revisor's text may be saved, and what it must be like."""

from engine.errors import InputError
from engine.text.codes import CODE, Code, escape, pieces
from translation.formats.safe_xml import ILLEGAL_IN_XML
from translation.models import Document, Target

MAX_CHARACTERS = 100_000


def clean_text(target: Target, text: str) -> str:
    """Returns the text with all but the segment's own codes made literal."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"A translation may hold at most {MAX_CHARACTERS:,} characters.")
    known = {*target.codes, *CODE.findall(target.segment.source)}
    parts = []
    for piece in pieces(ILLEGAL_IN_XML.sub("", text)):
        literal = piece.tag if isinstance(piece, Code) else piece
        parts.append(literal if isinstance(piece, Code) and literal in known else escape(literal))
    return "".join(parts)


def is_archived(document: Document) -> bool:
    return bool(document.archived_at or document.project.archived_at)


def require_unarchived(document: Document) -> None:
    if is_archived(document):
        raise InputError("This document is archived. A manager can restore it.")
