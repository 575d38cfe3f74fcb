"""From statements to text that reads back as the same grammar."""

from collections.abc import Iterable

from engine.grammar import statements as s
from engine.grammar.features import Atoms, Pattern
from engine.grammar.scanning import BARE

_WIDTH = 100


def write_grammar(grammar: s.Grammar, comment: str = "") -> str:
    header = f"grammar {s.FORMAT_VERSION} from {grammar.source_language}"
    header += f" to {grammar.target_language}" if grammar.target_language else ""
    comments = [f"# {line}".rstrip() for line in comment.splitlines()]
    return "\n".join([header, *comments, "", *map(write_statement, grammar.statements)]) + "\n"


def write_statement(statement: s.Statement) -> str:
    match statement:
        case s.Rule():
            return _rule(statement)
        case s.Use(name):
            return f"use {name}"
        case s.Start(categories):
            return _listed("start", categories)
        case s.Fragments(symbols):
            return _listed("fragments", map(_symbol, symbols))
        case s.Words(symbol, inflection, lemmas):
            return _listed(f"words {_inflecting(symbol, inflection)}:", map(_phrase, lemmas))
        case s.Translations(source, target, inflection, pairs):
            opening = f"translate {_symbol(source)} => {_inflecting(target, inflection)}:"
            return _listed(opening, map(_pair, pairs))
        case s.Senses(category, lemma, glosses):
            senses = (f"{sense} {_quoted(gloss)}" for sense, gloss in glosses)
            return _listed(f"senses {category} {_phrase(lemma)}:", senses)
        case s.Label(symbol, text):
            return f"call {_symbol(symbol)} {_quoted(text)}"
    return _target_language_statement(statement)


def _target_language_statement(statement: s.Statement) -> str:
    match statement:
        case s.Table(name, cells, first, modifiers):
            forms = " ".join(write_features(cell) or "[]" for cell in cells)
            options = " first" * first + f" with {modifiers}" * bool(modifiers)
            return f"table {name}{options}: {forms}"
        case s.Endings(inflection, table, features, rows):
            opening = f"endings {inflection} {table}{write_features(features)}:"
            return _listed(opening, map(_words, rows))
        case s.Prefixes(table, prefixes):
            listed = (f"{write_features(each)} {_quoted(text)}" for each, text in prefixes)
            return _listed(f"prefixes {table}:", listed)
        case s.Agreement(feature, values, category):
            return _listed(f"agree {feature} in {category}:", map(_phrase, values))
        case s.Contractions(pairs):
            return _listed("contract:", map(_pair, pairs))
        case s.Elisions(beginnings, exceptions, pairs):
            unless = f" except {_words(exceptions)}" if exceptions else ""
            return _listed(f"elide before {_words(beginnings)}{unless}:", map(_pair, pairs))
    raise TypeError(f"{statement!r} is not a statement of the format.")


def write_features(pattern: Pattern) -> str:
    return f"[{' '.join(_feature(*each) for each in pattern)}]" if pattern else ""


def _feature(name: str, value: Atoms | str) -> str:
    if isinstance(value, str):
        return value if value[1:] == name else f"{name}={value}"
    return f"{name}={'|'.join(sorted(value))}"


def _rule(rule: s.Rule) -> str:
    parts = ["rule" if rule.analyses else "transfer", _symbol(rule.head), "->"]
    parts += map(_symbol, rule.source)
    if rule.target is not None:
        items, category, features = rule.target
        parts += ["=>", category + write_features(features), *map(_item, items)]
    parts += [f"weight {rule.weight!r}"] * (rule.weight != 1)
    parts += [f"says {_quoted(rule.says)}"] * bool(rule.says)
    example = f"\n    example {_quoted(rule.example)}" if rule.example else ""
    return " ".join(filter(None, parts)) + example


def _symbol(symbol: s.Symbol | str) -> str:
    if isinstance(symbol, str):
        return _quoted(symbol)
    parts = f"({' '.join(map(_symbol, symbol.parts))})" if symbol.parts else ""
    return symbol.category + write_features(symbol.features) + parts


def _item(item: s.Slot | s.Inflected | str) -> str:
    if isinstance(item, str):
        return _quoted(item)
    if isinstance(item, s.Slot):
        name = f"{item.number}:{item.category}" if item.category else str(item.number)
    else:
        name = f"{_quoted(item.lemma)}/{item.inflection}"
    return "^" * item.is_head + name + write_features(item.features)


def _inflecting(symbol: s.Symbol, inflection: str) -> str:
    return _symbol(symbol) + (f"/{inflection}" if inflection else "")


def _pair(pair: s.WordPair) -> str:
    if pair.source in s.OPEN_CLASSES:
        return pair.source
    return f"{_phrase(pair.source)}{':' * bool(pair.sense)}{pair.sense} = {_phrase(pair.target)}"


def _phrase(text: str) -> str:
    return text if all(map(BARE.fullmatch, text.split(" "))) else _quoted(text)


def _words(words: Iterable[str]) -> str:
    return " ".join(w if BARE.fullmatch(w) and w != "except" else _quoted(w) for w in words)


def _quoted(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + escaped.replace("\n", " ").replace("\r", " ") + '"'


def _listed(opening: str, entries: Iterable[str]) -> str:
    lines = [opening]
    for entry in entries:
        if len(lines[-1]) + len(entry) + 2 > _WIDTH:
            lines.append("   ")
        lines[-1] += f" {entry},"
    return "\n".join(lines).removesuffix(",")
