"""The quote for work to be done, and the statement of work that was done."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Q, Sum
from django.utils import timezone

from translation import permissions
from translation.models import DONE, Document, Project, State, User
from translation.models.past_effort import PastEffort
from translation.models.project import Assignment, Step
from translation.services.managing import planning
from translation.services.managing.analysis import Band
from translation.services.managing.drill_down import Criteria
from translation.services.managing.effort import worked_in
from translation.services.managing.rate_cards import Price, RateCard, RateHistory
from translation.services.revising.paid_words import PaidWords
from translation.services.revising.turns import Worked


@dataclass(frozen=True)
class Line:
    project: Project
    document: str
    language: str
    step: str
    person: User | None
    words: Counter[str]  # by band
    price: Price | None  # None where no rate fits

    @property
    def word_count(self) -> int:
        return self.words.total()

    @property
    def weighted_words(self) -> Decimal | None:
        return self.price.weighted(self.words) if self.price else None

    @property
    def amount(self) -> Decimal | None:
        return self.price.amount(self.words) if self.price else None


@dataclass(frozen=True)
class Costs:
    lines: list[Line]

    @property
    def totals(self) -> dict[str, Decimal]:
        """By currency."""
        totals: dict[str, Decimal] = defaultdict(Decimal)
        for line in self.lines:
            if line.price:
                totals[line.price.currency] += line.price.amount(line.words)
        return dict(sorted(totals.items()))

    @property
    def word_count(self) -> int:
        return sum(line.word_count for line in self.lines)

    @property
    def unpriced(self) -> int:
        """The lines that have no rate, and so are in no total."""
        return sum(line.price is None for line in self.lines)

    @property
    def by_person(self) -> list[tuple[User | None, "Costs"]]:
        """By name, with the work that is not assigned last."""
        lines = defaultdict(list)
        for line in self.lines:
            lines[line.person].append(line)
        people = sorted(lines, key=lambda person: (person is None, str(person).casefold()))
        return [(person, Costs(lines[person])) for person in people]


def quote_for(project: Project, documents: Iterable[Document]) -> Costs:
    """Prices the analysed words at today's rates for their assignees. Others count as new.

    Work that has been done since the analysis stays in, so that the quote does not shrink.
    """
    card, today, lines = RateCard.of(project), timezone.localdate(), []
    steps = [Step.REVISION] if project.skip_review else list(Step)
    for document in documents:
        planned = list(document.assignments.select_related("assignee").order_by("first"))
        for language, step in ((code, step) for code in project.target_languages for step in steps):
            own = [each for each in planned if (each.language, each.step) == (language, step)]
            if all(each.first for each in own):
                own.insert(0, Assignment(document=document, language=language, step=step))
            for assignment in own:
                price = card.price_on(today, step, language, assignment.assignee_id)
                place = project, document.path or document.name, language, step
                lines.append(Line(*place, assignment.assignee, _words_to_do(assignment), price))
    return Costs([line for line in lines if line.word_count])


def statement_for(
    project: Project,
    document: Document | None = None,
    person: User | None = None,
    since: date | None = None,
    until: date | None = None,
) -> Costs:
    """Prices each word once for its revision and once for its review, as each was then."""
    rates = RateHistory(project)
    days = None
    if since and since > date.min:  # a day more than that would overflow
        days = max(1, (timezone.localdate() - since).days + 1)
    histories: dict[tuple[int, str, int], list[Worked]] = defaultdict(list)
    for each in worked_in(project, Criteria(document=document, days=days)):
        histories[each.document, each.language, each.target].append(each)
    counts: dict[tuple[int, str, str, int, Price | None], Counter[str]] = defaultdict(Counter)
    for (pk, language, _), history in histories.items():
        for step, turn, count in PaidWords().follow(history):
            day = turn.time.date()
            if (since or day) <= day <= (until or day) and (not person or person.pk == turn.author):
                price = rates.price_at(turn.time, step, language, turn.author)
                counts[pk, language, step, turn.author, price][turn.band or Band.NEW] += count
    names = _document_names(project)
    people = User.objects.in_bulk({author for _, _, _, author, _ in counts})
    lines = [
        Line(
            project, names[pk] or f"Deleted document {pk}", language, step, people[by], words, price
        )
        for (pk, language, step, by, price), words in counts.items()
    ]
    lines.sort(key=lambda line: (str(line.person), line.document, line.language, line.step))
    return Costs(lines)


def statement_across(
    reader: User, person: User | None = None, since: date | None = None, until: date | None = None
) -> Costs:
    """Everyone's work in the projects that the reader manages, and their own in the others."""
    lines = []
    for project in permissions.visible_projects(reader).filter(is_library=False):
        if permissions.project_access(reader, project.pk).can_manage:
            lines += statement_for(project, None, person, since, until).lines
        elif person in (None, reader):
            lines += statement_for(project, None, reader, since, until).lines
    return Costs(sorted(lines, key=lambda line: str(line.person)))


def _words_to_do(assignment: Assignment) -> Counter[str]:
    finished = DONE if assignment.step == Step.REVISION else (State.APPROVED,)
    targets = planning.targets_of(assignment).exclude(Q(band="", state__in=finished))
    words: Counter[str] = Counter()
    for band, count in targets.values_list("band").annotate(Sum("words")):
        words[band or Band.NEW] += count
    return words


def _document_names(project: Project) -> dict[int, str]:
    past = PastEffort.objects.filter(project=project).order_by("document_name").distinct()
    names = defaultdict(str, past.values_list("document_id", "document_name"))
    for pk, path, name in project.documents.values_list("pk", "path", "name"):
        names[pk] = path or name
    return names
