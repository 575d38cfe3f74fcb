"""Rates, quotes and statements. Amounts are decimal strings."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from django.db.models import QuerySet
from django.http import FileResponse
from ninja import Field, Query, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions, spreadsheets
from translation.api.jobs import Job
from translation.api.protocol import GIVES_A_FILE, Input, Paging, Request
from translation.models import Document, User
from translation.models.project import Step
from translation.models.rate import Rate as RateRow
from translation.permissions import Access
from translation.services.managing import analysis, costs, planning, rates

router = Router(tags=["Costs"])

Id = Annotated[int, Field(ge=0, lt=2**63)]


class _ForPerson(Schema):
    step: Step
    language: str
    person: str | None = Field(description="A username")

    @staticmethod
    def resolve_person(row: RateRow | costs.Line) -> str | None:
        return row.person.username if row.person else None


class Rate(_ForPerson):
    id: int
    per_word: Decimal
    weights: dict[str, int]
    starts: date


class NewRate(Input):
    step: Step = Step.REVISION
    language: str = Field("", description="Empty: any")
    person: str | None = Field(None, description="A username. Null: anyone")
    per_word: Decimal = Field(ge=0, max_digits=12, decimal_places=4)
    weights: dict[str, Annotated[int, Field(ge=0, le=200)]] = Field(
        {}, description="Percent by band"
    )
    starts: date | None = Field(None, description="Today, if left out")


class CostLine(_ForPerson):
    document: str = Field(description="Its name")
    words: dict[str, int] = Field(description="By match band")
    per_word: Decimal | None = Field(description="Null where no rate fits")
    amount: Decimal | None


class Costs(Schema):
    currency: str
    lines: list[CostLine]
    total: Decimal
    unpriced: int = Field(description="The lines that have no rate, and are not in the total")


class Period(Schema):
    document: Id | None = None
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
    given = body.model_dump()
    given.update(person=person, language=language)
    return Status(201, rates.set_rate(access.project, **given))


@router.delete("projects/{int:project}/rates/{int:rate}", response={204: None})
def delete_rate(request: Request, project: int, rate: int) -> Status:
    """For managers."""
    found = permissions.managed_project(request.auth, project).find(RateRow, rate)
    rates.delete_rate(found, request.auth)
    return Status(204, None)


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
    return spreadsheets.download(
        list(get_quote(request, project, document).rows()), "Quote", "xlsx"
    )


@router.get("projects/{int:project}/statement", response=Costs)
def get_statement(request: Request, project: int, period: Query[Period]) -> costs.Costs:
    """For a manager everyone's work, and for others their own."""
    access = permissions.project_access(request.auth, project)
    access.require_translate()
    person = None if access.can_manage else request.auth
    if period.person and period.person != request.auth.username:
        access.require_manage()
    if period.person and not (person := User.objects.filter(username=period.person).first()):
        return costs.Costs(access.project.currency, [])
    document = None if period.document is None else access.find(Document, period.document)
    return costs.statement_for(access.project, document, person, period.since, period.until)


@router.get("projects/{int:project}/statement/export", openapi_extra=GIVES_A_FILE)
def export_statement(request: Request, project: int, period: Query[Period]) -> FileResponse:
    """As XLSX."""
    found = get_statement(request, project, period)
    return spreadsheets.download(list(found.rows()), "Statement", "xlsx")


def _documents(access: Access, pk: int | None) -> list[Document]:
    if pk is not None:
        return [access.find(Document, pk)]
    return list(access.project.documents.filter(archived_at=None))
