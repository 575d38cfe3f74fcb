"""Keeping from a model what must come through unchanged, and putting it back afterwards.

A placeholder that stands as a word is shown as a name such as `X1`, so that the sentence is built
around it. Markup is left out, and goes back beside the words that it stood by.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from engine.neural.anchored_text import AnchoredText
from engine.neural.locales import local_date
from engine.neural.verbatim import LONE, is_count, is_markup, stands_between_words, verbatim_spans
from engine.selection.code_placement import boundary_for, place_pairs
from engine.text.codes import CODE, ENTITY, escape, find_codes, is_well_nested, unescape
from engine.text.tokens import Token, Word, tokenise

_UNIT = re.compile(rf"{CODE.pattern}|{ENTITY.pattern}|.", re.DOTALL)


class _Hidden(NamedTuple):
    coded: str  # as the translation must have it
    offset: int  # in the source
    stand_in: str  # empty for markup
    before: str  # the white space on each side
    after: str
    parts_words: bool = False  # as a line break does, so that it takes the place of a space


class Mask:
    """`shown` is what the model reads, with the offsets of its characters in the coded source."""

    def __init__(
        self, source: str, languages: tuple[str, str], can_spell: Callable[[str], bool]
    ) -> None:
        self.source, self._languages = source, languages
        self._units = [each for each in _UNIT.finditer(source) if not _is_paired(each[0])]
        self._visible = "".join(LONE if u[0][0] == "<" else unescape(u[0]) for u in self._units)
        self._hidden: list[_Hidden] = []
        self._stand_ins: dict[str, str] = {}
        offsets = [unit.start() for unit in self._units]
        whole, self.shown, done = AnchoredText(self._visible, offsets), AnchoredText("", []), 0
        for start, end, kind in verbatim_spans(self._visible, can_spell):
            self.shown += whole.part(done, start)
            shown = self._hide(start, end, kind)
            self.shown += AnchoredText(shown, [offsets[start]] * len(shown))
            done = end
        self.shown += whole.part(done)
        names = "|".join(self._stand_ins.values()) or "(?!)"
        self._stand_in = re.compile(rf"(?<![A-Z\d])(?:{names})(?!\d)")

    def stand_ins(self, text: str) -> Counter[str]:
        return Counter(self._stand_in.findall(text))

    def without_stand_ins(self, text: str) -> str:
        return self._stand_in.sub("", text)

    def hide(self, target: str) -> AnchoredText:
        """A coded translation as the model would have written it, with offsets into it."""
        shown = {each.coded: each.stand_in or " " * each.parts_words for each in self._hidden}
        known = "".join(f"{re.escape(each)}|" for each in sorted(shown, key=len, reverse=True))
        text, offsets = [], list[int]()
        for unit in re.finditer(known + _UNIT.pattern, target, re.DOTALL):
            text.append(shown.get(unit[0], "" if CODE.match(unit[0]) else unescape(unit[0])))
            offsets += [unit.start()] * len(text[-1])
        return AnchoredText("".join(text), offsets)

    def restore(self, written: AnchoredText, prefix: str = "") -> str:
        """The model's text, anchored in the source, as coded text with all that was hidden.

        After a coded `prefix`, only what that lacks is put in.
        """
        coded, lost = self._unmasked(written, self._not_in(prefix))
        for hidden in lost:
            coded = self._inserted(coded, hidden, may_lead=not prefix)
        return self._with_pairs(coded, prefix)

    def _hide(self, start: int, end: int, kind: str) -> str:
        """Note a span of the visible text, and return what the model sees in its place."""
        text, coded = self._visible, "".join(unit[0] for unit in self._units[start:end])
        coded = local_date(coded, *self._languages) if kind == "date" else coded
        left, right = text[max(0, start - 40) : start], text[end : end + 40]
        before, after = (" " * side.isspace() for side in (left[-1:], right[:1]))
        hidden = _Hidden(coded, self._units[start].start(), "", before, after)
        if not is_markup(left, text[start:end], right, kind):
            stand_in = self._stand_ins.get(coded) or self._new_stand_in(left, coded, right)
            self._stand_ins[coded] = stand_in
            self._hidden.append(hidden._replace(stand_in=stand_in))
            return stand_in
        parts_words = kind == "wrap" or stands_between_words(left, right, self._languages[0])
        self._hidden.append(hidden._replace(parts_words=parts_words))
        return "" if not parts_words else "\n" if right[:1].isupper() else " "

    def _new_stand_in(self, left: str, coded: str, right: str) -> str:
        """A count is shown as a number, or "X1 files" would come out as "X1-Dateien"."""
        names = (
            map(str, count(57, 10))
            if is_count(left, coded, right)
            else (f"X{number}" for number in count(1))
        )
        taken = self._stand_ins.values()
        return next(each for each in names if each not in self._visible and each not in taken)

    def _not_in(self, prefix: str) -> list[_Hidden]:
        seen = Counter[str]()
        wanted = []
        for hidden in self._hidden:
            seen[hidden.coded] += 1
            if seen[hidden.coded] > prefix.count(hidden.coded):
                wanted.append(hidden)
        return wanted

    def _unmasked(
        self, written: AnchoredText, wanted: list[_Hidden]
    ) -> tuple[AnchoredText, list[_Hidden]]:
        """Coded text with the stand-ins replaced, and what found no place that way."""
        coded, done = AnchoredText("", []), 0
        for found in self._stand_in.finditer(written.text):
            coded += _escaped(written.part(done, found.start()))
            done = found.end()
            if hidden := next((each for each in wanted if each.stand_in == found[0]), None):
                wanted.remove(hidden)
                coded += AnchoredText(hidden.coded, [hidden.offset] * len(hidden.coded))
                done += not hidden.after and written.text[done : done + 2] in (" .", " ,")
            elif coded.text.endswith(" "):  # the model repeated it
                coded = coded.part(0, -1)
        return coded + _escaped(written.part(done)), wanted

    def _inserted(self, coded: AnchoredText, hidden: _Hidden, may_lead: bool) -> AnchoredText:
        tokens = tokenise(coded.text, self._languages[1])
        anchors = [coded.offsets[token.start] for token in tokens]
        first = int(bool(tokens) and not may_lead and not coded.text[0].isspace())
        at = boundary_for(hidden.offset, anchors, range(first, len(tokens)))
        start = tokens[at - 1].end if at else 0
        end = tokens[at].start if at < len(tokens) else len(coded.text)
        gap = coded.text[start:end]
        if hidden.parts_words:
            before, after = "", ""
        elif hidden.stand_in or (hidden.before and hidden.after):
            before = " " * bool(at or gap or not may_lead)
            after = " " * (at < len(tokens) and bool(gap or not at))
        elif hidden.before or (not at and not hidden.after):
            before, after = gap, ""
        else:
            before, after = "", gap
        return coded.replaced(start, end, before + hidden.coded + after, hidden.offset)

    def _anchor(self, token: Token, offset: int) -> int:
        """Attention says little of a mark: it goes with the nearest like it, or else with none."""
        mark = token.word.identity
        if mark[0].isalnum() or len(mark) > 1:
            return offset
        alike = [u.start() for u in self._units if Word.of(u[0]).identity == mark]
        return min(alike, key=lambda at: abs(at - offset), default=-1 if mark == "," else offset)

    def _with_pairs(self, coded: AnchoredText, prefix: str) -> str:
        source = _without_tags(self.source, _closed_pairs(prefix))
        if "<g" not in source:
            return coded.text
        tokens = tokenise(coded.text, self._languages[1])
        anchors = [self._anchor(token, coded.offsets[token.start]) for token in tokens]
        tags, text, done = place_pairs(source, anchors), "", 0
        for token, before, after in zip(tokens, tags.before, tags.after, strict=False):
            text += coded.text[done : token.start] + before + token.word.text + after
            done = token.end
        return _after_open_pairs(prefix, text + tags.before[-1] + coded.text[done:])


def _is_paired(unit: str) -> bool:
    return unit.startswith(("<g", "</g"))


def _escaped(written: AnchoredText) -> AnchoredText:
    if escape(written.text) == written.text:
        return written
    pairs = zip(written.text, written.offsets, strict=True)
    return AnchoredText(escape(written.text), [at for letter, at in pairs for _ in escape(letter)])


def _closed_pairs(prefix: str) -> list[str]:
    closed = (code.number for code in find_codes(prefix) if code.kind == "close")
    return [tag for number in closed for tag in (f"<g{number}>", f"</g{number}>")]


def _without_tags(source: str, tags: Sequence[str]) -> str:
    """Every offset stays as it is."""
    return CODE.sub(lambda code: " " * len(code[0]) if code[0] in tags else code[0], source)


def _after_open_pairs(prefix: str, rest: str) -> str:
    """The rest does not open again what the prefix left open, and closes it at once if it must."""
    codes = [code for code in find_codes(prefix) if code.kind == "open"]
    opened = [code for code in codes if f"</g{code.number}>" not in prefix]
    closers = [f"</g{code.number}>" for code in reversed(opened)]
    rest = CODE.sub(lambda tag: "" if tag[0] in [code.tag for code in opened] else tag[0], rest)
    if is_well_nested(prefix + rest):
        return rest
    rest = CODE.sub(lambda tag: "" if tag[0] in closers else tag[0], rest)
    word_end = len(re.split(r"\W", rest)[0])
    return rest[:word_end] + "".join(closers) + rest[word_end:]
