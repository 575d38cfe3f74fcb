"""Making charts for targets, and storing them.

Making a chart may be slow, so it holds no lock and no transaction. Storing locks the segments
briefly, and drops each chart whose inputs have been replaced meanwhile.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from engine.chart import variables
from engine.chart.graph import Chart, NoReading
from engine.chart.storage import check_chart_format, dump_chart
from engine.facts.told import Neighbours, told_facts
from engine.inference.questions import impacts
from engine.inference.topics import topic
from engine.parallel import in_parallel
from translation.models import DONE, Cause, Project, Scope, StoredChart, Target
from translation.models.decision import FACT
from translation.models.question import SharedVariable
from translation.services.decisions import inference, placement
from translation.services.decisions.applicable import (
    Applied,
    TargetDecisions,
    active_decisions,
    for_engine,
    in_force,
    leanings,
)
from translation.services.decisions.selecting import Change, Selected, apply_decisions, reselect
from translation.services.drafts.confirmed_texts import ConfirmedTexts, confirmed_texts_for
from translation.services.drafts.neighbours import neighbours_of
from translation.services.drafts.previews import previews_of
from translation.services.system import jobs
from translation.services.system.job_arguments import FollowTexts
from translation.services.targets import locked_targets, redraft, save_targets

# A fact may show only once another is answered: French tells one reader from many only with "tu".
LATENT_EDITS = 0.1

Decode = Callable[[Target, Sequence[variables.Decision], Mapping[str, str]], Chart]
OriginOf = Callable[[Target, str], str]
IsDraft = Callable[[Target, str], bool]
Spread = Callable[[Callable[[Target], Any], Sequence[Target]], Iterable[Any]]  # such as `map`


class _Decoded(NamedTuple):
    chart: Chart
    stored: bytes
    evidence: ConfirmedTexts
    shared_variables: list[SharedVariable]
    previews: dict[str, str]


class _Choice(NamedTuple):
    """The chart to store, and the selection on it under the `applied` decisions."""

    applied: list[Applied]
    chart: Chart
    chosen: Selected
    narrowed_to: dict[str, str]  # the values that a second search was held to, if there was one


def chart_targets(
    project: Project,
    targets: Sequence[Target],
    decode: Decode,
    cause: Cause,
    origin_of: OriginOf,
    started_at: datetime,
    is_draft: IsDraft = lambda target, text: True,
    spread: Spread = in_parallel,
) -> list[int]:
    """Gives each target a new chart, and a draft or choice points from it.

    Returns the ids of the untouched targets that got none, since `is_draft` refused their text.

    `decode` may be called from several threads, and must not use the database. Its inputs were read
    after `started_at`, by the database's clock.
    """
    decoded = _decode_all(project, targets, decode, spread)
    early = _choose_all(targets, decoded, decode, spread)
    untouched = (target for target in targets if target.is_untouched)
    refused = [
        t.pk for t in untouched if not is_draft(t, early[t.pk].chosen.selection.draft().text)
    ]
    with locked_targets(decoded.keys() - refused) as locked:
        # A segment whose source has changed meanwhile is waiting for another chart.
        same = [t for t in locked if t.segment.source == decoded[t.pk].chart.source.text]
        current = claim_charts(project, same, started_at)
        placement.follow_sources(project, {target.segment for target in current})
        SharedVariable.objects.filter(target__in=current).delete()
        SharedVariable.objects.bulk_create(
            shared for t in current for shared in decoded[t.pk].shared_variables
        )
        wide, decided = _wide_decisions(project, current), in_force(current)
        final = {t.pk: _update(early[t.pk], decoded[t.pk].chart, decided[t.pk]) for t in current}
        changes = [_take(t, decoded[t.pk], final[t.pk], decided[t.pk]) for t in current]
        save_targets([change for change in changes if change], cause)
        _store(project, current, origin_of)
        changed = inference.infer(project, [t for t in current if t.state in DONE])
    unsearched = {pk for pk, each in final.items() if each.chosen.dropped and not each.narrowed_to}
    behind = changed | _missed(project, current, wide)
    if ids := [t.pk for t in current if t.segment_id in behind or t.pk in unsearched]:
        jobs.gather(project, FollowTexts(written=ids))
    return refused


def claim_charts(project: Project, locked: Sequence[Target], started_at: datetime) -> list[Target]:
    """Returns the targets whose charts may be replaced by work that began at `started_at`.

    Left out are those for which another worker began later and finished first. If the project's
    model has been replaced, all are, and new charts are asked for.
    """
    current = [t for t in locked if t.charted_at is None or t.charted_at <= started_at]
    if not Project.objects.filter(pk=project.pk, model=project.model_id).exists():
        redraft(project, [target.pk for target in current])
        return []
    Target.objects.filter(pk__in=[target.pk for target in current]).update(charted_at=started_at)
    return current


def _decode_all(
    project: Project, targets: Sequence[Target], decode: Decode, spread: Spread
) -> dict[int, _Decoded]:
    evidence, neighbours = confirmed_texts_for(targets), neighbours_of(project, targets)

    def decode_one(target: Target) -> tuple[int, _Decoded]:
        own = evidence[target.pk]
        chart = decode(target, (), own.texts)
        previews = previews_of(chart) if target.is_untouched else {}
        shared = _shared_variables(project, target, chart, neighbours.get(target.pk))
        return target.pk, _Decoded(chart, dump_chart(chart), own, shared, previews)

    return dict(spread(decode_one, targets))


def _choose_all(
    targets: Sequence[Target], decoded: dict[int, _Decoded], decode: Decode, spread: Spread
) -> dict[int, _Choice]:
    """Selects on each chart, and searches again where it lacks a reading for the decisions."""
    unsaved = [shared for each in decoded.values() for shared in each.shared_variables]
    by_target = in_force(targets, unsaved)

    def choose_one(target: Target) -> tuple[int, _Choice]:
        chart, decided = decoded[target.pk].chart, by_target[target.pk]
        chosen, narrowed_to = apply_decisions(chart, decided), {}
        if chosen.dropped:
            narrowed_to = decided.stated_values
            with suppress(NoReading):
                chart = decode(target, for_engine(decided), decoded[target.pk].evidence.texts)
                chosen = apply_decisions(chart, decided)
        if target.is_untouched:
            chosen.selection.draft()
        return target.pk, _Choice(decided.applied, chart, chosen, narrowed_to)

    return dict(spread(choose_one, targets))


def _update(early: _Choice, whole: Chart, decided: TargetDecisions) -> _Choice:
    """Selects again if the decisions have changed since `early`. It never searches."""
    if early.applied == decided.applied:
        return early
    if early.narrowed_to == decided.stated_values:
        return early._replace(applied=decided.applied, chosen=apply_decisions(early.chart, decided))
    return _Choice(decided.applied, whole, apply_decisions(whole, decided), {})


def _shared_variables(
    project: Project, target: Target, chart: Chart, neighbours: Neighbours | None
) -> list[SharedVariable]:
    language = project.source_language
    edits = {each.variable: each.edits for each in impacts(chart, language)}
    # What the source tells is no question, though a decision may still overrule it.
    told = told_facts(chart.source.text, language, neighbours)
    edits |= {variable: 0.0 for variable in chart.variables if variable.name in told}
    return [
        SharedVariable(
            target_id=target.pk,
            document_id=target.document_id,
            topic=topic(chart.source.text, language, variable),
            name=variable.name,
            kind=variable.kind,
            values=variable.values,
            start=variable.start,
            end=variable.end,
            edits=edits.get(variable, LATENT_EDITS if variable.kind == FACT else 0.0),
        )
        for variable in chart.variables
        if variable.shared
    ]


def _take(
    target: Target, decoded: _Decoded, choice: _Choice, decided: TargetDecisions
) -> Change | None:
    """Sets the new chart on the target, and returns what that changes of its text."""
    chart = choice.chart
    earlier = target.chart if hasattr(target, "chart") else StoredChart()
    check_chart_format(earlier.data)  # a later release's chart is not written over
    unaided = earlier.unaided if earlier.evidence else target.text
    if not decoded.evidence.matches(earlier.evidence) and target.is_untouched:
        target.is_steered |= choice.chosen.selection.draft().text != target.text
    target.chart = StoredChart(
        target=target,
        data=decoded.stored if chart is decoded.chart else dump_chart(chart),
        origin=earlier.origin,
        evidence=decoded.evidence.to_json(),
        unaided=unaided if decoded.evidence.texts else "",
        previews=decoded.previews,
        narrowed_to=choice.narrowed_to,
    )
    return reselect(target, chart, decided, choice.chosen)


def _store(project: Project, targets: Sequence[Target], origin_of: OriginOf) -> None:
    models = project.models_by_language
    for target in targets:
        target.chart.model = models.get(target.language)
        if target.is_untouched:
            target.chart.origin = origin_of(target, target.text)
    fields = ["data", "model", "origin", "evidence", "unaided", "previews", "narrowed_to"]
    StoredChart.objects.bulk_create(
        [target.chart for target in targets],
        update_conflicts=True,
        unique_fields=["target"],
        update_fields=fields,
    )


def _wide_decisions(project: Project, targets: Collection[Target]) -> set[tuple[int, str]]:
    wide = active_decisions(project).exclude(scope=Scope.PLACE).values_list("pk", "scope")
    leaders = leanings({target.document_id for target in targets}).values()
    return {*wide, *((each.pk, each.scope) for each in leaders)}


def _missed(project: Project, targets: Sequence[Target], wide: set[tuple[int, str]]) -> set[int]:
    """The segments for which something was decided or confirmed before their charts were there."""
    evidence, is_outdated = confirmed_texts_for(targets), _wide_decisions(project, targets) != wide
    return {
        target.segment_id
        for target in targets
        if is_outdated or not evidence[target.pk].matches(target.chart.evidence)
    }
