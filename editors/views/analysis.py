"""The word counts before work starts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.planning import CriteriaForm, WeightsForm
from editors.http import Request, go_back
from editors.plots import stacked_bars
from translation import permissions, spreadsheets
from translation.language_names import language_name
from translation.models import Job, JobKind
from translation.models.project import Analysis
from translation.services.managing import analysis, rates
from translation.services.managing.analysis import Band


class Line(NamedTuple):
    language: str
    words: list[tuple[str, int]]  # by band
    total: int
    weighted: float


def page(request: Request, pk: int) -> HttpResponseBase:
    access = permissions.managed_project(request.user, pk)
    project, form = access.project, WeightsForm(request, access.project)
    if form.is_valid():
        rates.set_weights(project, form.cleaned_data)
        return redirect(request.get_full_path())
    filters, weights = CriteriaForm(request.GET, project), analysis.weights_of(project)
    chosen = filters.criteria().document
    documents = [chosen] if chosen else list(project.documents.filter(archived_at=None))
    found = Analysis.objects.filter(document__in=documents).select_related("document")
    analyses = list(found.defer("targets").order_by("document", "pk"))
    outdated = analysis.outdated(project, analyses)
    if (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return spreadsheets.download(list(_sheet(analyses, weights, outdated)), "Analysis", kind)
    lines = [
        _line(language, own, weights)
        for language in project.target_languages
        if (own := [each for each in analyses if each.language == language])
    ]
    counts = Counter(each.document_id for each in analyses if each not in outdated)
    context = {
        "access": access,
        "project": project,
        "form": form,
        "filters": filters,
        "chosen": chosen,
        "documents": len(documents),
        "missing": sum(counts[each.pk] < len(project.target_languages) for each in documents),
        "outdated": sorted({(each.document.name, why) for each, why in outdated.items()}),
        "made_at": min((each.made_at for each in analyses), default=None),
        "job": project.jobs.filter(kind=JobKind.ANALYSE, state__in=Job.OPEN).first(),
        "bands": Band.labels,
        "lines": lines,
        "plot": lines and stacked_bars("Words", ("Weighted", "Saved"), list(map(_bar, lines))),
    }
    return render(request, "reports/analysis.html", context)


@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    project = permissions.managed_project(request.user, pk).project
    chosen = CriteriaForm(request.POST, project).criteria().document
    documents = [chosen] if chosen else project.documents.filter(archived_at=None)
    analysis.request_analysis(project, documents)
    response = go_back(request, "analysis", pk)
    response["Location"] += f"?document={chosen.pk}" if chosen else ""
    return response


def _line(language: str, analyses: Iterable[Analysis], weights: Mapping[str, int]) -> Line:
    words = sum((Counter(each.words) for each in analyses), Counter[str]())
    by_band = [(band, words[band]) for band in Band.values]
    return Line(language, by_band, words.total(), analysis.weighted(words, weights))


def _bar(line: Line) -> tuple[str, list[int]]:
    weighted = round(line.weighted)
    return language_name(line.language), [weighted, max(0, line.total - weighted)]


def _sheet(
    analyses: Sequence[Analysis], weights: Mapping[str, int], outdated: Mapping[Analysis, str]
) -> Iterator[list[spreadsheets.Value]]:
    yield ["Document", "Language", *Band.labels, "Words", "Weighted words", "Out of date"]
    yield ["Weight (%)", None, *(weights[band] for band in Band.values), None, None, None]
    for each in analyses:
        line = _line(each.language, [each], weights)
        counts = (words for _, words in line.words)
        yield [
            each.document.name,
            each.language,
            *counts,
            line.total,
            line.weighted,
            outdated.get(each),
        ]
