"""Telling legacy code pages apart, by which reading spells words in a real alphabet."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import charset_normalizer

from engine.languages import base_language
from engine.text.lemmas import has_lemmas, is_known
from translation.formats.options import AmbiguousFile

# The letters beyond ASCII that each language uses. English has those of its loan words.
_WESTERN = {
    "en": "éèêàçïôöüäñ",
    "fr": "àâæçéèêëîïôœùûüÿ",
    "de": "äöüßé",
    "es": "áéíñóúü¿¡ºª",
    "it": "àèéìòù",
    "pt": "áâãàçéêíóôõúºª",
    "ca": "àçèéíïòóúü",
    "nl": "áéèëïóöü",
    "sv": "åäöé",
    "fi": "åäöšž",
    "da": "æøåé",
    "nb": "æøåé",
    "no": "æøåé",
    "is": "áðéíóúýþæö",
}
_CENTRAL = {
    "cs": "áčďéěíňóřšťúůýž",
    "sk": "áäčďéíĺľňóôŕšťúýž",
    "pl": "ąćęłńóśźż",
    "hu": "áéíóöőúüű",
    "ro": "ăâîşţ",
    "hr": "čćđšž",
    "sl": "čšž",
}
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_CYRILLIC = {
    "ru": _RUSSIAN,
    "bg": _RUSSIAN,
    "uk": _RUSSIAN + "ґєії",
    "be": _RUSSIAN + "іў",
    "sr": _RUSSIAN + "ђјљњћџ",
}
_ARABIC = "".join(map(chr, range(0x60C, 0x6D5)))
# In each family the Windows code page, by far the most common, comes first.
_FAMILIES = {
    ("cp1252", "iso8859-15", "mac-roman", "cp850", "gbk"): _WESTERN,
    ("cp1250", "iso8859-2", "cp852"): _CENTRAL,
    ("cp1251", "koi8-r", "cp866"): _CYRILLIC,
    ("cp1253",): {"el": "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ"},
    ("cp1254",): {"tr": "çğıİöşüâî"},
    ("cp1255",): {"he": "".join(map(chr, range(0x5B0, 0x5EB)))},
    ("cp1256",): {"ar": _ARABIC, "fa": _ARABIC, "ur": _ARABIC},
    ("cp1257",): {"lt": "ąčęėįšųūž", "lv": "āčēģīķļņšūž", "et": "äöõüšž"},
}
_OTHER_PAGES = {"ja": ("cp932", "euc_jp"), "ko": ("cp949",), "th": ("cp874",), "vi": ("cp1258",)}
_OTHER_PAGES["zh"] = ("gb2312", "big5", "gb18030")
_PAIRED_PAGES = ("gb2312", "euc_kr")
_SIGNS = set("\xa0\xad‘’‚“”„«»‹›–—…•·€£¥©®™°§±×µ²³½№")
_FOREIGN = "[\u0370-\u06ff]"
# What misreadings look like: two scripts in a word, a capital or a sign in the middle of one.
_ODD_SHAPE = re.compile(
    rf"[A-Za-z]{_FOREIGN}|{_FOREIGN}[A-Za-z]|[a-zß-ÿа-я][À-ÖØ-ÞŠŽŒА-Я]|[À-ÖØ-öø-ž]{{4}}"
    r"|[^\W\d][‚“”„«»‹›•€£¥©®™°§±µ²³½][^\W\d]"
)
_MISFIT = 4
_WORD = re.compile(r"[^\W\d_]{3,}")


class _Reading(NamedTuple):
    """The fields are in the order in which they rank readings."""

    cost: int
    is_unhinted: bool
    rarity: int
    page: str
    text: str


def guess_code_page(sample: bytes, name: str, languages: Sequence[str]) -> str:
    """The code page of text that is not Unicode. Raises where two readings are as good."""
    hints = [base_language(language) for language in languages]
    for page in (page for hint in hints for page in _OTHER_PAGES.get(hint, ())):
        if _decoded(sample, page) is not None:
            return page
    ranked = sorted(_candidates(sample, hints))
    if not ranked or ranked[0].cost > sum(byte > 127 for byte in sample) * 1.5:
        return _by_statistics(sample, name)
    best = ranked[0]
    equals = [each for each in ranked if each[:2] == best[:2]]
    if spelt := _spelling_words(equals, hints):
        return spelt
    readings: dict[str, str] = {}
    for each in (each for each in equals if each.rarity == best.rarity):
        readings.setdefault(each.text, each.page)
    # Where all high bytes come in pairs, any doubt leaves room for Chinese or Korean.
    for page in _PAIRED_PAGES if best.cost or best.is_unhinted else ():
        if text := _decoded(sample, page):
            readings.setdefault(text, page)
    if len(readings) > 1:
        raise _ambiguity(name, readings)
    return best.page


def _candidates(sample: bytes, hints: list[str]) -> list[_Reading]:
    letters = {code: own for family in _FAMILIES.values() for code, own in family.items()}
    # English fits any family, so it counts only when it stands alone.
    telling = [hint for hint in hints if hint != "en"] or hints
    expected = "".join(letters.get(hint, "") for hint in telling)
    return [
        _Reading(
            min(_cost(text, expected, alphabet) for alphabet in family.values()),
            family.keys().isdisjoint(telling),
            rarity,
            page,
            text,
        )
        for pages, family in _FAMILIES.items()
        for rarity, page in enumerate(pages)
        if (text := _decoded(sample, page)) is not None
    ]


def _decoded(sample: bytes, page: str) -> str | None:
    try:
        return sample.decode(page)
    except UnicodeDecodeError:
        return None


def _cost(text: str, expected: str, alphabet: str) -> int:
    free = _SIGNS | set(expected + expected.upper())
    possible = set(alphabet + alphabet.upper())
    unexpected = 1 if expected else 0
    return _MISFIT * len(_ODD_SHAPE.findall(text)) + sum(
        count * (unexpected if letter in possible else _MISFIT)
        for letter, count in Counter(re.findall(r"[^\0-\x7f]", text)).items()
        if letter not in free
    )


def _spelling_words(readings: list[_Reading], hints: list[str]) -> str | None:
    """The code page of the one reading in which most words with an accent are real words.

    Mac Roman has `í`, `ó` and `ñ` where Windows has an apostrophe and dashes, which fit anywhere.
    """
    pages = {each.text: each.page for each in reversed(readings)}
    if len(pages) == 1:
        return None
    languages = [hint for hint in hints if hint != "en" and has_lemmas(hint)]

    def is_spelt(text: str) -> bool:
        words = {word for word in _WORD.findall(text[:20_000]) if not word.isascii()}
        return 2 * sum(any(is_known(w, each) for each in languages) for w in words) > len(words)

    spelt = list(filter(is_spelt, pages))
    return pages[spelt[0]] if len(spelt) == 1 else None


def _by_statistics(sample: bytes, name: str) -> str:
    match = charset_normalizer.from_bytes(sample).best()
    if match is None or match.coherence < 0.2:
        raise AmbiguousFile(
            f"{name} is not UTF-8 and its encoding cannot be told; "
            "name the encoding or save the file as UTF-8."
        )
    return match.encoding


def _ambiguity(name: str, readings: dict[str, str]) -> AmbiguousFile:
    (first, first_page), (second, second_page) = list(readings.items())[:2]
    one, other = next(
        pair for pair in zip(first.split(" "), second.split(" "), strict=True) if pair[0] != pair[1]
    )
    return AmbiguousFile(
        f"{name} is not UTF-8, and reads {one[:40]!r} as {first_page} but {other[:40]!r} as "
        f"{second_page}; name the encoding or save the file as UTF-8.",
        "encoding",
        tuple(readings.values()),
    )
