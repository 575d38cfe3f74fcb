"""How each kind of statement is read."""

import math
from collections.abc import Callable

from engine.grammar import statements as s
from engine.grammar.scanning import Cursor, Mistake

OPTIONS = ("weight", "says", "example")
_DEEPEST = 8


def read_statement(cursor: Cursor) -> s.Statement:
    if cursor.next.text not in _READERS:
        raise cursor.expected("a statement such as rule, transfer, words or translate")
    statement = _READERS[cursor.take()](cursor)
    cursor.finish()
    return statement


def _symbol(cursor: Cursor) -> s.Symbol:
    if cursor.next.text in OPTIONS:
        raise cursor.expected("a category")
    return s.Symbol(cursor.name("a category"), cursor.features())


def _rule(cursor: Cursor, analyses: bool = True) -> s.Rule:
    head = _symbol(cursor)
    cursor.expect("->")
    source = _source(cursor, 0)
    if not analyses and cursor.next.text != "=>":
        raise cursor.expected("'=>' and a translation")
    target = _target(cursor) if cursor.accept("=>") else None
    weight, texts = 1.0, {"says": "", "example": ""}
    while cursor.next.text in OPTIONS:
        if (option := cursor.take()) == "weight":
            weight = _weight(cursor)
        else:
            texts[option] = cursor.text()
    return s.Rule(head, source, target, weight, texts["says"], texts["example"], analyses)


def _source(cursor: Cursor, depth: int) -> tuple[s.Symbol | str, ...]:
    if depth > _DEEPEST:
        raise Mistake(cursor.next.line, f"Brackets may be nested {_DEEPEST} deep at most.")
    parts: list[s.Symbol | str] = []
    while cursor.next.kind in ("text", "bare") and cursor.next.text not in OPTIONS:
        if cursor.next.kind == "text":
            parts.append(cursor.text())
            continue
        symbol = _symbol(cursor)
        if cursor.accept("("):
            symbol = symbol._replace(parts=_source(cursor, depth + 1))
            cursor.expect(")")
        parts.append(symbol)
    if not parts:
        raise cursor.expected("a category or a word in quotation marks")
    return tuple(parts)


def _target(cursor: Cursor) -> s.Target:
    named = cursor.next.kind == "bare" and not cursor.next.text[0].isdigit()
    category = cursor.name("a category") if named and cursor.next.text not in OPTIONS else ""
    features, items = cursor.features(), []
    while cursor.next.kind != "end" and cursor.next.text not in OPTIONS:
        items.append(_target_item(cursor))
    return s.Target(tuple(items), category, features)


def _target_item(cursor: Cursor) -> s.Slot | s.Inflected | str:
    is_head = cursor.accept("^")
    if cursor.next.kind == "text":
        word = cursor.text()
        if not is_head and cursor.next.text != "/":
            return word
        cursor.expect("/")
        return s.Inflected(word, cursor.name("an inflection"), cursor.features(), is_head)
    if not (cursor.next.text.isascii() and cursor.next.text.isdigit()) or cursor.next.text[4:]:
        raise cursor.expected("the number of a phrase, or a word in quotation marks")
    number = int(cursor.take())
    category = cursor.name("a category") if cursor.accept(":") else ""
    return s.Slot(number, category, cursor.features(), is_head)


def _weight(cursor: Cursor) -> float:
    try:
        weight = float(cursor.next.text)
    except ValueError:
        weight = math.nan
    if not 0 < weight < math.inf:
        raise cursor.expected("a weight above 0")
    cursor.take()
    return weight


def _inflection(cursor: Cursor) -> str:
    inflection = cursor.name("an inflection") if cursor.accept("/") else ""
    cursor.expect(":")
    return inflection


def _pair(cursor: Cursor) -> s.WordPair:
    source = cursor.phrase()
    if source in s.OPEN_CLASSES:
        return s.WordPair(source, source)
    sense = cursor.name("a sense") if cursor.accept(":") else ""
    cursor.expect("=")
    return s.WordPair(source, cursor.phrase(), sense)


def _translations(cursor: Cursor) -> s.Translations:
    source = _symbol(cursor)
    cursor.expect("=>")
    return s.Translations(source, _symbol(cursor), _inflection(cursor), cursor.listed(_pair))


def _senses(cursor: Cursor) -> s.Senses:
    category, lemma = cursor.name("a category"), cursor.phrase()
    cursor.expect(":")
    return s.Senses(category, lemma, cursor.listed(lambda c: (c.name("a sense"), c.text())))


def _table(cursor: Cursor) -> s.Table:
    name, inflects_first, cells = cursor.name("a name"), cursor.accept("first"), []
    modifiers = cursor.name("an inflection") if cursor.accept("with") else ""
    cursor.expect(":")
    while cursor.next.kind == "features":
        cells.append(cursor.features())
    if not cells:
        raise cursor.expected("the features of a form, such as [n=sg]")
    return s.Table(name, tuple(cells), inflects_first, modifiers)


def _endings(cursor: Cursor) -> s.Endings:
    inflection, table, features = cursor.name("a name"), cursor.name("a table"), cursor.features()
    cursor.expect(":")
    return s.Endings(inflection, table, features, cursor.listed(Cursor.words))


def _prefixes(cursor: Cursor) -> s.Prefixes:
    table = cursor.name("a table")
    cursor.expect(":")
    return s.Prefixes(table, cursor.listed(lambda c: (c.features(), c.text())))


def _agreement(cursor: Cursor) -> s.Agreement:
    feature = cursor.name("a feature")
    cursor.expect("in")
    category = cursor.name("a category")
    cursor.expect(":")
    return s.Agreement(feature, cursor.listed(Cursor.phrase), category)


def _contractions(cursor: Cursor) -> s.Contractions:
    cursor.expect(":")
    return s.Contractions(cursor.listed(_pair))


def _elisions(cursor: Cursor) -> s.Elisions:
    cursor.expect("before")
    beginnings = cursor.words(until="except")
    exceptions = cursor.words() if cursor.accept("except") else ()
    cursor.expect(":")
    return s.Elisions(beginnings, exceptions, cursor.listed(_pair))


_READERS: dict[str, Callable[[Cursor], s.Statement]] = {
    "use": lambda c: s.Use(c.name("a shipped grammar, such as en or en-fr")),
    "start": lambda c: s.Start(c.listed(lambda c: c.name("a category"))),
    "fragments": lambda c: s.Fragments(c.listed(_symbol)),
    "rule": _rule,
    "transfer": lambda c: _rule(c, analyses=False),
    "words": lambda c: s.Words(_symbol(c), _inflection(c), c.listed(Cursor.phrase)),
    "translate": _translations,
    "senses": _senses,
    "call": lambda c: s.Label(_symbol(c), c.text()),
    "table": _table,
    "endings": _endings,
    "prefixes": _prefixes,
    "agree": _agreement,
    "contract": _contractions,
    "elide": _elisions,
}
