"""The quote for work to be done, and the statement of work that was done."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from babel.numbers import get_currency_precision
from django.db.models import Q, Sum
from django.utils import timezone

from translation.language_names import language_name
from translation.models import DONE, Document, Project, State, User
from translation.models.project import Assignment, Step
from translation.models.rate import Rate
from translation.services.managing import planning
from translation.services.managing.analysis import Band
from translation.services.managing.drill_down import Criteria
from translation.services.managing.effort import worked_in
from translation.services.managing.rates import RateCard
from translation.services.revising.turns import Turn


@dataclass(frozen=True)
class Line:
    document: str
    language: str
    step: str
    person: User | None
    words: Counter[str]  # by band
    per_word: Decimal | None  # None where no rate fits
    amount: Decimal | None

    @property
    def word_count(self) -> int:
        return self.words.total()


@dataclass(frozen=True)
class Costs:
    currency: str
    lines: list[Line]

    @property
    def total(self) -> Decimal:
        return sum((line.amount for line in self.lines if line.amount is not None), Decimal(0))

    @property
    def unpriced(self) -> int:
        """The lines that have no rate, and so are not in the total."""
        return sum(line.amount is None for line in self.lines)

    def rows(self) -> Iterator[list[str | float | None]]:
        """As a spreadsheet has them."""
        money = [f"Rate ({self.currency} a word)", f"Amount ({self.currency})"]
        yield ["Document", "Language", "Step", "Person", *map(str, Band.labels), "Words", *money]
        for line in self.lines:
            names = line.document, language_name(line.language), line.step, str(line.person or "")
            figures = (
                each if each is None else float(each) for each in (line.per_word, line.amount)
            )
            yield [*names, *(line.words[band] for band in Band), line.words.total(), *figures]
        label = "Total, without the lines that have no rate" if self.unpriced else "Total"
        words = sum(line.words.total() for line in self.lines)
        yield [label, *[None] * (3 + len(Band)), words, None, float(self.total)]


def quote_for(project: Project, documents: Iterable[Document]) -> Costs:
    """Prices the analysed words at today's rates for their assignees. Others count as new.

    Work that has been done since the analysis stays in, so that the quote does not shrink.
    """
    card, today, lines = RateCard(project), timezone.localdate(), []
    steps = [Step.REVISION] if project.skip_review else list(Step)
    for document in documents:
        planned = list(document.assignments.select_related("assignee").order_by("first"))
        for language, step in ((code, step) for code in project.target_languages for step in steps):
            own = [each for each in planned if (each.language, each.step) == (language, step)]
            if all(each.first for each in own):
                own.insert(0, Assignment(document=document, language=language, step=step))
            finished = DONE if step == Step.REVISION else (State.APPROVED,)
            for assignment in own:
                targets = planning.targets_of(assignment).exclude(Q(band="", state__in=finished))
                words: Counter[str] = Counter()
                for band, count in targets.values_list("band").annotate(Sum("words")):
                    words[band or Band.NEW] += count
                rate = card.rate_for(step, language, assignment.assignee_id, today)
                place = document.name, language, step, assignment.assignee
                lines.append(Line(*place, words, *_priced(project, card, rate, words)))
    return Costs(project.currency, [line for line in lines if line.words.total()])


def statement_for(
    project: Project,
    document: Document | None = None,
    person: User | None = None,
    since: date | None = None,
    until: date | None = None,
) -> Costs:
    """Prices each segment once for its revision and once for its review, on the day of each."""
    card = RateCard(project)
    counts: dict[tuple[int, str, str, int, Rate | None], Counter[str]] = defaultdict(Counter)
    turns_by_place: dict[tuple[int, str, int], list[Turn]] = defaultdict(list)
    for each in worked_in(project, Criteria(document=document)):
        turns_by_place[each.document, each.language, each.target] += each.turns
    for (pk, language, _), turns in turns_by_place.items():
        for step, turn in _paid(turns):
            day = turn.time.date()
            if (since or day) <= day <= (until or day) and (not person or person.pk == turn.author):
                rate = card.rate_for(step, language, turn.author, day)
                counts[pk, language, step, turn.author, rate][turn.band or Band.NEW] += turn.words
    names = dict(project.documents.values_list("pk", "name"))
    people = User.objects.in_bulk({author for _, _, _, author, _ in counts})
    lines = [
        Line(
            *(names.get(pk, f"Deleted document {pk}"), language, step, people[author], words),
            *_priced(project, card, rate, words),
        )
        for (pk, language, step, author, rate), words in counts.items()
    ]
    lines.sort(key=lambda line: (str(line.person), line.document, line.language, line.step))
    return Costs(project.currency, lines)


def _paid(turns: Sequence[Turn]) -> Iterator[tuple[str, Turn]]:
    """The first confirmation of each source, and the first verdict on it by someone else."""
    revisor, is_reviewed = None, False
    for turn in turns:
        is_verdict = turn.sends_back or turn.state == State.APPROVED
        if turn.is_first_finish and not turn.found_finished:
            revisor, is_reviewed = turn.author, False
            yield Step.REVISION, turn
        elif is_verdict and not is_reviewed and turn.author != revisor:
            is_reviewed = True
            if turn.edits or turn.sends_back or not turn.is_outside_sample:
                yield Step.REVIEW, turn


def _priced(
    project: Project, card: RateCard, rate: Rate | None, words: Counter[str]
) -> tuple[Decimal | None, Decimal | None]:
    if rate is None:
        return None, None
    amount = sum((card.price(rate, band) * count for band, count in words.items()), Decimal(0))
    smallest = Decimal(10) ** -get_currency_precision(project.currency)
    return rate.per_word, amount.quantize(smallest, ROUND_HALF_UP)
