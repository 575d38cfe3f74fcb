"""The many words for a term's status, reduced to three."""

import re
import unicodedata
from collections.abc import Iterable

from engine.lexicon.termbase import Status, Term
from translation.formats.safe_xml import xml_text

_WORDS: dict[Status, str] = {
    "forbidden": "forbid|deprecat|supersed|notrecommend|obsolete|reject|banned|donotuse|prohib"
    "|avoid|interdit|verboten|zakazan",
    "preferred": "prefer|standardi|recommend|approved|legalterm|regulatedterm|bevorzugt",
    "allowed": "allow|admit|accept|permit|synonym|variant|admis|autoris|erlaubt|zulassig|povolen",
}


def status_of(label: str) -> Status | None:
    word = re.sub("[^a-z]", "", unicodedata.normalize("NFKD", label).lower())
    return next((status for status, words in _WORDS.items() if re.match(words, word)), None)


def clean(text: str) -> str:
    """One line of composed characters. A no-break space inside a term is meant, and stays."""
    return re.sub(r"[ \t\r\n]+", " ", unicodedata.normalize("NFC", xml_text(text))).strip()


def settle_statuses(entries: Iterable[tuple[str, str, Status | None]]) -> tuple[Term, ...]:
    """Terms from (text, language, status). A language's first unmarked term is preferred unless
    another is marked so; other unmarked terms are allowed."""
    filled = [(clean(text), language, status) for text, language, status in entries if clean(text)]
    led = {language for _, language, status in filled if status == "preferred"}
    terms: dict[tuple[str, str], Term] = {}
    for text, language, status in filled:
        settled = status or ("allowed" if language in led else "preferred")
        if status or (text, language) not in terms:
            terms[text, language] = Term(text, language, settled)
        if settled == "preferred":
            led.add(language)
    return tuple(terms.values())
