"""From a grammar's text to its statements, with every mistake reported by line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from engine import languages
from engine.errors import InputError
from engine.format_versions import check_format
from engine.grammar.checks import problems_in
from engine.grammar.scanning import Cursor, Mistake, scan
from engine.grammar.statements import (
    FORMAT_VERSION,
    Grammar,
    GrammarError,
    Problem,
    Start,
    Statement,
    Use,
    of_kind,
)
from engine.grammar.syntax import read_statement
from engine.languages import base_language, language_code

_SHIPPED = Path(languages.__file__).parent


def read_grammar(text: str, name: str = "The grammar") -> Grammar:
    """Raises `GrammarError`, which lists all the problems."""
    cursors = list(scan(text))
    if not cursors:
        raise GrammarError(name, [Problem(1, "There is no statement.")])
    try:
        source, target = _header(cursors[0])
    except Mistake as mistake:
        raise GrammarError(name, [Problem(mistake.line, mistake.message)]) from None
    statements, problems = [], []
    for cursor in cursors[1:]:
        try:
            statements.append(replace(read_statement(cursor), line=cursor.line))
        except Mistake as mistake:
            problems.append(Problem(mistake.line, mistake.message))
    grammar = Grammar(source, target, tuple(statements))
    problems += _wrong_uses(grammar)
    if not problems:
        whole = with_used(statements)
        problems += problems_in(whole)
        if target and not of_kind(whole, Start):
            problems.append(Problem(cursors[0].line, "A line like 'start S' is missing."))
    if problems:
        raise GrammarError(name, problems)
    return grammar


def shipped_files() -> dict[str, Path]:
    """By the name that `use` knows: `en` (an analysis), `en-forms`, or `en-fr` (a pair)."""
    analyses = {path.parent.name: path for path in _SHIPPED.glob("*/analysis.grammar")}
    forms = {f"{path.parent.name}-forms": path for path in _SHIPPED.glob("*/forms.grammar")}
    pairs = {
        f"{path.stem.removeprefix('from-')}-{path.parent.name}": path
        for path in _SHIPPED.glob("*/from-*.grammar")
    }
    return dict(sorted((analyses | forms | pairs).items()))


@cache
def shipped(name: str) -> Grammar:
    path = shipped_files()[name]
    return read_grammar(path.read_text(encoding="utf-8"), f"The shipped grammar {name}")


def with_used(statements: Sequence[Statement]) -> list[Statement]:
    """Each `use` replaced by what it names, which counts as standing on its line."""
    whole: list[Statement] = []
    for statement in dict.fromkeys(statements):
        if isinstance(statement, Use):
            used = with_used(shipped(statement.name).statements)
            whole += (replace(each, line=statement.line) for each in used)
        else:
            whole.append(statement)
    return list(dict.fromkeys(whole))


def _header(cursor: Cursor) -> tuple[str, str]:
    if not (cursor.accept("grammar") and cursor.next.text.isdecimal()):
        raise Mistake(cursor.line, "A grammar begins with a line like: grammar 1 from en to fr")
    version = int(cursor.take()[:9])
    if not version:
        raise Mistake(cursor.line, "There is no format 0: the first is 1.")
    try:
        check_format("This grammar", version, FORMAT_VERSION)
        cursor.expect("from")
        source = language_code(cursor.name("a language"))
        target = language_code(cursor.name("a language")) if cursor.accept("to") else ""
    except InputError as error:
        raise Mistake(cursor.line, str(error)) from None
    cursor.finish()
    return source, target


def _wrong_uses(grammar: Grammar) -> list[Problem]:
    source, target = map(base_language, (grammar.source_language, grammar.target_language))
    fitting = (source, f"{source}-{target}", f"{source}-forms", f"{target}-forms")
    usable = [name for name in fitting if name in shipped_files()]
    advice = f"it can use {', '.join(usable)}" if usable else "none is shipped for its languages"
    return [
        Problem(each.line, f"This grammar cannot use {each.name}: {advice}.")
        for each in grammar.statements
        if isinstance(each, Use) and each.name not in usable
    ]
