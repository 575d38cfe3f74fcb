"""The edits that are proposed for a draft, and the features of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein

from engine.analysis.source import Source
from engine.combination import corpus_scores
from engine.combination.edits import Edit, can_be_made, edits_towards
from engine.combination.opinions import Opinion
from engine.combination.post_edits import PostEdits
from engine.combination.safeguards import changes_figures, drops_meaning, is_respelt, only_recases
from engine.combination.spelling import letters
from engine.compiled import Floats
from engine.interfaces import Candidate
from engine.model.senses import is_content
from engine.model.trained import Model
from engine.text.tokens import Word, tokenise, words_of

_RECENCY = 0.6  # of a precedent's weight is left to the one before it
_NO_PRECEDENT = 0.3  # the weight of knowing nothing
_Feature = tuple[str, Floats]  # a value for each edit


class OtherLanguage(NamedTuple):
    """An approved translation, the pivot model from its language, and what that makes of it."""

    words: Sequence[Word]
    model: Model
    opinion: Opinion


@dataclass(frozen=True)
class Knowledge:
    model: Model | None = None
    own: Opinion | None = None  # the trained engine's
    others: Sequence[OtherLanguage] = ()
    post_edits: PostEdits | None = None


class Evidence:
    """`variants` are one neural model's translations, of which the first is the draft."""

    def __init__(
        self, source: Source, language: str, variants: Sequence[Candidate], knowledge: Knowledge
    ) -> None:
        self.source, self.text = source, variants[0].text
        self.tokens = tokenise(self.text, language)
        self.language, self._knowledge = language, knowledge
        self._draft = [token.word for token in self.tokens]
        scored = variants[0].words
        self._scored = scored if len(scored) == len(self._draft) else ()
        self._variants = Opinion(
            [words_of(each.text, language) for each in variants],
            [np.exp(((each.score or 0) - (variants[0].score or 0)) / 2) for each in variants],
        )
        post_edits = knowledge.post_edits
        self._match = post_edits.matches(source.words) if post_edits else None
        self.edits = self._proposed() if self.tokens and source.words else []
        self._texts = [self._draft, *(edit.made_in(self._draft) for edit in self.edits)]
        self._spelt = list(map(letters, self._texts))
        distances = [Levenshtein.distance(self._spelt[0], spelt) for spelt in self._spelt[1:]]
        self.sizes = np.maximum(1, distances)  # in word edits
        self._precedents = (
            [post_edits.precedents(self._spelt[0], e) for e in self.edits] if post_edits else []
        )

    def corrections(self) -> list[Edit]:
        """The edits that a revisor made on purpose, the last time that the same words came up.

        Against a habit of keeping those words, it takes the last two times.
        """
        found = []
        for edit, precedents in zip(self.edits, self._precedents, strict=False):
            if any(each.is_correction for each in precedents):
                translated = self._source_words(edit)
                alike = [each for each in precedents if translated <= set(each.source)]
                needed = 1 if sum(each.gain for each in alike) >= 0 else 2
                found += [edit] * (sum(each.is_correction for each in alike[:needed]) == needed)
        return sorted(found, key=lambda edit: edit.start - edit.stop)

    def was_made_before(self, number: int) -> bool:
        return bool(self._precedents) and any(each.gain == 1 for each in self._precedents[number])

    def features(self) -> dict[str, Floats]:
        """Those of knowledge that is absent are left out, and count as nothing."""
        known, found = self._knowledge, dict(self._of_the_edit())
        found |= self._of_opinion("variants", self._variants)
        if known.own:
            found |= self._of_opinion("engine", known.own)
        if known.model:
            likeness = known.own.likeness(self._spelt[0]) if known.own else 0
            gain = _gain(corpus_scores.fluency(known.model, self._texts))
            found["fluency"] = likeness * np.clip(gain, -15, 15) / 5
            found["fluency by length"] = likeness * found["length"]
            found |= self._of_links("engine", known.model, self.source.words)
        for other in known.others:
            own = [
                *self._of_opinion("pivot", other.opinion),
                *self._of_links("pivot", other.model, other.words),
            ]
            for name, values in own:
                found[name] = found.get(name, 0) + values / len(known.others) ** 0.5
        if self._match:
            found |= self._of_opinion("match", self._match[0], self._match[1] ** 3)
        if known.post_edits:
            found |= self._of_precedents()
        return found

    def _proposed(self) -> list[Edit]:
        known = self._knowledge
        # The model has ranked its own variants, and only another language can add to that.
        opinions = [known.own, *(each.opinion for each in known.others)]
        opinions += [self._variants] if known.others else []
        opinions += [self._match[0]] if self._match else []
        found = {
            edit.key: edit
            for opinion in filter(None, opinions)
            for sentence in opinion.sentences
            for edit in edits_towards(self._draft, sentence)
        }
        edits = [edit for edit in found.values() if self._is_safe(edit)]
        edits += known.post_edits.edits(self._draft) if known.post_edits else []
        return [
            edit
            for edit in {edit.key: edit for edit in edits}.values()
            if [word.text for word in edit.words] != [word.text for word in self._old(edit)]
            and not changes_figures(self.source, self._old(edit), edit.words)
            and can_be_made(self.text, self.tokens, edit)
        ]

    def _is_safe(self, edit: Edit) -> bool:
        old, opens = self._old(edit), edit.made_in(self._draft)[:1]
        if opens and opens[0].text[0].islower() and self._draft[0].text[0].isupper():
            return False
        return not (drops_meaning(old, edit.words, self.language) or only_recases(old, edit.words))

    def _old(self, edit: Edit) -> list[Word]:
        return self._draft[edit.start : edit.stop]

    def _of_the_edit(self) -> Iterator[_Feature]:
        old = list(map(self._old, self.edits))
        new = [edit.words for edit in self.edits]
        yield "any", np.ones(len(old))
        yield "size", self.sizes
        yield "length", _gain([len(words) for words in self._texts])
        yield "longer", np.maximum(0, _gain([len(words) for words in self._texts]))
        yield "respelt", np.array(list(map(is_respelt, old, new)), float)
        content = [sum(is_content(w.key, self.language) for w in words) for words in self._texts]
        yield "content words", _gain(content)
        copied = set(letters(self.source.words))
        yield "copies", _gain([len(copied.intersection(spelt)) for spelt in self._spelt])
        yield "repeats", _gain([len(spelt) - len(set(spelt)) for spelt in self._spelt])
        if self._scored:
            doubts = 1 - np.exp([word.score for word in self._scored])
            yield "doubt", np.array([doubts[e.start : e.stop].sum() for e in self.edits])
            yield (
                "doubt beside",
                np.array([doubts[e.start : e.start + 1].sum() for e in self.edits]),
            )

    def _of_opinion(self, name: str, opinion: Opinion, weight: float = 1) -> Iterator[_Feature]:
        likeness = opinion.likeness(self._spelt[0])
        saved = -_gain(opinion.distances(self._spelt))
        yield f"{name}: saved", weight * saved
        yield f"{name}: saved if alike", weight * likeness * saved
        yield f"{name}: size if alike", weight * likeness * self.sizes
        yield f"{name}: size", weight * self.sizes
        for order in (1, 2):
            support = [opinion.support(spelt, order) for spelt in self._spelt]
            yield f"{name}: {order}-grams", weight * likeness * _gain(support)

    def _of_links(self, name: str, model: Model, source: Sequence[Word]) -> Iterator[_Feature]:
        explained, covered = corpus_scores.adequacy(model, source, self._texts)
        yield f"{name}: explained", _gain(explained) / 4
        yield f"{name}: covered", _gain(covered) / 4
        yield f"{name}: length", _gain([len(words) for words in self._texts])

    def _of_precedents(self) -> Iterator[_Feature]:
        """How often revisors made each edit before, with the precedents weighted in five ways."""
        source, rows = letters(self.source.words), []
        for edit, found in zip(self.edits, self._precedents, strict=True):
            gains = np.array([each.gain for each in found])
            translated = self._source_words(edit)
            weights = np.array(
                [
                    [1.0] * len(found),
                    _RECENCY ** np.arange(len(found)),
                    [each.neighbours**2 / 4 for each in found],
                    [4 * Indel.normalized_similarity(source, each.source) ** 3 for each in found],
                    [bool(translated) and translated <= set(each.source) for each in found],
                ]
            )
            weights /= weights.sum(axis=1, keepdims=True) + _NO_PRECEDENT
            rows.append([*weights @ gains.clip(min=0), *weights @ gains.clip(max=0)])
        names = "all", "recent", "same neighbours", "like source", "same source words"
        labels = [f"{kind}: {name}" for kind in ("made before", "not made") for name in names]
        return zip(labels, np.array(rows).T * self.sizes, strict=True)

    def _source_words(self, edit: Edit) -> set[str]:
        """The content words that the replaced words translate, as `letters`."""
        anchors = [word.anchor for word in self._scored[edit.start : edit.stop]]
        tokens = [t for t in self.source.tokens if is_content(t.word.key, self.source.language)]
        return set(letters(t.word for t in tokens if any(t.start <= at < t.end for at in anchors)))


def _gain(values: Sequence[float] | Floats) -> Floats:
    """Of each edited text over the draft, which is the first."""
    return np.array(values[1:], float) - values[0]
