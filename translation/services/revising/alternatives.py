"""Other wordings for any word or phrase of a text, and the source words that it translates."""

from collections.abc import Iterator

from engine import origins
from engine.interfaces import Request
from engine.lexicon.inflection import plural_of_word
from engine.pipeline.rewording import from_continuations, from_word_scores, in_place_of
from engine.selection.draft import Alternative, Span
from engine.selection.selection import Selection
from engine.selection.typed_words import is_same_word
from engine.text.codes import escape
from engine.text.lemmas import lemma
from engine.text.tokens import tokenise
from translation.model_server.client import RemoteModel
from translation.models import Target, Term
from translation.services.decisions import applicable
from translation.services.decisions.selecting import chart_of, reading_of, selection_under
from translation.services.resources import dictionaries, termbase
from translation.services.revising.neural_help import ask_model

MOST_FROM_DICTIONARIES = 12  # of an entry, since those of another word class drop out


def words_at(text: str, span: Span, language: str) -> Span | None:
    """The whole words of a selection, or the one at a cursor. None if a code is among them."""
    start, end = span
    words = [t for t in tokenise(text, language) if any(map(str.isalnum, t.word.text))]
    touched = [t for t in words if t.start < end and start < t.end]
    touched = touched or [t for t in words if start == end and start in (t.start, t.end)][-1:]
    if not touched or "<" in text[touched[0].start : touched[-1].end]:
        return None
    return touched[0].start, touched[-1].end


def word_links(target: Target) -> list[tuple[Span, Span]]:
    """For each word of the text that translates one of the source: its span there, and here."""
    if (selection := _selection(target)) is None:
        return []
    language = target.document.project.source_language
    source = {token.start: token for token in tokenise(target.segment.source, language)}
    return [
        ((source[anchor].start, source[anchor].end), (token.start, token.end))
        for token, anchor in selection.anchored(target.text)
        if anchor in source and any(map(str.isalnum, token.word.text))
    ]


def from_chart(target: Target, span: Span) -> list[Alternative]:
    selection = _selection(target)
    return selection.alternatives(target.text, span) if selection else []


def from_lexicon(target: Target, span: Span) -> list[Alternative]:
    """The termbase's and the dictionaries' entries for the source words behind a span."""
    links = word_links(target)
    sought = [source for source, own in links if _overlap(own, span)]
    found, offered, language = [], _wordings_at(target, span), target.language
    for origin, spans, wordings in _entries(target):
        if any(_overlap(each, source) for each in spans for source in sought):
            start, end = _place_of(target, spans, links) or span
            is_plural = _is_plural(target, spans)
            for wording in (each for each in wordings if not _is_on_offer(each, offered)):
                fitted = in_place_of(target.text, (start, end), wording, language, is_plural)
                # A term is offered even where it cannot stand: the revisor must know of it.
                if text := fitted or (origin == origins.TERMBASE and escape(wording)):
                    found.append(Alternative(start, end, text, (origin,)))
    return found


def translates_plural(target: Target, span: Span) -> bool:
    return _is_plural(target, [source for source, own in word_links(target) if _overlap(own, span)])


def from_model(target: Target, span: Span) -> list[Alternative]:
    """How the neural model would go on from the span's start, and the words that it weighed."""
    source, text, language = target.segment.source, target.text, target.language

    def ask(model: RemoteModel) -> list[Alternative]:
        (candidates,) = model.generate([Request(source, text[: span[0]])])
        (scored,) = model.call("scored_words", [(source, text)])
        return [
            *from_continuations(text, span, candidates, language),
            *from_word_scores(text, span, scored, language),
        ]

    return ask_model(target, ask) or []


def _entries(target: Target) -> Iterator[tuple[str, list[Span], list[str]]]:
    """Each with its origin, its place in the source, and its translations."""
    project, source = target.document.project, target.segment.source
    for place in termbase.term_places(project, source):
        terms = (term for concept in place.concepts for term in concept.terms_in(target.language))
        allowed = [term.text for term in terms if term.status != Term.Status.FORBIDDEN]
        yield origins.TERMBASE, [(place.start, place.end)], allowed
    for match in dictionaries.run_over(project, target.language, source):
        yield origins.DICTIONARY, list(match.spans), match.translations[:MOST_FROM_DICTIONARIES]


def _place_of(target: Target, entry: list[Span], links: list[tuple[Span, Span]]) -> Span | None:
    """The words that translate an entry of several words, which it replaces together."""
    linked = [(source, own) for source, own in links if any(_overlap(source, s) for s in entry)]
    if len({source for source, _ in linked}) < 2:
        return None
    return words_at(target.text, (linked[0][1][0], linked[-1][1][1]), target.language)


def _wordings_at(target: Target, span: Span) -> list[str]:
    """The words of a span, and the options of the choice points there."""
    reading = reading_of(target)
    points = (c for c in (reading.choices if reading else ()) if _overlap((c.start, c.end), span))
    return [target.text[slice(*span)], *(option.text for c in points for option in c.options)]


def _is_on_offer(entry: str, wordings: list[str]) -> bool:
    """Whether one of them ends with the entry in the form that the sentence needs."""
    size = len(entry.split())
    endings = (" ".join(wording.split()[-size:]) for wording in wordings)
    return any(is_same_word(entry.lower(), each.lower()) for each in endings)


def _selection(target: Target) -> Selection | None:
    chart = chart_of(target)
    return selection_under(chart, applicable.in_force([target])[target.pk]) if chart else None


def _overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def _is_plural(target: Target, spans: list[Span]) -> bool:
    """Whether the last of these words of the source is a plural."""
    if not spans:
        return False
    language = target.document.project.source_language
    word = target.segment.source[slice(*max(spans))].rpartition(" ")[2].lower()
    return word == plural_of_word(base := lemma(word, language), language).lower() != base
