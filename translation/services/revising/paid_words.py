"""Which turns at a target earn pay: each word's first confirmation, and its first review."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass

from translation.models import DONE, State, Target
from translation.models.past_effort import PastEffort
from translation.models.project import Step
from translation.services.revising.turns import Turn, Worked, past_turns


@dataclass
class PaidWords:
    """How many words of a target's present source have been paid for."""

    revised: int = 0
    reviewed: int = 0
    revisor: int | None = None
    is_carried: bool = False  # from a split or merge, and not confirmed since

    def follow(self, history: Iterable[Worked]) -> Iterator[tuple[str, Turn, int]]:
        """Goes through one target's turns. Yields each that earns, with its step and its words."""
        for each in history:
            if each.paid_words:
                vars(self).update(each.paid_words)
            for turn in each.turns:
                yield from self._take(turn)

    def _take(self, turn: Turn) -> Iterator[tuple[str, Turn, int]]:
        if turn.is_first_finish and (turn.has_new_source or not self.is_carried):
            self.revised, self.reviewed, self.revisor = 0, 0, None
        is_done = turn.state in DONE
        self.is_carried &= not is_done
        is_verdict = turn.sends_back or (
            turn.state == State.APPROVED and not turn.is_outside_sample
        )
        if is_done and not turn.found_finished and self.revised < turn.words:
            yield Step.REVISION, turn, turn.words - self.revised
            self.revised, self.revisor = turn.words, turn.author
        elif is_verdict and turn.author != self.revisor and self.reviewed < turn.words:
            yield Step.REVIEW, turn, turn.words - self.reviewed
            self.reviewed = turn.words


def paid_on(target: Target) -> PaidWords:
    """For a target that is being split or merged, whose turns have just been kept."""
    paid = PaidWords()
    kept = PastEffort.objects.filter(document_id=target.document_id, target_id=target.pk)
    list(paid.follow(past_turns(kept)))
    if target.state in DONE:  # even if it came so with the file
        paid.revised = target.words
    return paid


def carry_over(paid: Iterable[PaidWords], targets: Iterable[Target]) -> None:
    """Shares out what was paid before a split or merge, so that no word is paid twice or never."""
    paid = list(paid)
    revised, reviewed = sum(each.revised for each in paid), sum(each.reviewed for each in paid)
    revisor = next((each.revisor for each in paid if each.revisor), None)
    for target in targets if revised else ():
        share = PaidWords(min(revised, target.words), min(reviewed, target.words), revisor, True)
        revised, reviewed = revised - share.revised, reviewed - share.reviewed
        PastEffort.objects.create(
            project_id=target.document.project_id,
            document_id=target.document_id,
            target_id=target.pk,
            language=target.language,
            turns=[],
            revisions=[],
            paid_words=asdict(share),
        )
