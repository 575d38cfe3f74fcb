"""Find and replace in translations. What is sought is plain text, and never matches in a code."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from django.db.models import QuerySet

from engine.text.codes import Code, escape, pieces
from translation.models import Cause, Project, State, Target, User
from translation.services.decisions import deciding, inference
from translation.services.decisions.applicable import active_decisions
from translation.services.decisions.selecting import chart_of
from translation.services.revising import editing, search
from translation.services.revising.text_rules import clean_text
from translation.services.targets import locked_targets, save_targets

PREVIEWED = 200


@dataclass(frozen=True)
class Replacement:
    find: str
    replacement: str
    match_case: bool = False
    whole_words: bool = False

    def applied(self, coded: str) -> str:
        return "".join(
            piece.tag if isinstance(piece, Code) else escape(self._pattern.sub(self._put, piece))
            for piece in pieces(coded)
        )

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        sought = "".join(map(_pattern_for, self.find))
        sought = rf"(?<!\w){sought}(?!\w)" if self.whole_words else sought
        return re.compile(sought, 0 if self.match_case else re.IGNORECASE)

    def _put(self, found: re.Match[str]) -> str:
        """Returns the replacement, with a capital if the word that it replaces began a sentence."""
        if found[0][0].isupper() and self.find[0].islower():
            return self.replacement[:1].upper() + self.replacement[1:]
        return self.replacement


def preview(listed: QuerySet[Target], change: Replacement) -> list[tuple[Target, str]]:
    """The first targets that would change, each with its new text."""
    likely = listed.filter(search.holds("text", change.find)).defer("reading")
    tried = ((t, change.applied(t.text)) for t in likely.order_by("position").iterator(PREVIEWED))
    return list(islice(((t, text) for t, text in tried if text != t.text), PREVIEWED))


def replace(
    project: Project,
    listed: QuerySet[Target],
    user: User,
    change: Replacement,
    previewed: Mapping[int, str],
) -> int:
    """Changes the targets, given by id, that still have the text that was previewed."""
    ids = list(listed.filter(pk__in=previewed).values_list("pk", flat=True))
    with locked_targets(ids) as targets:
        same = [target for target in targets if target.text == previewed[target.pk]]
        for target in same:
            editing.note_start(target)
        changes = [(t, clean_text(t, change.applied(t.text)), State.EDITED) for t in same]
        _withdraw_replaced_picks(project, user, {target: text for target, text, _ in changes})
        save_targets(changes, Cause.REPLACED, user)
        inference.texts_changed(project, same)
    return len(same)


def _pattern_for(character: str) -> str:
    """A plain space or apostrophe finds its typographic forms. Those find only themselves."""
    alike = next((group for group in search.ALIKE if character == group[0]), character)
    return f"[{re.escape(alike)}]"


def _withdraw_replaced_picks(project: Project, user: User, texts: Mapping[Target, str]) -> None:
    picks = active_decisions(project).filter(author=user, picked_from__isnull=False)
    picked_in = set(
        picks.filter(segment__in=[t.segment_id for t in texts]).values_list("segment", "language")
    )
    for target, text in texts.items():
        if (target.segment_id, target.language) in picked_in and (chart := chart_of(target)):
            deciding.withdraw_contradicted_picks(project, target, user, chart, text)
