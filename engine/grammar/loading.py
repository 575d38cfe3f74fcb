"""Getting the grammar for a pair of languages."""

from functools import lru_cache

from engine.errors import InputError
from engine.grammar.reader import read_grammar, shipped, shipped_files
from engine.grammar.statements import Grammar
from engine.languages import base_language


def builtin_pairs() -> list[tuple[str, str]]:
    names = (name.partition("-") for name in shipped_files())
    return [(source, target) for source, _, target in names if target not in ("", "forms")]


def has_builtin(source_language: str, target_language: str) -> bool:
    return (base_language(source_language), base_language(target_language)) in builtin_pairs()


def builtin_grammar(source_language: str, target_language: str) -> Grammar:
    name = f"{base_language(source_language)}-{base_language(target_language)}"
    if not has_builtin(source_language, target_language):
        pairs = ", ".join(map("-".join, builtin_pairs()))
        raise InputError(f"No grammar is built in for {name}, only for {pairs}.")
    return shipped(name)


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
