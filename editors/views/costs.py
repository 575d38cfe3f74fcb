"""Rates, the quote before the work and the statement after it."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.costs import RateForm, RepriceForm, StatementForm
from editors.forms.planning import CriteriaForm
from editors.http import Request, number, report_deletion
from translation import permissions, spreadsheets
from translation.models import Job, JobKind
from translation.models.project import Analysis
from translation.services.managing import analysis, cost_sheets, costs
from translation.services.managing import rates as pricing


def quote(request: Request, pk: int) -> HttpResponseBase:
    access = permissions.managed_project(request.user, pk)
    project, filters = access.project, CriteriaForm(request.GET, access.project)
    chosen = filters.criteria().document
    documents = [chosen] if chosen else list(project.documents.filter(archived_at=None))
    found = costs.quote_for(project, documents)
    if (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return cost_sheets.download(found, "Quote", kind, project, chosen)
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
    project, form = access.project, StatementForm(request.GET, request.user, access.project)
    found = costs.statement_for(project, **form.filters()) if form.is_valid() else None
    if found and (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return cost_sheets.download(found, "Statement", kind, project, *form.filters().values())
    context = {"access": access, "project": project, "form": form, "costs": found}
    return render(request, "reports/statement.html", context)


def whole_statement(request: Request) -> HttpResponseBase:
    form = StatementForm(request.GET, request.user)
    found = costs.statement_across(request.user, **form.filters()) if form.is_valid() else None
    if found and (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return cost_sheets.download(found, "Statement", kind, *form.filters().values())
    return render(request, "reports/whole_statement.html", {"form": form, "costs": found})


def rates(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    visible = pricing.visible_rates(access)
    form = RateForm(request, access, visible.filter(pk=number(request.GET.get("change"))).first())
    if form.is_valid():
        with form.reporting_errors():
            pricing.set_rate(**form.rate())
            return redirect("rates", pk)
    labels = dict(analysis.Band.choices)
    rows = [
        (rate, ", ".join(f"{labels[band]}: {percent}%" for band, percent in rate.weights.items()))
        for rate in visible
    ]
    context = {"access": access, "project": access.project, "form": form, "rates": rows}
    return render(request, "reports/rates.html", context)


@require_POST
def delete_rate(request: Request, pk: int, rate: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    found = permissions.find_rate(access, rate)
    report_deletion(request, "The rate", pricing.delete_rate(found, access.user, access.project))
    return redirect("rates", pk)


@require_POST
def reprice(request: Request, pk: int) -> HttpResponse:
    project, form = permissions.managed_project(request.user, pk).project, RepriceForm(request)
    if form.is_valid():
        pricing.reprice(project, since := form.cleaned_data["since"])
        messages.success(request, f"The work since {since.day} {since:%B %Y} was repriced.")
    else:
        messages.error(request, "Give the first day of the work to reprice.")
    return redirect("statement", pk)
