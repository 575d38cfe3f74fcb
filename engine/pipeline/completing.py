"""Finishing a translation that someone has begun to type."""

from collections.abc import Callable
from dataclasses import replace

from engine.interfaces import Candidate
from engine.model.word_guesser import word_guesser
from engine.origins import NEURAL
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection


def complete(
    resources: Resources,
    segment: SegmentInput,
    prefix: str,
    select: Callable[[SegmentInput], Selection],
) -> str:
    """What to append to the prefix. `select` charts a segment under the decisions in force.

    The draft goes on while the typing follows it. After that a completer writes the rest anew,
    which is charted in its turn, so that terms and facts hold in it.
    """
    selection = select(segment)
    if (draft := selection.text()).startswith(prefix):
        return draft[len(prefix) :]
    if not resources.completer:
        guess = word_guesser(resources.model) if resources.model else None
        return selection.complete(prefix, guess)
    rest = resources.completer.complete(segment.text, prefix)
    scorer = resources.termbase and resources.scorer  # it links the words, to find the terms
    words = scorer.scored_words([(segment.text, prefix + rest)])[0] if scorer else ()
    candidate = Candidate(prefix + rest, NEURAL, words=words)
    anew = replace(segment, candidates=[candidate], memory_match=None)
    amended = select(anew).text()
    return amended[len(prefix) :] if amended.startswith(prefix) else rest
