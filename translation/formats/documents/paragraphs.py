"""Paragraphs split into sentences, for the formats that have no segments of their own."""

from collections.abc import Iterator, Sequence

from engine.text.codes import find_codes, is_well_nested, pieces
from engine.text.sentences import split_sentences
from translation.formats.documents.inline import Close, Codes, Mark, Token, join_text
from translation.formats.documents.placeholders import protect
from translation.formats.documents.segments import Job, Segment, Targets

Span = tuple[int, int]


class Paragraph:
    """Sentences, and the space and markup around them that no revisor needs to see."""

    __slots__ = ("_parts", "segments")

    def __init__(
        self, key: str, tokens: Sequence[Token], job: Job, *, context: str = "", split: bool = True
    ) -> None:
        coded = _CodedParagraph(protect(tokens), job.source_language if split else None)
        self.segments: list[Segment] = []
        self._parts: list[Token | tuple[str, Codes]] = []
        position = 0
        for segment_id, (start, end) in coded.sentences(key, job):
            codes = Codes(coded.tokens(start, end))
            self._parts += [*coded.tokens(position, start), (segment_id, codes)]
            self.segments.append(
                Segment(
                    segment_id, codes.source, codes=codes.labels, context=context, paragraph=key
                )
            )
            position = end
        self._parts += coded.tokens(position, len(coded.text))

    def is_translated(self, targets: Targets) -> bool:
        return any(segment.id in targets for segment in self.segments)

    def translate(self, targets: Targets) -> list[Token]:
        """The whole paragraph, in which a sentence without a target keeps its source."""
        tokens: list[Token] = []
        for part in self._parts:
            if isinstance(part, tuple):
                segment_id, codes = part
                text = targets[segment_id].text if segment_id in targets else codes.source
                tokens += codes.decode(text, segment_id)
            else:
                tokens.append(part)
        return join_text(tokens)


class _CodedParagraph:
    def __init__(self, tokens: Sequence[Token], language: str | None) -> None:
        codes = Codes(tokens)
        self.text, self._marks, self._language = codes.source, codes.marks, language
        found = list(find_codes(self.text))
        self._starting = {code.start: code for code in found}
        self._ending = {code.end: code for code in found}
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

    def sentences(self, key: str, job: Job) -> list[tuple[str, Span]]:
        """Each sentence with its id, which joining other sentences does not change."""
        kept: list[tuple[str, Span]] = []
        for number, (start, end) in enumerate(self._split(*self._trim(0, len(self.text))), 1):
            segment_id = f"{key}.{number}"
            joins = segment_id in job.joined
            while kept and (joins or start < kept[-1][1][1]):
                segment_id, (first, last) = kept.pop()
                start, end = self._balance(min(first, start), max(last, end))
                joins = False
            kept.append((segment_id, (start, end)))
        return kept

    def _split(self, start: int, end: int) -> Iterator[Span]:
        text = self.text[start:end]
        if not _has_words(text):
            return
        spans = split_sentences(text, self._language) if self._language else []
        if len(spans) < 2:
            yield start, end
            return
        for first, last in spans:
            trimmed = self._trim(start + first, start + last)
            if trimmed != (start + first, start + last):
                yield from self._split(*trimmed)  # a pair that was taken off may hold several
            elif _has_words(text[first:last]):
                yield trimmed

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
            elif first and first.kind == "open" and self._is_blank(start, first.number):
                start = self._closing[first.number].end
            else:
                break
        return start, end

    def _is_loose(self, number: int) -> bool:
        return not self._marks[number - 1].placeholder

    def _is_blank(self, start: int, number: int) -> bool:
        return not any(
            token.strip()
            if isinstance(token, str)
            else isinstance(token, Mark) and token.placeholder
            for token in self.tokens(start, self._closing[number].end)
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
