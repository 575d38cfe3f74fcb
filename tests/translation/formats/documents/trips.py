"""Short ways to take a document out and back."""

from hypothesis import settings

from engine.text.codes import escape, pieces
from translation.formats.documents import Target, extract, merge

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=100)
ACCENTS = str.maketrans("aeiouAEIOU", "áéíóúÁÉÍÓÚ")


def as_bytes(document):
    return document.encode() if isinstance(document, str) else document


def read(document, name, language="fr", **options):
    return extract(as_bytes(document), name, "en", language, **options)


def sources(document, name, language="fr", **options):
    return [segment.source for segment in read(document, name, language, **options)]


def write(document, name, texts, language="fr", **options):
    """`texts` are in the order of the segments; None leaves one out."""
    segments = read(document, name, language, **options)
    targets = {
        segment.id: text if isinstance(text, Target) else Target(text)
        for segment, text in zip(segments, texts, strict=True)
        if text is not None
    }
    merged = merge(as_bytes(document), name, targets, "en", language, **options)
    return merged.decode() if isinstance(document, str) else merged


def pseudo(coded):
    return "".join(
        escape(piece.translate(ACCENTS)) if isinstance(piece, str) else piece.tag
        for piece in pieces(coded)
    )
