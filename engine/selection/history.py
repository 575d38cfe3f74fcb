"""Fitting marks and doubt to a project, from what its revisors made of earlier drafts.

A history is a sum of counts, so it is stored as plain JSON and grows by addition.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from engine.selection.draft import ChoicePoint, Draft, Option
from engine.text.tokens import words_of

History = Mapping[str, float]

# How much expectation the prior is worth: of all picks, of all edits, and of one wording's picks.
_PICKS_PRIOR, _EDITS_PRIOR, _WORDING_PRIOR = 20.0, 50.0, 0.6
_LONGEST_WORDING = 60  # characters; longer ones do not come again


def history_of(draft: Draft, confirmed: str, language: str) -> dict[str, float]:
    """What a confirmed text says about its unadjusted draft. A typed option counts as picked."""
    goal, counts = _words(confirmed, language), defaultdict[str, float](float)
    edits = Levenshtein.distance(words := _words(draft.text, language), goal)
    counts["edits expected"] = draft.doubt * len(words)
    counts["edits made"] = min(edits, len(words))
    for choice in draft.choices:
        before, after = draft.text[: choice.start], draft.text[choice.end :]
        left = [
            Levenshtein.distance(_words(before + option.text + after, language), goal)
            for option in choice.options
        ]
        is_wanted = min(left) < edits
        _add(counts, "picks", choice.likelihood, is_wanted)
        if len(wording := _wording(draft, choice)) <= _LONGEST_WORDING:
            _add(counts, f"wording {wording}", choice.likelihood, is_wanted)
            if is_wanted:
                counts[_taken(wording, choice.options[left.index(min(left))])] += 1
    return {name: round(count, 3) for name, count in counts.items() if count}


def adjusted(draft: Draft, history: History) -> Draft:
    """The draft with the project's own rates. Options that it has taken before come first."""
    picks = _ratio(history, "picks", _PICKS_PRIOR)
    edits = edit_ratio(history)
    choices = []
    for choice in draft.choices:
        wording = _wording(draft, choice)
        factor = picks * _ratio(history, f"wording {wording}", _WORDING_PRIOR, picks)
        options = sorted(
            choice.options, key=lambda o: (o.ruled_out, -history.get(_taken(wording, o), 0))
        )
        likelihood = _scaled(choice.likelihood, factor)
        choices.append(replace(choice, options=tuple(options), likelihood=likelihood))
    return replace(
        draft,
        choices=tuple(choices),
        doubt=_scaled(draft.doubt, edits),
        word_doubts=tuple(_scaled(doubt, edits) for doubt in draft.word_doubts),
    )


def edit_ratio(history: History) -> float:
    """Of the edits that revisors made to those that doubt led one to expect."""
    return _ratio(history, "edits", _EDITS_PRIOR)


def _add(counts: defaultdict[str, float], subject: str, expected: float, made: bool) -> None:
    counts[f"{subject} expected"] += expected
    counts[f"{subject} made"] += made


def _ratio(history: History, subject: str, prior: float, scale: float = 1.0) -> float:
    """Of what happened to what was expected, drawn towards 1 while there is little of either."""
    expected = scale * history.get(f"{subject} expected", 0)
    return (history.get(f"{subject} made", 0) + prior) / (expected + prior)


def _scaled(probability: float, factor: float) -> float:
    return round(min(1.0, probability * factor), 3)


def _wording(draft: Draft, choice: ChoicePoint) -> str:
    return draft.text[choice.start : choice.end]


def _taken(wording: str, option: Option) -> str:
    return f"option {wording}\t{option.text}"


def _words(text: str, language: str) -> list[str]:
    return [word.identity for word in words_of(text, language)]
