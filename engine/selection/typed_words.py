"""Finding the words that a person typed, and keeping them when an option covers them."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from rapidfuzz.distance import Indel, Levenshtein

from engine.selection.draft import Span
from engine.selection.writing import spell
from engine.text.tokens import Token, Word, tokenise

_SAME_STEM = 0.75  # the similarity of two forms of one word
_LONGEST_ARTICLE = 3
_LONGEST_ENDING = 2
_TIE_BREAK = 0.01


class Step(NamedTuple):
    """A text that a segment has held."""

    text: str
    by_hand: bool  # or else by the engine, or by a pick


class Typing(NamedTuple):
    """What a person has made of a draft."""

    draft: str
    text: str
    spans: tuple[Span, ...]  # of the typed words in `text`
    language: str

    @property
    def added(self) -> list[Span]:
        """The typed words that stand for no word of the draft."""
        tokens = tokenise(self.text, self.language)
        roles = zip(tokens, self._roles(tokens), strict=True)
        return [(token.start, token.end) for token, role in roles if role is _Role.ADDED]

    def fit(self, span: Span, wording: str) -> str:
        """The wording for a span of the text, with the typed words that must outlast it.

        An added word always stays. One that replaced a word of the draft gives way only to an
        option that is about it: one that changes the other words by no more than agreement.
        """
        if not any(span[0] < end and start < span[1] for start, end in self.spans):
            return wording
        tokens = tokenise(self.text, self.language)
        inside = [
            (token.word, role)
            for token, role in zip(tokens, self._roles(tokens), strict=True)
            if span[0] <= token.start and token.end <= span[1]
        ]
        pairs = _align(inside, [token.word for token in tokenise(wording, self.language)])
        kept = {_Role.ADDED, _Role.REPLACING} if any(map(_is_reworded, pairs)) else {_Role.ADDED}
        if not any(pair.role in kept for pair in pairs):
            return wording
        return spell(list(_merged(pairs, kept)))

    def _roles(self, tokens: Sequence[Token]) -> list["_Role"]:
        roles, typed = [_Role.DRAFTED] * len(tokens), set(self.spans)
        drafted = [token.word.identity for token in tokenise(self.draft, self.language)]
        for before, after in _changes(drafted, [token.word.identity for token in tokens]):
            own = [at for at in after if (tokens[at].start, tokens[at].end) in typed]
            # Without a draft, every word is typed, and each stands for some of the source.
            is_surplus = drafted and len(before) <= len(after) - len(own)
            for at in own:
                roles[at] = _Role.ADDED if is_surplus else _Role.REPLACING
        return roles


def trace_typing(draft: str, steps: Iterable[Step], language: str) -> Typing:
    """Follows each word from the draft through the later texts, to tell who put it there."""
    text, tokens = draft, tokenise(draft, language)
    typed = [False] * len(tokens)
    seen = {draft: typed}  # an undo brings an earlier text back as it was
    for text, by_hand in steps:
        old, tokens = [token.word.text for token in tokens], tokenise(text, language)
        if text not in seen:
            seen[text] = [by_hand] * len(tokens)
            for block in Indel.opcodes(old, [token.word.text for token in tokens]):
                if block.tag == "equal":
                    carried = typed[block.src_start : block.src_end]
                    seen[text][block.dest_start : block.dest_end] = carried
        typed = seen[text]
    spans = ((token.start, token.end) for token, own in zip(tokens, typed, strict=True) if own)
    return Typing(draft, text, tuple(spans), language)


def is_same_word(one: str, other: str) -> bool:
    """Whether they look like two forms of one word, in any language."""
    return Indel.normalized_similarity(one, other) >= _SAME_STEM


class _Role(Enum):
    DRAFTED = auto()
    ADDED = auto()
    REPLACING = auto()


class _Pair(NamedTuple):
    """A word of the text and the option's word for it. Either may be missing."""

    shown: Word | None
    role: _Role
    offered: Word | None


def _changes(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[range, range]]:
    """Each stretch of the old words that differs, with the stretch of the new that replaces it."""
    old_from = new_from = 0
    for same in Indel.opcodes(old, new).as_matching_blocks():
        yield range(old_from, same.a), range(new_from, same.b)
        old_from, new_from = same.a + same.size, same.b + same.size


def _align(shown: Sequence[tuple[Word, _Role]], offered: Sequence[Word]) -> list[_Pair]:
    """The cheapest alignment by edit distance. Drafted words find their partners first."""
    rows, columns = len(shown), len(offered)
    last_drafted = max((n for n in range(rows) if shown[n][1] is _Role.DRAFTED), default=rows)
    # [row][column]: the cost and the pairs of aligning what is left from there.
    best: dict[tuple[int, int], tuple[float, list[_Pair]]] = {(rows, columns): (0.0, [])}
    for row in range(rows, -1, -1):
        for column in range(columns - (row == rows), -1, -1):
            moves = []
            if row < rows:
                word, role = shown[row]
                cost = 1.0 if role is _Role.DRAFTED else 0.3
                moves.append((cost, _Pair(word, role, None), row + 1, column))
            if row < rows and column < columns:
                cost = _cost_of_pairing(word, role, offered[column])
                moves.append((cost, _Pair(word, role, offered[column]), row + 1, column + 1))
            if column < columns:
                # Typed words stay at the end of the span, or else with the word before them.
                is_astray = row > last_drafted + 1 or (
                    row < last_drafted and shown[row][1] is not _Role.DRAFTED
                )
                extra = _Pair(None, _Role.DRAFTED, offered[column])
                moves.append((1 + _TIE_BREAK * is_astray, extra, row, column + 1))
            total, pair, *rest = min(
                ((cost + best[r, c][0], pair, r, c) for cost, pair, r, c in moves),
                key=lambda move: move[0],
            )
            best[row, column] = total, [pair, *best[rest[0], rest[1]][1]]
    return best[0, 0][1]


def _cost_of_pairing(word: Word, role: _Role, offered: Word) -> float:
    similarity = Indel.normalized_similarity(word.identity, offered.identity)
    return float("inf") if role is _Role.ADDED and similarity < _SAME_STEM else 1 - similarity / 2


def _is_reworded(pair: _Pair) -> bool:
    """Whether a drafted word is changed, and not only for the sake of agreement."""
    if pair.role is not _Role.DRAFTED or not pair.shown or len(pair.shown.text) <= _LONGEST_ARTICLE:
        return False
    offered = pair.offered.identity if pair.offered else ""
    return Levenshtein.distance(pair.shown.identity, offered) > _LONGEST_ENDING


def _merged(pairs: Sequence[_Pair], kept: set[_Role]) -> Iterator[Word]:
    opening = next((pair.offered for pair in pairs if pair.offered), None)
    for number, (shown, role, offered) in enumerate(pairs):
        if shown and role in kept:
            yield shown
        elif offered and offered is opening and number and shown and shown.text[0].islower():
            # A typed word now opens the sentence.
            yield offered._replace(text=offered.text[0].lower() + offered.text[1:])
        elif offered:
            yield offered
