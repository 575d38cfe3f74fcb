"""Paragraphs split into sentences, for the formats that have no segments of their own."""

import re
from collections.abc import Iterator, Sequence

from engine.text.clauses import split_clauses
from engine.text.codes import find_codes, is_well_nested, pairs_around, pieces, plain
from engine.text.sentences import split_sentences
from translation.formats.documents.inline import Close, Codes, Mark, Token, join_text
from translation.formats.documents.locating import locate
from translation.formats.documents.placeholders import protect
from translation.formats.documents.ruby import RubyRestorer, find_rubies
from translation.formats.documents.scripts import space_between
from translation.formats.documents.segments import ReadSpec, Segment, Targets
from translation.formats.limits import MAX_SENTENCE_CHARACTERS, PART_CHARACTERS, check_line

Span = tuple[int, int]
_DEPTH = 10
_END_BEFORE_CODES = re.compile(
    r"(?:[^\W\d]{3}\.|[!?])[\"'”’)]?(?:</g\d+>)*+((?: ?<x\d+/>)++)(?= ?(?:<g\d+>)*(\w))"
)


class Paragraph:
    """Sentences, and the space and markup around them that no revisor needs to see."""

    __slots__ = ("_end", "_parts", "_rubies", "_spec", "segments")

    def __init__(
        self,
        key: str,
        tokens: Sequence[Token],
        spec: ReadSpec,
        *,
        context: str = "",
        split: bool = True,
    ) -> None:
        if spec.sentences is None:
            check_line(sum(len(token) for token in tokens if isinstance(token, str)), spec.name)
        coded = _CodedParagraph(protect(tokens), spec.source_language if split else None)
        self._spec, self._rubies = spec, find_rubies(tokens)
        self.segments: list[Segment] = []
        # Each sentence with what precedes it. What follows the last is `_end`.
        self._parts: list[tuple[list[Token], str, Codes]] = []
        position = 0
        for segment_id, (start, end) in coded.sentences(key, spec):
            codes = Codes(coded.tokens(start, end))
            self._parts.append((coded.tokens(position, start), segment_id, codes))
            self.segments.append(
                Segment(
                    segment_id,
                    codes.source,
                    codes=codes.labels,
                    context=context,
                    paragraph=key if split else "",
                )
            )
            position = end
        self._end = coded.tokens(position, len(coded.text))

    def is_translated(self, targets: Targets) -> bool:
        return any(segment.id in targets for segment in self.segments)

    def translate(self, targets: Targets) -> list[Token]:
        """The whole paragraph, in which a sentence without a target keeps its source."""
        tokens: list[Token] = []
        rubies, before = RubyRestorer(self._rubies), ""
        for gap, segment_id, codes in self._parts:
            text = targets[segment_id].text if segment_id in targets else ""
            gap = rubies.restored(gap)
            tokens += self._respaced(gap, before, "" if text else codes.source) if before else gap
            is_needed = self._rubies or segment_id not in targets
            source = rubies.restored(codes.decode(codes.source, segment_id)) if is_needed else []
            tokens += codes.decode(text, segment_id) if segment_id in targets else source
            before = text
        return join_text(tokens + self._end)

    def _respaced(self, gap: list[Token], before: str, after: str) -> list[Token]:
        """What lies between two sentences, with the space that the target's script has there."""
        space = "".join(token for token in gap if isinstance(token, str))
        languages = self._spec.source_language, self._spec.target_language
        wanted = space_between(space, plain(before), after, *languages)
        has_break = any(isinstance(token, Mark) and token.end is None for token in gap)
        if wanted == space or space.strip() or (wanted and has_break):
            return gap
        marks = [token for token in gap if not isinstance(token, str)]
        at = next((at for at, token in enumerate(marks) if isinstance(token, Mark)), len(marks))
        return [*marks[:at], wanted, *marks[at:]]


class _CodedParagraph:
    def __init__(self, tokens: Sequence[Token], language: str | None) -> None:
        self._codes = codes = Codes(tokens)
        self.text, self._marks, self._language = codes.source, codes.marks, language
        found = list(find_codes(self.text))
        self._starting = {code.start: code for code in found}
        self._ending = {code.end: code for code in found}
        self._opening = {code.number: code for code in found if code.kind == "open"}
        self._closing = {code.number: code for code in found if code.kind == "close"}

    def tokens(self, start: int, end: int) -> list[Token]:
        tokens: list[Token] = []
        for piece in pieces(self.text[start:end]):
            if isinstance(piece, str):
                tokens.append(piece)
            else:
                mark = self._marks[piece.number - 1]
                tokens.append(Close(mark) if piece.kind == "close" else mark)
        return tokens

    def sentences(self, key: str, spec: ReadSpec) -> list[tuple[str, Span]]:
        """Each sentence with its id, which joining other sentences does not change."""
        kept: list[tuple[str, Span]] = []
        for segment_id, (start, end) in self._unjoined(key, spec):
            joins = segment_id in spec.joined
            while kept and (joins or start < kept[-1][1][1]):
                segment_id, (first, last) = kept.pop()
                start, end = self._balance(min(first, start), max(last, end))
                joins = False
            kept.append((segment_id, (start, end)))
        return kept

    def _unjoined(self, key: str, spec: ReadSpec) -> Iterator[tuple[str, Span]]:
        if spec.sentences is None:
            sentences = self._split(*self._trim(0, len(self.text)))
            spans = (part for sentence in sentences for part in self._parts(*sentence))
            return ((f"{key}.{number}", span) for number, span in enumerate(spans, 1))
        found = locate(spec.sentences.get(key, ()), self.text, self._codes)
        return ((segment_id, self._balance(*span)) for segment_id, span in found)

    def _split(self, start: int, end: int, depth: int = 0) -> Iterator[Span]:
        text = self.text[start:end]
        if not _has_words(text):
            return
        spans = list(self._spans(text, self._language)) if self._language and depth < _DEPTH else []
        if len(spans) < 2:
            yield start, end
            return
        for first, last in spans:
            trimmed = self._trim(start + first, start + last)
            if trimmed != (start + first, start + last):
                yield from self._split(*trimmed, depth + 1)  # a pair taken off may hold several
            elif _has_words(text[first:last]):
                yield trimmed

    def _parts(self, start: int, end: int, depth: int = 0) -> Iterator[Span]:
        """A sentence, or its parts if it is over the limit."""
        if end - start <= MAX_SENTENCE_CHARACTERS or not self._language or depth == _DEPTH:
            yield start, end
            return
        for first, last in split_clauses(self.text[start:end], PART_CHARACTERS):
            span = self._trim(start + first, start + last)
            if span != (start + first, start + last):  # as if a long pair has been taken off
                yield from self._parts(*span, depth + 1) if span[0] < span[1] else ()
            elif _has_words(self.text[slice(*span)]):
                yield span

    def _spans(self, text: str, language: str) -> Iterator[Span]:
        """The splitter takes a lone code for a word, so a line break or a footnote hides an end."""
        text = re.sub(r"[^\S\n]", " ", text)  # A no-break space may stand by a code too.
        pairs = pairs_around(text)
        for start, end in split_sentences(text, language):
            for match in _END_BEFORE_CODES.finditer(text, start, end):
                is_loose = all(self._is_loose(code.number) for code in find_codes(match[1]))
                if is_loose and match[2].isupper() and not pairs[match.start(1)]:
                    yield start, match.start(1)
                    start = match.start(1)
            yield start, end

    def _trim(self, start: int, end: int) -> Span:
        """Take space, lone markup, wordless pairs and enclosing pairs off both ends."""
        while start < end:
            first, last = self._starting.get(start), self._ending.get(end)
            if self.text[start].isspace():
                start += 1
            elif self.text[end - 1].isspace():
                end -= 1
            elif first and first.kind == "lone" and self._is_loose(first.number):
                start = first.end
            elif last and last.kind == "lone" and self._is_loose(last.number):
                end = last.start
            elif first and last and first.kind == "open" and first.number == last.number:
                start, end = first.end, last.start
            elif first and first.kind == "open" and self._is_blank(first.number):
                start = self._closing[first.number].end
            elif last and last.kind == "close" and self._is_blank(last.number):
                end = self._opening[last.number].start
            else:
                break
        return start, end

    def _is_loose(self, number: int) -> bool:
        return not self._marks[number - 1].placeholder

    def _is_blank(self, number: int) -> bool:
        inside = self.text[self._opening[number].end : self._closing[number].start]
        return all(
            piece.isspace() if isinstance(piece, str) else self._is_loose(piece.number)
            for piece in pieces(inside)
        )

    def _balance(self, start: int, end: int) -> Span:
        """Widen a span until it holds both ends of each of its pairs."""
        if is_well_nested(self.text[start:end]):
            return start, end
        inside = {code.number for code in find_codes(self.text[start:end])}
        ends = [code for code in self._starting.values() if code.number in inside]
        return min(start, ends[0].start), max(end, ends[-1].end)


def _has_words(coded: str) -> bool:
    return any(isinstance(piece, str) and any(map(str.isalnum, piece)) for piece in pieces(coded))
