"""A software string in a file of one language. Each branch of an ICU choice is a segment."""

import re
from dataclasses import replace

from engine.errors import InputError
from translation.formats.documents import icu
from translation.formats.documents.inline import (
    Codes,
    Mark,
    Token,
    join_text,
    markup,
    spell,
    split_space,
)
from translation.formats.documents.placeholders import protect_string
from translation.formats.documents.plurals import CATEGORIES, cldr_forms
from translation.formats.documents.segments import ReadSpec, Segment, Targets, UniqueIds

_QUOTING = re.compile(r"('[{}#][^']{0,200}')|'(?=['{}#]|\Z)|[{}]")


class Message:
    """`about` gives the id, context and notes of the segments that the string makes."""

    __slots__ = ("_after", "_before", "_choices", "_codes", "_id", "_is_icu", "segments")

    def __init__(self, message: str | icu.Message, about: Segment, spec: ReadSpec) -> None:
        parts = icu.parse(message) if isinstance(message, str) else message
        self._id, self._is_icu = about.id, len(parts) > 1 or not isinstance(message, str)
        self._choices: dict[Mark, _Choice] = {}
        tokens = join_text(self._token(part, about, spec) for part in parts)
        self._before, tokens, self._after = split_space(tokens)
        self._codes = Codes(protect_string(tokens))
        has_text = any(
            not isinstance(token, Mark) or token not in self._choices for token in tokens
        )
        own = replace(about, source=self._codes.source, codes=self._codes.labels)
        self.segments = [own] if has_text else []
        self.segments += [s for choice in self._choices.values() for s in choice.segments]

    def _token(self, part: str | icu.Count | icu.Choice, about: Segment, spec: ReadSpec) -> Token:
        if isinstance(part, str):
            return part.replace("''", "'") if self._is_icu else part
        if isinstance(part, icu.Count):
            return icu.count_mark()
        mark = Mark(f"{{{part.variable}, {part.kind}, …}}", placeholder=True)
        choice_id = f"{about.id}#{len(self._choices) + 1}"
        self._choices[mark] = _Choice(part, replace(about, id=choice_id), spec)
        return mark

    def is_translated(self, targets: Targets) -> bool:
        return any(segment.id in targets for segment in self.segments)

    def translate(self, targets: Targets) -> str:
        text = targets[self._id].text if self._id in targets else self._codes.source
        tokens = join_text([self._before, *self._codes.decode(text, self._id), self._after])
        if not self._is_icu:
            return spell(tokens)
        return "".join(self._spell_icu(token, targets) for token in tokens)

    def _spell_icu(self, token: Token, targets: Targets) -> str:
        if isinstance(token, str):
            return _QUOTING.sub(_quote, token)
        if isinstance(token, Mark) and token in self._choices:
            return self._choices[token].translate(targets)
        return markup(token)


def _quote(match: re.Match[str]) -> str:
    return match[1] or ("''" if match[0] == "'" else f"'{match[0]}'")


class _Choice:
    def __init__(self, choice: icu.Choice, about: Segment, spec: ReadSpec) -> None:
        self._choice = choice
        self._branches: list[tuple[str, Message]] = []
        ids = UniqueIds()
        for branch, label in _branches_for(choice, spec.target_language):
            segment_id = f"{about.id}[{ids.make(branch.selector[:20])}]"
            details = replace(about, id=segment_id, plural=label)
            self._branches.append((branch.head, Message(branch.message, details, spec)))
        self.segments = [segment for _, message in self._branches for segment in message.segments]
        if len(self.segments) > icu.MAX_BRANCHES:
            raise InputError(
                f"The message {about.context} has more than {icu.MAX_BRANCHES:,} branches."
            )

    def translate(self, targets: Targets) -> str:
        branches = (head + message.translate(targets) + "}" for head, message in self._branches)
        return self._choice.head + "".join(branches) + self._choice.tail


def _branches_for(choice: icu.Choice, language: str) -> list[tuple[icu.Branch, str]]:
    """A plural's exact cases, then one branch for each form of the language."""
    given = {branch.selector: branch for branch in choice.branches}
    if choice.kind == "select" or "other" not in given:
        return [(branch, "") for branch in choice.branches]
    branches = [(b, b.selector) for b in choice.branches if b.selector not in CATEGORIES]
    other = given["other"]
    for form in cldr_forms(language, ordinal=choice.kind == "selectordinal"):
        made = icu.Branch(form.name, other.head.replace("other", form.name), other.message)
        # "=1" leaves nothing for "one" in most languages, and authors then omit it.
        if form.name in given or form.label != "one: 1" or "=1" not in given:
            branches.append((given.get(form.name, made), form.label))
    return branches
