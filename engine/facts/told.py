"""What a source and the sentences round it tell of its facts, so that nobody need be asked."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.facts import names
from engine.facts.cues import ROLE, find_cues
from engine.facts.people import DESCRIBED, Person, genders_of, people_in
from engine.languages import language_data
from engine.text.sentences import split_sentences
from engine.text.tokens import words_of

SENTENCES_BACK = 2
_ARTICLE_REACH = 3  # in tokens before a role noun


class Neighbours(NamedTuple):
    """The source texts of the segments round one, in the order of the document."""

    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()


def told_facts(source: str, language: str, neighbours: Neighbours | None = None) -> dict[str, str]:
    """The values by variable name."""
    return told_address(source, language) | _genders(source, language, neighbours or Neighbours())


def told_address(source: str, language: str) -> dict[str, str]:
    """What the source's own forms show: German `du` is `familiar` and `one`."""
    shown = {value for cue in find_cues(source, language).found for value in cue.settles}
    return {
        name: own.pop()
        for name, values in ((names.ADDRESS, names.ADDRESSES), (names.READERS, names.NUMBERS))
        if len(own := shown.intersection(values)) == 1
    }


def has_third_person(source: str, language: str) -> bool:
    """Whether the sentences round this source could tell anything."""
    return bool(_third_persons(source, language))


def _third_persons(source: str, language: str) -> list[Person]:
    return [p for p in people_in(source, language) if p.name not in (names.READER, names.SPEAKER)]


def _genders(source: str, language: str, neighbours: Neighbours) -> dict[str, str]:
    if not (people := _third_persons(source, language)):
        return {}
    before = list(_sentences(neighbours.before, language))
    sentences = [*before, *_sentences([source, *neighbours.after], language)]
    told = {}
    # Of a sentence's people only the first can be the one whom the text is about.
    for person in {person.sentence: person for person in reversed(people)}.values():
        at = len(before) + person.sentence
        gender = _from_before(person, sentences[:at][-SENTENCES_BACK:], language)
        if gender := gender or _from_after(person, sentences[at + 1 : at + 2], language):
            told[person.variable] = gender
    return told


def _from_before(person: Person, sentences: Sequence[list[str]], language: str) -> str | None:
    """`She trained in Lyon. The surgeon ...`, but not `She met a surgeon. The surgeon ...`."""
    if not _is_known_already(person, language):
        return None
    for words in reversed(sentences):
        if genders := genders_of(words, language):
            is_another = _has_role_apart(words, person.name, language)
            return genders.pop() if len(genders) == 1 and not is_another else None
    return None


def _from_after(person: Person, sentences: Sequence[list[str]], language: str) -> str | None:
    """`The surgeon came in. She ...`, if the first sentence has no one else."""
    if not sentences or any(cue.kind.endswith(" " + ROLE) for cue in person.cues.found):
        return None
    opening = genders_of(sentences[0][:_ARTICLE_REACH], language)
    return opening.pop() if opening and len(genders_of(sentences[0], language)) == 1 else None


def _is_known_already(person: Person, language: str) -> bool:
    """`A surgeon` is someone new, unless it is said of the subject."""
    if any(cue.kind == DESCRIBED for cue in person.cues.found):
        return True
    definite = language_data(language, "facts-source").get("lists", {}).get("definite", "").split()
    at = person.cues.found[0].position
    nearest = person.cues.words[max(0, at - _ARTICLE_REACH) : at]
    return any(word.lower() in definite for word in nearest)


def _has_role_apart(words: Sequence[str], role: str, language: str) -> bool:
    """Whether the sentence has this role beside its `he` or `she`, rather than said of them."""
    cues = find_cues(" ".join(words), language).found
    return any(cue.kind == ROLE and cue.person == role for cue in cues)


def _sentences(texts: Sequence[str], language: str) -> Iterator[list[str]]:
    for text in texts:
        for start, end in split_sentences(text, language):
            yield [word.text for word in words_of(text[start:end], language)]
