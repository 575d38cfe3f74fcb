"""Ways to spoil a sound input, for any format."""

import re

from hypothesis import strategies as st

# Bytes break a file's syntax. Whole values, lines and elements leave it sound, and so reach deeper.
UNITS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rb"(.)",
        rb"(\w+|\s+|.)",
        rb"([A-Za-z]+)",
        rb"(-?\d+)",
        rb"([^\n]*\n)",
        rb'[=:,\[ ]"([^"\n]*)"',
        rb'( [\w:-]+="[^"]*")',
        rb">([^<>]*)<",
        rb'("[^"\n]*"|-?\d+|true|false|null)',
        rb"(?=(\[[^\[\]]*\]|\{[^{}]*\}|\([^()]*\)))",
        rb"(?=(<[^<>]*/>|<([\w:-]+)(?: [^<>]*)?>.*?</\2>))",
    )
]
NUMBERS = [b"0", b"-1", b"1", b"99", b"2147483647", b"4294967296", b"1e999", b"NaN", b"9" * 5000]
SIGNS = [sign.encode() for sign in " \t\r\n\0\x0b\x1c\x85\xa0\u2028\ufeff\ufffc²٣İß😀\u0301"]
SIGNS += [bytes([sign]) for sign in b"\"'\\/<>&%#*_`|[]{}(),.:;=-\xff\x80"]
WORDS = [b"", b"null", b"true", b"[]", b"{}", b'""', b"\\ud800", b"\\u0000", b"&#0;", b"<!---->"]
WORDS += [b"<g1>", b"</g1>", b"<x01/>", b"utf-16", b"utf-7", b"idna", b"unicode_escape"]
ODDITIES = NUMBERS + SIGNS + WORDS


def damaged(parts):
    """The parts of an input, with a few changes in one of them, or with anything in its place."""
    changed = st.randoms(use_true_random=True).map(lambda chance: _changed(parts, chance))
    free = st.binary() | st.text().map(str.encode)
    replaced = st.tuples(st.sampled_from(list(parts)), free).map(lambda new: parts | dict([new]))
    return st.integers(0, 9).flatmap(lambda kind: replaced if kind == 9 else changed)


def _changed(parts, chance):
    (name,) = chance.choices(list(parts), [len(data) + 50 for data in parts.values()])
    data = parts[name]
    for _ in range(chance.choice([1, 1, 2, 3, 6])):
        data = _edited(data, chance)
    return parts | {name: data}


def _edited(data, chance):
    for unit in chance.sample(UNITS, len(UNITS)):
        if spans := [found.span(1) for found in unit.finditer(data)]:
            break
    else:
        return chance.choice(ODDITIES)
    start, end = chance.choice(spans)
    own, other = data[start:end], data[slice(*chance.choice(spans))]
    odd = chance.choice(NUMBERS if own.isdigit() else ODDITIES)
    stepped = bytes((byte + chance.choice([-1, 1])) % 256 for byte in own[:1]) + own[1:]
    nested = own.replace(b">", b">" + other, 1)
    new = chance.choice([b"", own * 2, other, other + own, nested, odd, odd, odd + own, stepped])
    return data[:start] + new + (b"" if chance.random() < 0.02 else data[end:])
