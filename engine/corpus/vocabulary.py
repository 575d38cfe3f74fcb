"""Numbers for the words of one language."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.compiled import Ints

# Numbers, codes and rare names are carried over as they stand, so a model learns only how each
# kind behaves. UNUSABLE is such a token that has no identical one in the other sentence.
SENTENCE_START, SENTENCE_END, UNUSABLE, NUMBER, COPY = range(5)
RESERVED = ("<s>", "</s>", "<unusable>", "<number>", "<copy>")


def is_number(key: str) -> bool:
    return key[0].isdigit() and not any(character.isalpha() for character in key)


def is_verbatim(key: str) -> bool:
    """Numbers, codes, placeholders and addresses are never translated."""
    placeholder = len(key) > 1 and (key[0] in "<%{$" or "@" in key or "://" in key)
    return placeholder or is_number(key)


class Vocabulary:
    def __init__(self, keys: Sequence[str] = RESERVED) -> None:
        self.keys = list(keys)
        self._numbers = {key: number for number, key in enumerate(self.keys)}

    def __len__(self) -> int:
        return len(self.keys)

    def __contains__(self, key: str) -> bool:
        return key in self._numbers

    def copy(self) -> "Vocabulary":
        copied = Vocabulary(())
        copied.keys, copied._numbers = self.keys.copy(), self._numbers.copy()
        return copied

    def add(self, key: str) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.keys)
            self.keys.append(key)
        return self._numbers[key]

    def number(self, key: str) -> int:
        number = self._numbers.get(key)
        return (NUMBER if is_number(key) else COPY) if number is None else number

    def numbers(self, keys: Iterable[str]) -> Ints:
        return np.array([self.number(key) for key in keys], np.int32)
