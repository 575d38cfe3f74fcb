"""A termbase read as a dictionary: each concept is one sense of each of its source terms."""

from collections.abc import Iterator, Sequence

from engine.lexicon.entries import Entry, Sense
from translation.formats.dictionaries.notation import part_of_speech
from translation.formats.files import InputFile
from translation.formats.safe_xml import Element, local_name, stream_elements, text_of
from translation.formats.tbx import read_tbx


def read_tbx_entries(
    file: InputFile, encoding: str | None, languages: Sequence[str]
) -> Iterator[Entry]:
    elements = stream_elements(file, ["termEntry", "conceptEntry"], encoding, languages)
    parts = list(map(_part, elements))
    for concept, part in zip(read_tbx(file, encoding, languages), parts, strict=True):
        if translations := tuple(term.text for term in concept.usable_in(languages[1])):
            for term in concept.terms_in(languages[0]):
                yield Entry(term.text, (Sense(translations, concept.definition),), part)


def _part(concept: Element) -> str:
    """A concept's terms nearly always share their part of speech, so the first one stands."""
    notes = (each for each in concept.iter() if local_name(each))
    stated = (n for n in notes if "partOfSpeech" in (local_name(n), n.get("type")))
    return next((part_of_speech(text_of(note)) for note in stated), "")
