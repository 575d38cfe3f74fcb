"""The sound translations of single sentences: checked, tried again where faulty, and remembered."""

import re
import threading
from collections import OrderedDict
from collections.abc import Sequence

from engine.neural.anchored_text import AnchoredText
from engine.neural.faults import Fault, find_fault
from engine.neural.locales import local_numbers, local_spaces
from engine.neural.masking import Mask
from engine.neural.search import Hypothesis, Search
from engine.neural.splitting import clauses

_REMEMBERED = 5000  # sentences
_WORD = re.compile(r"[^\W\d_]{2,}|[^\W\d_!-~]")


class SentenceTranslator:
    def __init__(
        self, search: Search, languages: tuple[str, str], other_targets: Sequence[str]
    ) -> None:
        self._search, self._languages, self._other_targets = search, languages, other_targets
        self._remembered: OrderedDict[str, list[Hypothesis]] = OrderedDict()
        self._lock = threading.Lock()

    def translate(self, tasks: Sequence[tuple[str, Mask]]) -> list[list[Hypothesis]]:
        """For each sentence of a mask, its translations, best first; none if all are useless."""
        with self._lock:
            known = {text: self._remembered[text] for text, _ in tasks if text in self._remembered}
        new = {text: mask for text, mask in tasks if text not in known}
        known |= self._translate(new)
        with self._lock:
            self._remembered.update(known)
            while len(self._remembered) > _REMEMBERED:
                self._remembered.popitem(last=False)
        return [known[text] for text, _ in tasks]

    def continue_from(
        self, tasks: Sequence[tuple[str, str, Mask]], greedy: bool
    ) -> list[list[Hypothesis]]:
        """For each sentence and the start of its translation, what may follow."""
        if greedy:
            found = [self._continue_greedily(text, typed) for text, typed, _ in tasks]
        else:
            starts = [(text, self._forced_pieces(text, typed)) for text, typed, _ in tasks]
            found = self._search.translate_after(starts)
        endings = []
        for (text, typed, mask), hypotheses in zip(tasks, found, strict=True):
            fault, hypotheses = self._least_faulty(text, hypotheses, mask)
            if fault == Fault.LOOP:
                start = text, self._forced_pieces(text, typed)
                (hypotheses,) = self._search.translate_after([start], 1, no_repeat_ngram_size=3)
            endings.append([self._localised(text, self._rest(each, typed)) for each in hypotheses])
        return endings

    def _translate(self, masks: dict[str, Mask]) -> dict[str, list[Hypothesis]]:
        asked = [text for text, mask in masks.items() if _WORD.search(mask.without_stand_ins(text))]
        results = {
            text: self._least_faulty(text, hypotheses, masks[text])
            for text, hypotheses in zip(asked, self._decode(asked), strict=True)
        }
        faulty = [text for text in asked if results[text][0] >= Fault.PARTLY_UNTRANSLATED]
        for text, hypotheses in zip(faulty, self._second_tries(faulty), strict=True):
            second = self._least_faulty(text, hypotheses, masks[text])
            results[text] = min(results[text], second, key=lambda result: result[0])
        translations = {}
        for text in masks:
            as_it_is = Hypothesis(AnchoredText(text, list(range(len(text)))), 0.0)
            fault, hypotheses = results.get(text, (Fault.NONE, [as_it_is]))
            usable = hypotheses if fault < Fault.OTHER_LANGUAGE else []
            translations[text] = [
                self._localised(text, _cased(text, _ended_like(text, each))) for each in usable
            ]
        return translations

    def _decode(self, texts: Sequence[str], **options: int) -> list[list[Hypothesis]]:
        """Models have seen little text in capitals, so they get it in lower case."""
        quiet = [_in_lower_case(text) for text in texts]
        found = self._search.translate(quiet, **options)
        return [
            hypotheses if text == shown else list(map(_in_capitals, hypotheses))
            for text, shown, hypotheses in zip(texts, quiet, found, strict=True)
        ]

    def _second_tries(self, texts: Sequence[str]) -> list[list[Hypothesis]]:
        """Each clause on its own, as a full sentence, and with no phrase said twice."""
        spans = [clauses(text) for text in texts]
        parts = [text[a:b] for text, own in zip(texts, spans, strict=True) for a, b in own]
        ended = [part + "." * part[-1].isalnum() for part in parts]
        decoded = zip(parts, self._decode(ended, no_repeat_ngram_size=4), strict=True)
        found = ([_ended_like(part, each) for each in own] for part, own in decoded)
        tries = []
        for text, own in zip(texts, spans, strict=True):
            first = next(found)
            if len(own) == 2:
                pairs = zip(first, next(found), strict=False)
                first = [_clauses_joined(text, own[0][1], own[1][0], *pair) for pair in pairs]
            tries.append(first)
        return tries

    def _least_faulty(
        self, text: str, hypotheses: list[Hypothesis], mask: Mask
    ) -> tuple[Fault, list[Hypothesis]]:
        faults = [
            find_fault(
                text,
                each.written.text,
                self._languages,
                keeps_placeholders=mask.stand_ins(each.written.text) == mask.stand_ins(text),
                other_languages=self._other_targets,
            )
            if each.is_finished
            else Fault.LOOP
            for each in hypotheses
        ]
        least = min(faults, default=Fault.LOOP)
        return least, [h for h, fault in zip(hypotheses, faults, strict=True) if fault == least]

    def _continue_greedily(self, text: str, typed: str) -> list[Hypothesis]:
        """After a space the model mostly starts a word unasked, which saves a pass."""
        if typed[-1].isspace():
            found = self._search.continue_greedily(text, self._search.pieces_of(typed))
            if re.match(r" [^.,;:!?]", found[0].written.text[len(self._search.spelt(typed)) :]):
                return found
        return self._search.continue_greedily(text, self._forced_pieces(text, typed))

    def _forced_pieces(self, text: str, typed: str) -> list[str]:
        """What was typed, and the piece that best finishes its last word or starts the next."""
        finished, _, letters = re.sub(r"\s", " ", typed).rpartition(" ")
        if letters and not letters.isalpha():
            return self._search.pieces_of(typed)
        before = self._search.pieces_of(finished)
        return before + self._search.start_of_word(text, before, letters)

    def _rest(self, hypothesis: Hypothesis, typed: str) -> Hypothesis:
        """What a hypothesis adds. The model spells the typed text in its own, normalised way."""
        written = hypothesis.written
        rest = written.part(len(self._search.spelt(typed)))
        if typed[-1].isspace():
            rest = rest.part(len(rest.text) - len(rest.text.lstrip()))
        return hypothesis._replace(written=rest)

    def _localised(self, text: str, hypothesis: Hypothesis) -> Hypothesis:
        written = hypothesis.written
        for start, end, number in local_numbers(text, written.text, *self._languages):
            written = written.replaced(start, end, number, written.offsets[start])
        for start, end, space in local_spaces(written.text, self._languages[1]):
            written = written.replaced(start, end, space, written.offsets[end])
        return hypothesis._replace(written=written)


def _in_lower_case(text: str) -> str:
    if not (text.isupper() and len(re.findall(r"\b[^\W\d]{4,}\b", text)) > 1):
        return text
    lower = text[0] + re.sub(r"[^\W\d]+\b", lambda word: word[0].lower(), text[1:])
    return lower if len(lower) == len(text) else text


def _in_capitals(hypothesis: Hypothesis) -> Hypothesis:
    text, offsets = hypothesis.written
    offsets = [at for letter, at in zip(text, offsets, strict=True) for _ in letter.upper()]
    return hypothesis._replace(written=AnchoredText(text.upper(), offsets))


def _cased(text: str, hypothesis: Hypothesis) -> Hypothesis:
    """A model starts in lower case where it has no piece for the capital, as T5 for Ö."""
    written = hypothesis.written
    if text[0].isupper() and written.text[:2].islower():
        written = written.replaced(0, 1, written.text[0].title(), written.offsets[0])
    return hypothesis._replace(written=written)


def _ended_like(clause: str, hypothesis: Hypothesis) -> Hypothesis:
    """Without a full stop that the clause does not have, unless it may end an abbreviation."""
    written = AnchoredText(
        hypothesis.written.text, [min(at, len(clause) - 1) for at in hypothesis.written.offsets]
    )
    if re.search(r"(?:\w{5}|[^\w.])\.$", written.text) and (
        clause[-1].isalnum() or clause[-1] in ",;:"
    ):
        last, mark = len(written.text) - 1, "" if clause[-1].isalnum() else clause[-1]
        written = written.replaced(last, last + 1, mark, len(clause) - 1)
    if re.search(r'[.!?] "$', written.text) and not clause.endswith(' "'):
        written = written.part(0, -2) + written.part(-1)
    return hypothesis._replace(written=written)


def _clauses_joined(
    text: str, end: int, start: int, first: Hypothesis, second: Hypothesis
) -> Hypothesis:
    left, between = first.written, text[end:start] or " "
    right = AnchoredText(second.written.text, [start + at for at in second.written.offsets])
    written = left + AnchoredText(between, [end - 1] * len(between)) + right
    return Hypothesis(written, first.score + second.score, first.is_finished and second.is_finished)
