"""What a revisor is offered: the options for some words, and the completion of a prefix."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from django.db.models import QuerySet

from engine.chart.storage import load_chart
from engine.chart.variables import Decision
from engine.errors import InputError
from engine.model.word_guesser import word_guesser
from engine.selection.choice_points import MOST_OPTIONS
from engine.selection.draft import Alternative, ChoicePoint, Draft, Span
from translation.models import StoredChart, Target
from translation.prepared import first, prepared
from translation.services.decisions import applicable, decision_wording
from translation.services.decisions.selecting import reading_of, selection_under
from translation.services.resources.loading import model_for
from translation.services.revising import alternatives, habits
from translation.services.revising.history import typing_in
from translation.services.revising.neural_help import ask_model
from translation.services.revising.text_rules import clean_text

MOST_EXTRA_WORDS = 3


class Outdated(InputError):
    def __init__(self) -> None:
        super().__init__("This segment has a newer text. Take it, or type, to see its options.")


@dataclass(frozen=True)
class Entry:
    span: Span
    text: str
    fitted: str  # the text with the typed words that stay in it
    origins: tuple[str, ...] = ()
    meaning: str = ""
    is_option: bool = False  # of a choice point, or else an alternative


@dataclass(frozen=True)
class Menu:
    span: Span  # of the words that were asked about
    entries: list[Entry]
    ruled_out: list[Entry] = field(default_factory=list)
    current: Entry | None = None  # the present wording, if keeping it would settle a meaning


def menu(target: Target, shown: str, span: Span) -> Menu:
    """What the chart offers at a choice point, at a cursor, or for selected words."""
    if shown != target.text:
        raise Outdated
    reading = habits.reading_for_revisor(target.document.project, target)
    points = reading.choices if reading else ()
    if choice := next((each for each in points if (each.start, each.end) == span), None):
        return _menu_at(target, choice)
    if (words := alternatives.words_at(shown, span, target.language)) is None:
        return Menu(span, [])
    near = [_menu_at(target, c) for c in points if c.start < words[1] and words[0] < c.end]
    # A meaning is offered whole. Of other options, only those that change the asked words matter.
    listed = next((each for each in near if each.current), Menu(words, []))
    others = [entry for each in near if each is not listed for entry in each.entries]
    others += entries_for(target, alternatives.from_chart(target, words))
    others = [entry for entry in others if _changes(shown, words, entry)][:MOST_OPTIONS]
    return replace(listed, span=words, entries=_distinct(shown, [*listed.entries, *others]))


def entries_for(target: Target, found: Iterable[Alternative]) -> list[Entry]:
    typing = typing_in(target)
    entries = (
        Entry(each[:2], each.text, typing.fit(each[:2], each.text), each.origins) for each in found
    )
    return _distinct(target.text, entries)


def _menu_at(target: Target, choice: ChoicePoint) -> Menu:
    project, source = target.document.project, target.segment.source
    typing, span = typing_in(target), (choice.start, choice.end)

    def entry(text: str, origins: tuple[str, ...], made: Iterable[Decision]) -> Entry:
        meanings = filter(None, (decision_wording.meaning(project, source, d) for d in made))
        return Entry(span, text, typing.fit(span, text), origins, "; ".join(meanings), True)

    def entries(ruled_out: bool) -> list[Entry]:
        options = (option for option in choice.options if option.ruled_out == ruled_out)
        found = (
            entry(o.text, o.origins, (d for d in o.decisions if d not in choice.decisions))
            for o in options
        )
        return _distinct(target.text, found)

    disputed = {
        d.variable for o in choice.options for d in o.decisions if d not in choice.decisions
    }
    at_issue = [decision for decision in choice.decisions if decision.variable in disputed]
    current = entry(target.text[slice(*span)], (), at_issue) if choice.shared else None
    return Menu(span, entries(ruled_out=False), entries(ruled_out=True), current)


def _changes(text: str, words: Span, entry: Entry) -> bool:
    """Whether an entry rewords the asked words, and not much besides."""
    if len(entry.fitted.split()) > len(text[slice(*words)].split()) + MOST_EXTRA_WORDS:
        return False
    asked = text[max(words[0], entry.span[0]) : min(words[1], entry.span[1])]
    return not re.search(rf"(?<!\w){re.escape(asked)}(?!\w)", entry.fitted)


def _distinct(text: str, entries: Iterable[Entry]) -> list[Entry]:
    """The first of those that would give the same text, and none that would change nothing."""
    by_result: dict[str, Entry] = {}
    for entry in entries:
        by_result.setdefault(text[: entry.span[0]] + entry.fitted + text[entry.span[1] :], entry)
    return [entry for result, entry in by_result.items() if result != text]


def find_choice(target: Target, shown: str, span: Span) -> tuple[Draft, ChoicePoint]:
    reading = reading_of(target)
    if reading and reading.text == shown:
        for choice in reading.choices:
            if (choice.start, choice.end) == span:
                return reading, choice
    raise Outdated


def complete(target: Target, prefix: str) -> str:
    """What the chart would put after a typed beginning."""
    if (stored := first(_charts(target))) is None:
        return ""
    chart = load_chart(stored[0])
    selection = selection_under(chart, applicable.in_force([target])[target.pk])
    model = model_for(target.document.project, target.language)
    return selection.complete(clean_text(target, prefix), word_guesser(model) if model else None)


def complete_by_model(target: Target, prefix: str) -> str | None:
    """The neural model's completion, if it has time for one."""
    source, prefix = target.segment.source, clean_text(target, prefix)
    return ask_model(target, lambda model: model.complete(source, prefix))


@prepared
def _charts(target: Target) -> QuerySet[StoredChart, tuple[bytes | memoryview]]:
    return StoredChart.objects.filter(target=target).values_list("data")
