"""Taking an alternative for any words, and mending the words that must agree with it."""

from dataclasses import replace

from engine import origins
from engine.pipeline.rewording import agreement_after, articles_before
from engine.selection.draft import Alternative, ChoicePoint, Draft, Option, Span
from engine.selection.picking import Splice, spliced
from engine.selection.typed_words import Typing
from translation.models import Cause, State, Target, User
from translation.services.decisions import applicable, deciding, inference
from translation.services.decisions.selecting import annotate, chart_of, reading_of, selection_under
from translation.services.revising.alternatives import translates_plural
from translation.services.revising.choices import Outdated
from translation.services.revising.editing import note_start
from translation.services.revising.history import typing_in
from translation.services.revising.neural_help import ask_model
from translation.services.revising.text_rules import clean_text
from translation.services.targets import NO_EFFORT, Effort, locked_target, save_target

_LEXICON = {origins.TERMBASE, origins.DICTIONARY}


def take_alternative(
    target: Target, user: User, shown: str, taken: Alternative, effort: Effort = NO_EFFORT
) -> Target:
    """Puts any wording in place of a span of `shown`. It settles nothing."""
    project, span = target.document.project, (taken.start, taken.end)
    if target.text != shown or not taken.start <= taken.end <= len(shown):
        raise Outdated
    typing, draft = typing_in(target), reading_of(target) or Draft(shown, 0)
    option = Option(clean_text(target, taken.text))
    placed = Splice(*span, typing.fit(span, option.text))
    is_singular = bool(_LEXICON & {*taken.origins}) and not translates_plural(target, span)
    text, pins, is_mended = _mended(target, draft, placed, typing, is_singular)
    with locked_target(target) as target:
        if target.text != shown:
            raise Outdated
        note_start(target)
        if chart := chart_of(target):
            deciding.withdraw_contradicted_picks(project, target, user, chart, text)
            in_force = applicable.in_force([target])[target.pk]
            selection = selection_under(chart, in_force)
            if is_mended:
                draft = selection.review(text, pins)
            else:
                draft = selection.pick(draft, ChoicePoint(*span, ()), option, typing)
            annotate(target, draft, chart, in_force)
            text = draft.text
        text, effort = clean_text(target, text), replace(effort, picks=1)
        save_target(target, text, State.EDITED, Cause.PICKED, user, effort)
        inference.texts_changed(project, [target])
    return target


def _mended(
    target: Target, draft: Draft, placed: Splice, typing: Typing, is_dictionary_form: bool
) -> tuple[str, list[Span], bool]:
    """The new text and its pins, and whether any other word had to change.

    The chart cannot tell what agrees with a word that it lacks, so rules and the model are asked.
    """
    text, pins = spliced(draft.text, draft.pins, placed)
    pin = placed.start, placed.start + len(placed.text)
    pins, typed = [*pins, pin], spliced(draft.text, typing.spans, placed)[1]
    changes = articles_before(text, pin, target.language) if is_dictionary_form else []
    changes = _sparing(changes, [*pins, *typed])
    start = spliced(text[: pin[1]], [], changes[0])[0] if changes else text[: pin[1]]
    if text[pin[1] :].startswith(" "):
        source = target.segment.source
        rest = ask_model(target, lambda model: model.complete(source, f"{start} ")) or ""
        following = agreement_after(text, pin[1], f"{text[: pin[1]]} {rest}", target.language)
        changes += _sparing(following, [*pins, *typed])
    for change in reversed(changes):
        text, pins = spliced(text, pins, change)
    return text, sorted(pins), bool(changes)


def _sparing(changes: list[Splice], spans: list[Span]) -> list[Splice]:
    return [c for c in changes if not any(start < c.end and c.start < end for start, end in spans)]
