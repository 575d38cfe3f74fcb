"""Rates, the quote before the work and the statement after it."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.costs import RateForm, StatementForm
from editors.forms.planning import CriteriaForm
from editors.http import Request, report_deletion
from translation import permissions, spreadsheets
from translation.models import Job, JobKind
from translation.models.project import Analysis
from translation.models.rate import Rate
from translation.services.managing import analysis, costs
from translation.services.managing import rates as rate_cards


def quote(request: Request, pk: int) -> HttpResponseBase:
    access = permissions.managed_project(request.user, pk)
    project, filters = access.project, CriteriaForm(request.GET, access.project)
    chosen = filters.criteria().document
    documents = [chosen] if chosen else list(project.documents.filter(archived_at=None))
    found = costs.quote_for(project, documents)
    if (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return spreadsheets.download(list(found.rows()), "Quote", kind)
    analyses = list(Analysis.objects.filter(document__in=documents).defer("targets"))
    lacking = len(documents) * len(project.target_languages) - len(analyses)
    context = {
        "access": access,
        "project": project,
        "filters": filters,
        "chosen": chosen,
        "costs": found,
        "needs_analysis": lacking or analysis.outdated(project, analyses),
        "job": project.jobs.filter(kind=JobKind.ANALYSE, state__in=Job.OPEN).first(),
    }
    return render(request, "reports/quote.html", context)


def statement(request: Request, pk: int) -> HttpResponseBase:
    access = permissions.project_access(request.user, pk)
    access.require_translate()
    form = StatementForm(request.GET, access)
    found = costs.statement_for(access.project, **form.filters()) if form.is_valid() else None
    if found and (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return spreadsheets.download(list(found.rows()), "Statement", kind)
    context = {"access": access, "project": access.project, "form": form, "costs": found}
    return render(request, "reports/statement.html", context)


def rates(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    form = RateForm(request, access.project)
    if form.is_valid():
        rate_cards.set_rate(access.project, **form.rate())
        return redirect("rates", pk)
    labels = dict(analysis.Band.choices)
    rows = [
        (rate, ", ".join(f"{labels[band]}: {percent}%" for band, percent in rate.weights.items()))
        for rate in rate_cards.visible_rates(access)
    ]
    context = {"access": access, "project": access.project, "form": form, "rates": rows}
    return render(request, "reports/rates.html", context)


@require_POST
def delete_rate(request: Request, pk: int, rate: int) -> HttpResponse:
    found = permissions.managed_project(request.user, pk).find(Rate, rate)
    report_deletion(request, "The rate", rate_cards.delete_rate(found, request.user))
    return redirect("rates", pk)
