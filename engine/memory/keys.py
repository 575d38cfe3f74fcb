"""Keys with which a database index finds every fuzzy match, by the pigeonhole principle.

A match of 75% lacks at most a quarter of the query's words. Deal the words into one group more
than that, and the match holds every word of some group. So store `unit_keys(source)` in an integer
array with a GIN index, fetch the rows whose array contains any one of `query_groups(text)`, and
rank them with `best_matches`. No match is missed, and there is no state outside the rows.

Keys are stored, so a change to them or to `words` needs a migration that computes them again.
"""

import zlib
from collections import Counter

from engine.memory.similarity import FUZZY_MINIMUM
from engine.memory.words import comparable_words


def unit_keys(source: str) -> list[int]:
    """One signed 32-bit key for each word."""
    words = _numbered(comparable_words(source))
    band = _band(len(words))
    return sorted({_key(word, band) for word in words})


def query_groups(text: str, minimum: int = FUZZY_MINIMUM) -> list[list[int]]:
    """The keys of every unit at least `minimum` percent alike include all of one group."""
    if not 0 < minimum <= 100:
        raise ValueError(f"A minimum of {minimum}% is not between 1 and 100.")
    # Long words tend to be rare, and each group should get one of them.
    words = sorted(_numbered(comparable_words(text)), key=len, reverse=True)
    shortest, longest = _share(len(words), minimum), len(words) * 100 // minimum
    groups = []
    for band in sorted({_band(length) for length in range(shortest, longest + 1)}):
        count = len(words) - _share(max(len(words), band), minimum) + 1
        groups += [[_key(word, band) for word in words[start::count]] for start in range(count)]
    return groups


def _share(length: int, percent: int) -> int:
    return -(-length * percent // 100)


def _band(length: int) -> int:
    """The least length of a band. Keys differ by band, so units far off in length go unread."""
    band = 1
    while (following := band + 1 + band // 4) <= length:
        band = following
    return band


def _numbered(words: list[str]) -> list[str]:
    """A second "the" is a word of its own, so that sets of keys count repeats."""
    seen: Counter[str] = Counter()
    numbered = []
    for word in words:
        seen[word] += 1
        numbered.append(f"{word} {seen[word]}")
    return numbered


def _key(word: str, band: int) -> int:
    return zlib.crc32(f"{band} {word}".encode(errors="replace")) - 2**31
