"""What a revisor is offered: the options at a choice point, and the completion of a prefix."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet

from engine.chart.storage import load_chart
from engine.chart.variables import Decision
from engine.errors import InputError
from engine.model.word_guesser import word_guesser
from engine.selection.draft import ChoicePoint, Draft, Span
from translation.models import StoredChart, Target
from translation.prepared import first, prepared
from translation.services.decisions import applicable, decision_wording
from translation.services.decisions.selecting import reading_of, selection_under
from translation.services.resources.loading import model_for
from translation.services.revising.text_rules import clean_text


class Outdated(InputError):
    def __init__(self) -> None:
        super().__init__("This segment has a newer text. Take it, or type, to see its options.")


@dataclass(frozen=True)
class Entry:
    text: str
    meaning: str
    origins: tuple[str, ...] = ()


@dataclass(frozen=True)
class Menu:
    shared: bool
    current: Entry
    options: list[Entry]
    ruled_out: list[Entry]


def menu(target: Target, shown: str, span: Span) -> Menu:
    reading, choice = find_choice(target, shown, span)
    project, source = target.document.project, target.segment.source

    def meaning(made: Iterable[Decision]) -> str:
        return "; ".join(filter(None, (decision_wording.meaning(project, source, d) for d in made)))

    disputed = {
        d.variable for o in choice.options for d in o.decisions if d not in choice.decisions
    }
    at_issue = [decision for decision in choice.decisions if decision.variable in disputed]
    entries = {
        option: Entry(
            option.text,
            meaning(d for d in option.decisions if d not in choice.decisions),
            option.origins,
        )
        for option in choice.options
    }
    return Menu(
        shared=choice.shared,
        current=Entry(reading.text[choice.start : choice.end], meaning(at_issue)),
        options=[entry for option, entry in entries.items() if not option.ruled_out],
        ruled_out=[entry for option, entry in entries.items() if option.ruled_out],
    )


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


@prepared
def _charts(target: Target) -> QuerySet[StoredChart, tuple[bytes | memoryview]]:
    return StoredChart.objects.filter(target=target).values_list("data")
