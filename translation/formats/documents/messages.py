"""Software strings in a file of one language. Each branch of a plural or select is a segment."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.errors import InputError
from translation.formats.documents.inline import Codes, Mark, Token, join_text, split_space
from translation.formats.documents.plurals import CATEGORIES, Form, cldr_forms, lacks_number
from translation.formats.documents.segments import ReadSpec, Segment, Targets, UniqueIds, printable
from translation.formats.documents.templates import Placed

MAX_BRANCHES = 1000
# Ends the id of a singular that is translated from the plural's text, as it serves 21 too.
COUNTED = "+"
_LIMIT = re.compile(
    r"(?:char(?:acter)?[ _-]?limit|max(?:imum)?\.?[ _-]?(?:length|len|chars))\s*[=:]?\s*(\d{1,6})\b"
    r"|\bmax(?:imum|\.)?(?: of)? (\d{1,6}) char",
    re.IGNORECASE,
)


class Text(NamedTuple):
    """A string as the file has it, what it says, and how to write other tokens in its place."""

    raw: str
    tokens: list[Token]
    spell: Callable[[list[Token]], str]


class Branch(NamedTuple):
    name: str
    head: str  # the syntax before the text, which holds the name
    text: Text
    tail: str = ""
    gap: str | None = None  # what stands between it and the branch before, if there is one


def _renamed(branch: Branch, name: str) -> str:
    before, _, after = branch.head.rpartition(branch.name)
    return before + name + after


@dataclass(frozen=True)
class Choice:
    """Branches of which the program takes one. Inside a string, it is the payload of a mark."""

    branches: Sequence[Branch]
    forms: Sequence[Form] | None  # the target language's; None if the choice is no plural
    head: str = ""
    tail: str = ""
    separator: str = ""  # before a branch that has no gap of its own
    counts_singular: bool = True  # false for documents that were stored before it did
    head_for: Callable[[Branch, str], str] = _renamed  # for a form, from the branch that it copies


def plural_forms(spec: ReadSpec, *, ordinal: bool = False, zero: bool = False) -> list[Form]:
    """`zero` is for frameworks that let any language have a text for 0."""
    forms = list(cldr_forms(spec.target_language, ordinal))
    if zero and forms[0].name != "zero":
        forms.insert(0, Form("zero", "zero: 0", singular=False, is_rare=True))
    return forms


def about_string(ids: UniqueIds, key: str, *comments: str) -> Segment:
    """The id, context, notes and length limit for the segments of the string under a key."""
    notes = tuple(printable(comment.strip()) for comment in comments if comment.strip())
    limit = _LIMIT.search("\n".join(notes))
    length = (int(limit[1] or limit[2]) or None) if limit else None
    return Segment(ids.make(key or "0"), "", context=printable(key), notes=notes, max_length=length)


class Message:
    """A slot for one string. A target may use the `spare` marks besides those of the source."""

    __slots__ = ("_after", "_before", "_choices", "_codes", "_id", "_text", "segments")

    def __init__(
        self, text: Text, about: Segment, spec: ReadSpec, spare: Sequence[Mark] = ()
    ) -> None:
        self._text, self._id = text, about.id
        self._before, tokens, self._after = split_space(join_text(text.tokens))
        self._codes = Codes(tokens)
        self._codes.encode(spare)
        self._choices: dict[Token, Branches] = {}
        for mark in self._codes.marks:
            if isinstance(mark.payload, Choice):
                whole = replace(about, id=f"{about.id}#{len(self._choices) + 1}")
                self._choices[mark] = Branches(mark.payload, in_brackets(whole), spec)
        own = replace(about, source=self._codes.source, codes=self._codes.labels)
        self.segments = [own] if any(token not in self._choices for token in tokens) else []
        self.segments += [s for branches in self._choices.values() for s in branches.segments]

    def is_translated(self, targets: Targets) -> bool:
        return any(segment.id in targets for segment in self.segments)

    def write(self, targets: Targets) -> str:
        if not self.is_translated(targets):
            return self._text.raw
        text = targets[self._id].text if self._id in targets else self._codes.source
        tokens = [
            Mark(self._choices[token].write(targets, always=True))
            if token in self._choices
            else token
            for token in self._codes.decode(text, self._id)
        ]
        return self._text.spell(join_text([self._before, *tokens, self._after]))


def in_brackets(about: Segment) -> Callable[[str], Segment]:
    """Names a choice's branches as `files[one]`."""
    ids = UniqueIds()
    return lambda name: replace(about, id=f"{about.id}[{ids.make(name[:20])}]")


class _Written(NamedTuple):
    branch: Branch
    message: Message
    is_copy: bool  # of the general plural, for a form that the source language lacks


class Branches:
    """A slot for a choice. A plural keeps its exact cases, and gets the target language's forms."""

    def __init__(self, choice: Choice, about: Callable[[str], Segment], spec: ReadSpec) -> None:
        self._choice, self._parts, self.segments = choice, list[_Written](), list[Segment]()
        for part in self._read(about, spec):
            self._parts.append(part)
            self.segments += part.message.segments
            if len(self.segments) > MAX_BRANCHES:
                key = self.segments[0].context
                raise InputError(f"The message {key} has more than {MAX_BRANCHES:,} branches.")

    def _read(self, about: Callable[[str], Segment], spec: ReadSpec) -> Iterator[_Written]:
        forms = self._choice.forms
        given = {branch.name: branch for branch in self._choice.branches}
        for branch in self._choice.branches:
            if forms is None or branch.name not in CATEGORIES:
                details = replace(about(branch.name), plural=branch.name if forms else "")
                yield _Written(branch, Message(branch.text, details, spec), False)
        if forms is None:
            return
        general = next(given[name] for name in reversed(CATEGORIES) if name in given)
        spare = [t for t in general.text.tokens if isinstance(t, Mark) and _is_placeholder(t)]
        # A file that is read in its own language is read as it stands.
        counts_singular = self._choice.counts_singular and not spec.names_target(
            spec.source_language
        )
        for form in forms:
            own, details = given.get(form.name), replace(about(form.name), plural=form.label)
            model = own or general._replace(gap=None)
            head = self._choice.head_for(model, form.name)
            text = model.text
            if counts_singular and lacks_number(form, text.tokens, spare):
                text, details = general.text, replace(details, id=details.id + COUNTED)
            message = Message(text, details, spec, spare)
            yield _Written(model._replace(name=form.name, head=head), message, own is None)

    def write(self, targets: Targets, always: bool = False) -> str:
        """Unless `always`, a choice with no translation at all stays as it is."""
        choice = self._choice
        if not always and not any(segment.id in targets for segment in self.segments):
            written = [(branch, branch.text.raw) for branch in choice.branches]
        else:
            written = [(part.branch, self._text_of(part, targets)) for part in self._parts]
        gaps = ["", *(choice.separator if b.gap is None else b.gap for b, _ in written[1:])]
        # A comment or a setting may stand before a form that has gone, or that now comes first.
        kept = {branch.name for branch, _ in written[1:]}
        lost = (
            b.gap
            for b in choice.branches
            if b.name not in kept and b.gap and b.gap.strip(" \t\r\n,")
        )
        gaps[0] = "".join(gap.lstrip(" \t\r\n,") for gap in lost)
        body = (gap + b.head + text + b.tail for gap, (b, text) in zip(gaps, written, strict=True))
        return choice.head + "".join(body) + choice.tail

    def _text_of(self, part: _Written, targets: Targets) -> str:
        """An added form that has no translation is nearer to the general one's than to English."""
        if part.is_copy and not part.message.is_translated(targets):
            part = next((each for each in self._parts if each.branch.name == "other"), part)
        return part.message.write(targets)


def _is_placeholder(mark: Mark) -> bool:
    return mark.repeatable and mark.end is None and not mark.start.startswith("<")


class Member(NamedTuple):
    """Where a file has one form of a plural: all of it, and the part that is its text."""

    name: str
    whole: tuple[int, int]
    inner: tuple[int, int]
    text: Text


def branches_at(text: str, members: Sequence[Member]) -> list[Branch]:
    branches: list[Branch] = []
    previous: int | None = None
    for name, (start, end), (text_start, text_end), value in members:
        gap = None if previous is None else text[previous:start]
        branches.append(Branch(name, text[start:text_start], value, text[text_end:end], gap))
        previous = end
    return branches


def is_plural(names: set[str]) -> bool:
    """Without a general form, the names are being used to pick a text by a number."""
    return names <= set(CATEGORIES) and ("other" in names or names >= {"one", "few"})


def plural_at(
    text: str, members: Sequence[Member], forms: Sequence[Form], about: Segment, spec: ReadSpec
) -> Placed:
    """A slot for forms that follow one another, with white space between them."""
    start, end = members[0].whole[0], members[-1].whole[1]
    own = forms if is_plural({member.name for member in members}) else None
    choice = Choice(branches_at(text, members), own, separator=line_before(text, start))
    return start, end, Branches(choice, in_brackets(about), spec)


def line_before(text: str, position: int) -> str:
    """The white space from the end of the last line, or of the last text, up to the position."""
    before = text[max(0, position - 400) : position]
    space = before[len(before.rstrip()) :]
    found = re.search(r"\r?\n[ \t]*\Z", space)
    return found[0] if found else space
