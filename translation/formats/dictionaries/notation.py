"""The notation that printed dictionaries have handed down: tags, labels and brackets."""

import re
from functools import lru_cache

from engine.lexicon.entries import NOUN, VERB, Sense

_PARTS = {
    NOUN: "n noun nom subst substantive substantiv pn propn propernoun nm nf",
    VERB: "v vb verb verbe vt vi vr vtr",
    "adjective": "a adj adjective adjectif adjektiv",
    "adverb": "adv adverb adverbe pronominaladverb",
    "pronoun": "pron pronoun indefinitepronoun demonstrativepronoun personalpronoun",
    "preposition": "prep preposition postposition",
    "conjunction": "conj conjunction",
    "interjection": "int interj interjection",
    "numeral": "num numeral",
    "article": "art article det determiner",
}
_PART_OF_TAG = {tag: part for part, tags in _PARTS.items() for tag in tags.split()}
_OF_NOUNS = {"masc", "fem", "neut", "m", "f", "pl", "sg"}

_TAG = re.compile(r"<([^<>]*)>")
_GENDER = re.compile(r"(?:\b(\w+) )?<(?:n, )?(masc|fem|neut)>")
_LABEL = re.compile(r"\[([^\[\]]*)\]")
_PRONUNCIATION = re.compile(r"(?:^| )/[^/ ][^/]*/(?= |$)")
_MARK = re.compile(r"[(\[<]|[)\]>]|[;|]|,(?!\d)")


@lru_cache(maxsize=4096)
def part_of_speech(tags: str) -> str:
    """The part that tags such as `n, masc` or `v.tr.` state; empty if they state none."""
    words = re.findall(r"[^\W\d_]+", tags.lower())
    stated = next((_PART_OF_TAG[word] for word in words if word in _PART_OF_TAG), "")
    return stated or (NOUN if _OF_NOUNS.intersection(words) else "")


def part_in(line: str) -> str:
    """The part of speech in a line's angle brackets, if they agree on one."""
    parts = {part_of_speech(tags) for tags in _TAG.findall(line)} - {""}
    return parts.pop() if len(parts) == 1 else ""


def genders_in(line: str) -> list[tuple[str, str]]:
    """Each gender in angle brackets, with the word before it if there is one."""
    return [(noun, gender[0]) for noun, gender in _GENDER.findall(line)]


def parse_sense(line: str, headword: str) -> Sense:
    """A list of translations. Square brackets hold labels, and final round ones a gloss."""
    is_clause = "," in headword or (headword[:1].isupper() and headword.endswith((".", "!", "?")))
    translations, glosses = [], []
    for piece in _split(line, ";|" if is_clause else ",;|"):
        text, gloss = _without_gloss(_bare(piece))
        translations += [text] if any(map(str.isalnum, text)) else []
        glosses += [gloss] if gloss else []
    labels = dict.fromkeys(label.strip() for label in _LABEL.findall(line))
    return Sense(tuple(dict.fromkeys(translations)), "; ".join(glosses), tuple(labels))


def with_gloss(sense: Sense, gloss: str) -> Sense:
    return sense._replace(gloss="; ".join(filter(None, (sense.gloss, tidy(gloss)))))


def tidy(text: str) -> str:
    return " ".join(text.split())


def _split(line: str, separators: str) -> list[str]:
    pieces, start, depth = [], 0, 0
    for mark in _MARK.finditer(line):
        depth = max(0, depth + (mark[0] in "([<") - (mark[0] in ")]>"))
        if not depth and mark[0] in separators:
            pieces.append(line[start : mark.start()])
            start = mark.end()
    return [*pieces, line[start:]]


def _bare(piece: str) -> str:
    """What follows a grammatical tag is an abbreviation of the translation, not part of it."""
    tag = next((each for each in _TAG.finditer(piece) if part_of_speech(each[1])), None)
    if tag and piece[: tag.start()].strip():
        piece = piece[: tag.start()]
    return tidy(_PRONUNCIATION.sub(" ", _LABEL.sub(" ", _TAG.sub("", piece)))).rstrip(": ")


def _without_gloss(text: str) -> tuple[str, str]:
    if text.endswith(")"):
        depth = 0
        for at in range(len(text) - 1, 0, -1):
            depth += (text[at] == ")") - (text[at] == "(")
            if not depth:
                return (text[: at - 1], text[at + 1 : -1]) if text[at - 1] == " " else (text, "")
    return text, ""
