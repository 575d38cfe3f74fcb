"""TEI dictionaries as FreeDict writes them, in P5 (`cit`) and in the older P4 (`trans`)."""

from collections.abc import Iterator, Sequence

from engine.lexicon.entries import Entry, Sense
from translation.formats.dictionaries.headers import check_title
from translation.formats.dictionaries.notation import part_of_speech, tidy
from translation.formats.dictionaries.pointers import Item, Pointer
from translation.formats.files import InputFile
from translation.formats.language_labels import closest, language_tag
from translation.formats.safe_xml import XML_LANG, Element, local_name, stream_elements, text_of

_TRANSLATION = ("trans", "translation", "translationEquivalent")
_INFLECTED = ("infl", "inflected")
_PART = ("pos", "gen", "number")


def read_tei(file: InputFile, encoding: str | None, languages: Sequence[str]) -> Iterator[Item]:
    for element in stream_elements(file, ["titleStmt", "entry"], encoding, languages):
        if local_name(element) == "entry":
            yield from _entry(element, languages[1])
        elif next(element.iterancestors("{*}sourceDesc"), None) is None:
            check_title(file.name, " ".join(map(_text, _children(element, "title"))), languages)


def _entry(entry: Element, language: str) -> Iterator[Item]:
    headwords = list(dict.fromkeys(_spellings(entry)))
    by_part: dict[str, list[Sense]] = {}
    for part, sense in _senses(entry, "", language):
        by_part.setdefault(part, []).append(sense)
    for headword in headwords:
        yield from (Entry(headword, tuple(senses), part) for part, senses in by_part.items())
        if not by_part:
            yield from (Pointer(headword, _text(ref)) for ref in entry.iter("{*}ref"))
    for related in entry.iter("{*}re"):
        if related is not entry and next(related.iterancestors("{*}re", "{*}entry")) is entry:
            yield from _entry(related, language)


def _spellings(element: Element) -> Iterator[str]:
    for form in _children(element, "form"):
        if form.get("type") not in _INFLECTED:
            yield from map(_text, _children(form, "orth"))
            yield from _spellings(form)


def _senses(element: Element, part: str, language: str) -> Iterator[tuple[str, Sense]]:
    """Each sense that has translations. One without them explains the sense around it."""
    part = _part(element) or part
    inner = _children(element, "sense", "hom")
    below = [each for child in inner for each in _senses(child, part, language)]
    if citations := _citations(element, language):
        translations = (_text(q) for each in citations for q in _children(each, "quote", "tr"))
        explaining = [element, *(() if below else inner)]
        glosses = (_text(note) for each in explaining for note in _children(each, "def", "note"))
        labels = (_text(usg) for each in (element, *citations) for usg in _children(each, "usg"))
        if found := tuple(dict.fromkeys(filter(None, translations))):
            sense = Sense(found, "; ".join(filter(None, glosses)), tuple(dict.fromkeys(labels)))
            yield part or _part(citations[0]), sense
    yield from below


def _citations(element: Element, language: str) -> list[Element]:
    def is_wanted(citation: Element) -> bool:
        own = language_tag(citation.get(XML_LANG, ""))
        is_translation = local_name(citation) == "trans" or citation.get("type") in _TRANSLATION
        return is_translation and (not own or bool(closest(language, [own])))

    return list(filter(is_wanted, _children(element, "cit", "trans")))


def _part(element: Element) -> str:
    holders = [element, *_children(element, "form")]
    holders += [group for each in holders for group in _children(each, "gramGrp")]
    tags = (
        _text(tag) or tag.get("norm") or tag.get("value", "")
        for holder in holders
        for tag in _children(holder, *_PART, "gram")
        if local_name(tag) in _PART or tag.get("type") == "pos"
    )
    return part_of_speech(" ".join(tags))


def _children(element: Element, *names: str) -> list[Element]:
    return [child for child in element if local_name(child) in names]


def _text(element: Element) -> str:
    return tidy(text_of(element))
