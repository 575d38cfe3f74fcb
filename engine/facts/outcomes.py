"""Whether a text really follows the facts that were decided for it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from engine.facts import names
from engine.facts.cues import Cues, find_cues
from engine.facts.landmarks import has_landmarks, source_positions
from engine.facts.marks import Text, read_marks
from engine.facts.patterns import spelled
from engine.facts.people import people_in
from engine.facts.rules import Rulebook, audience_columns, rulebook
from engine.facts.survey import slack_in
from engine.text.tokens import words_of


class Outcome(NamedTuple):
    """`not shown` is for a text that reads the same under every value, as far as rules can tell."""

    state: Literal["followed", "unfinished", "not shown"]
    words: tuple[str, ...] = ()  # those that are, or may be, still in another form, if known


def outcomes(
    source: str, source_language: str, text: str, language: str, values: Mapping[str, str]
) -> dict[str, Outcome]:
    """The outcome for each fact variable among `values`. The text is read anew, with no chart."""
    found = {name: Outcome("not shown") for name in values if name.startswith(names.FACT)}
    words = [spelled(word) for word in words_of(text, language)] if found else []
    for name, book, cues, columns in _facts(source, source_language, language, values):
        positions = source_positions(cues.words, source_language, words, language)
        slack = slack_in(language) + (0 if has_landmarks(language) else 2)
        marks, unclaimed = read_marks(book, Text(words, positions, slack), cues)
        left = [words[at] for at in sorted(marks) if marks[at].shows.isdisjoint(columns)]
        shows = any(len(set(mark.forms)) > 1 and not mark.is_unsure for mark in marks.values())
        # The word for such a cue was not recognised, so its form is unknown.
        is_partial = any(cue.kind in book.data.get("expected", ()) for cue in unclaimed)
        if left or (shows and is_partial):
            found[name] = Outcome("unfinished", tuple(left))
        elif shows:
            found[name] = Outcome("followed")
    return found


def _facts(
    source: str, source_language: str, language: str, values: Mapping[str, str]
) -> Iterator[tuple[str, Rulebook, Cues, Sequence[int]]]:
    """Each decided variable, with what reads it and the columns that its value allows."""
    if book := rulebook(language, "address"):
        by_audience = list(zip(names.AUDIENCES, audience_columns(book, language), strict=True))
        for name in values.keys() & {names.ADDRESS, names.READERS}:
            columns = [column for audience, column in by_audience if values[name] in audience]
            yield name, book, find_cues(source, source_language), columns
    if book := rulebook(language, "gender"):
        for person in people_in(source, source_language):
            if values.get(person.variable) in names.GENDERS:
                column = names.GENDERS.index(values[person.variable])
                yield person.variable, book, person.cues, [column]
