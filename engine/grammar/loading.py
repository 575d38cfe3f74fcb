"""Getting the grammar for a pair of languages."""

from functools import lru_cache

from engine.errors import InputError
from engine.grammar.reader import read_grammar, shipped, shipped_files
from engine.grammar.statements import Grammar
from engine.languages import base_language


def builtin_pairs() -> list[tuple[str, str]]:
    names = (name.partition("-") for name in shipped_files())
    return [(source, target) for source, _, target in names if target not in ("", "forms")]


def builtin_grammar(source_language: str, target_language: str) -> Grammar:
    return shipped(_builtin_name(source_language, target_language))


def builtin_text(source_language: str, target_language: str) -> str:
    """As it is written, with its comments: a starting point for a project's own grammar."""
    path = shipped_files()[_builtin_name(source_language, target_language)]
    return path.read_text(encoding="utf-8")


@lru_cache(maxsize=32)
def grammar_for_pair(text: str, name: str, source_language: str, target_language: str) -> Grammar:
    """Raises `GrammarError` for mistakes, and `InputError` for a grammar of other languages."""
    grammar = read_grammar(text, name)
    own = grammar.source_language, grammar.target_language
    if [*map(base_language, own)] != [*map(base_language, (source_language, target_language))]:
        raise InputError(
            f"{name} is from {own[0]} to {own[1] or 'no language'}, "
            f"not from {source_language} to {target_language}."
        )
    return grammar


def _builtin_name(source_language: str, target_language: str) -> str:
    pair = base_language(source_language), base_language(target_language)
    if pair not in builtin_pairs():
        pairs = ", ".join(map("-".join, builtin_pairs()))
        raise InputError(f"No grammar is built in for {'-'.join(pair)}, only for {pairs}.")
    return "-".join(pair)
