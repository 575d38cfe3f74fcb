"""Rates, quotes and statements. Amounts are decimal strings."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from django.db.models import QuerySet
from django.http import FileResponse
from ninja import Field, Query, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.jobs import Job
from translation.api.protocol import GIVES_A_FILE, Input, Paging, Request
from translation.models import Document, User
from translation.models.project import Analysis as AnalysisRow
from translation.models.project import Step
from translation.models.rate import Rate as RateRow
from translation.permissions import Access
from translation.services.managing import analysis, cost_sheets, costs, planning, rates

router = Router(tags=["Costs"])

Id = Annotated[int, Field(ge=0, lt=2**63)]
Percents = dict[str, Annotated[int, Field(ge=0, le=200)]]


class _ForPerson(Schema):
    step: Step
    language: str
    person: str | None = Field(description="A username")

    @staticmethod
    def resolve_person(row: RateRow | costs.Line) -> str | None:
        return row.person.username if row.person else None


class Rate(_ForPerson):
    id: int
    project: int | None = Field(alias="project_id", description="Null: it holds in all projects")
    per_word: Decimal
    currency: str
    weights: dict[str, int]
    starts: date


class NewRate(Input):
    step: Step = Step.REVISION
    language: str = Field("", description="Empty: any")
    person: str | None = Field(None, description="A username. Null: anyone")
    per_word: Decimal = Field(ge=0, max_digits=12, decimal_places=4)
    currency: str = Field("", description="Left out, that of the last rate", examples=["EUR"])
    weights: Percents = Field({}, description="Percent by band")
    starts: date | None = Field(None, description="Today, if left out")
    for_all: bool = Field(False, description="For admins. It holds in all projects")


class Weights(Input):
    weights: Percents = Field(description="Percent of a new word's price, by band")


class Repricing(Input):
    since: date


class Analysis(Schema):
    document: int = Field(alias="document_id")
    language: str
    words: dict[str, int] = Field(description="By match band")
    made_at: datetime


class CostLine(_ForPerson):
    project: int = Field(alias="project.pk")
    document: str = Field(description="Its name")
    words: dict[str, int] = Field(description="By match band")
    per_word: Decimal | None = Field(description="Null where no rate fits")
    currency: str | None
    amount: Decimal | None

    @staticmethod
    def resolve_per_word(line: costs.Line) -> Decimal | None:
        return line.price.per_word if line.price else None

    @staticmethod
    def resolve_currency(line: costs.Line) -> str | None:
        return line.price.currency if line.price else None


class Costs(Schema):
    lines: list[CostLine]
    totals: dict[str, Decimal] = Field(description="By currency")
    unpriced: int = Field(description="The lines that have no rate, and are in no total")


class Period(Schema):
    person: str | None = Field(None, description="A username. Only a manager sees others")
    since: date | None = None
    until: date | None = None


@router.get("projects/{int:project}/rates", response=list[Rate])
@paginate(Paging)
def list_rates(request: Request, project: int) -> QuerySet[RateRow]:
    """For a manager all of them, and for others their own."""
    access = permissions.project_access(request.auth, project)
    access.require_translate()
    return rates.visible_rates(access)


@router.post("projects/{int:project}/rates", response={201: Rate})
def set_rate(request: Request, project: int, body: NewRate) -> Status:
    """For managers. It replaces one for the same work and person that starts on the same day."""
    access = permissions.managed_project(request.auth, project)
    person = planning.assignable(access.project).filter(username=body.person).first()
    if body.person and person is None:
        raise InputError(f"Nobody named {body.person!r} translates in this project.")
    language = body.language and access.find_language(body.language)
    if body.for_all:
        permissions.require_admin(request.auth)
    given = body.model_dump(exclude={"for_all"})
    given.update(person=person, language=language)
    return Status(201, rates.set_rate(None if body.for_all else access.project, **given))


@router.delete("projects/{int:project}/rates/{int:rate}", response={204: None})
def delete_rate(request: Request, project: int, rate: int) -> Status:
    """For managers; one of all projects, for admins. Work that is done keeps its price."""
    access = permissions.managed_project(request.auth, project)
    rates.delete_rate(permissions.find_rate(access, rate), request.auth, access.project)
    return Status(204, None)


@router.post("projects/{int:project}/repricing", response={204: None})
def reprice(request: Request, project: int, body: Repricing) -> Status:
    """For managers. Prices the work from a day on by the present rates and weights."""
    rates.reprice(permissions.managed_project(request.auth, project).project, body.since)
    return Status(204, None)


@router.get("projects/{int:project}/weights", response=Weights)
def get_weights(request: Request, project: int) -> Weights:
    """For managers."""
    row = permissions.managed_project(request.auth, project).project
    return Weights(weights=analysis.weights_of(row))


@router.patch("projects/{int:project}/weights", response=Weights)
def set_weights(request: Request, project: int, body: Weights) -> Weights:
    """For managers. Bands that are left out keep theirs."""
    rates.set_weights(permissions.managed_project(request.auth, project).project, body.weights)
    return get_weights(request, project)


@router.get("projects/{int:project}/analysis", response=list[Analysis])
@paginate(Paging)
def list_analyses(
    request: Request, project: int, document: Id | None = None
) -> QuerySet[AnalysisRow]:
    """For managers. One for each document and language that has been analysed."""
    documents = _documents(permissions.managed_project(request.auth, project), document)
    return AnalysisRow.objects.filter(document__in=documents).defer("targets").order_by("pk")


@router.post("projects/{int:project}/analysis", response={202: Job})
def start_analysis(request: Request, project: int, document: Id | None = None) -> Status:
    """For managers. Finds the match bands of one document, or of all that are not archived."""
    access = permissions.managed_project(request.auth, project)
    return Status(202, analysis.request_analysis(access.project, _documents(access, document)))


@router.get("projects/{int:project}/quote", response=Costs)
def get_quote(request: Request, project: int, document: Id | None = None) -> costs.Costs:
    """For managers. Words that have not been analysed count as new."""
    access = permissions.managed_project(request.auth, project)
    return costs.quote_for(access.project, _documents(access, document))


@router.get("projects/{int:project}/quote/export", openapi_extra=GIVES_A_FILE)
def export_quote(request: Request, project: int, document: Id | None = None) -> FileResponse:
    """For managers. As XLSX."""
    return cost_sheets.download(get_quote(request, project, document), "Quote")


@router.get("projects/{int:project}/statement", response=Costs)
def get_statement(
    request: Request, project: int, period: Query[Period], document: Id | None = None
) -> costs.Costs:
    """For a manager everyone's work, and for others their own."""
    access = permissions.project_access(request.auth, project)
    access.require_translate()
    person = None if access.can_manage else request.auth
    if period.person and period.person != request.auth.username:
        access.require_manage()
    if period.person and not (person := User.objects.filter(username=period.person).first()):
        return costs.Costs([])
    chosen = None if document is None else access.find(Document, document)
    return costs.statement_for(access.project, chosen, person, period.since, period.until)


@router.get("projects/{int:project}/statement/export", openapi_extra=GIVES_A_FILE)
def export_statement(
    request: Request, project: int, period: Query[Period], document: Id | None = None
) -> FileResponse:
    """As XLSX."""
    return cost_sheets.download(get_statement(request, project, period, document), "Statement")


@router.get("statement", response=Costs)
def get_whole_statement(request: Request, period: Query[Period]) -> costs.Costs:
    """Everyone's work in the projects that one manages, and one's own in the others."""
    person = User.objects.filter(username=period.person).first()
    if period.person and person is None:
        return costs.Costs([])
    return costs.statement_across(request.auth, person, period.since, period.until)


@router.get("statement/export", openapi_extra=GIVES_A_FILE)
def export_whole_statement(request: Request, period: Query[Period]) -> FileResponse:
    """As XLSX."""
    return cost_sheets.download(get_whole_statement(request, period), "Statement")


def _documents(access: Access, pk: int | None) -> list[Document]:
    if pk is not None:
        return [access.find(Document, pk)]
    return list(access.project.documents.filter(archived_at=None))
