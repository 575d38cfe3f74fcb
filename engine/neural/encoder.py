"""A multilingual encoder as an aligner, for languages that no model was trained on.

Words that translate each other get like vectors in a middle layer (SimAlign: Jalili Sabet et al.
2020). A link is strong where each side prefers the other (Dou and Neubig 2021).
"""

from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from pathlib import Path

import numpy as np
from tokenizers import Tokenizer

from engine.analysis.source import Source
from engine.compiled import Floats, Ints
from engine.neural.errors import UnsupportedModel
from engine.parallel import cores
from engine.text.codes import unescape
from engine.text.tokens import Word

DEFAULT_ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
TOKENISER = "tokenizer.json"
_WINDOW = 400  # pieces that are encoded together
_SHARPNESS = 12.0
_CENTRING = 0.7  # of what all pieces of a text share is taken off: it says little of any one


class Encoder:
    """Loads a folder that `EncoderStore` has made. Threads may share it."""

    def __init__(self, folder: Path) -> None:
        try:
            self._tokeniser = Tokenizer.from_file(str(folder / TOKENISER))
            self._network = import_module("ctranslate2").Encoder(
                str(folder), inter_threads=cores(), intra_threads=1
            )
        except Exception:  # the tokeniser raises nothing narrower
            raise UnsupportedModel(f"The encoder in {folder} is damaged.") from None
        self._tokeniser.no_truncation()
        self._tokeniser.no_padding()
        self._opening, self._closing = self._tokeniser.encode("").ids
        self._encoded = lru_cache(maxsize=512)(self._encode)

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        """Pieces show the parts of a compound, and whole words are steadier: both count."""
        ours, our_owners = self._encoded(tuple(source.words))
        theirs, their_owners = self._encoded(tuple(words))
        links = np.zeros((len(source.words), len(words)), np.float32)
        if not len(ours) or not len(theirs):
            return links
        np.maximum.at(links, (our_owners[:, None], their_owners), _agreement(ours, theirs))
        whole = np.ix_(np.unique(our_owners), np.unique(their_owners))
        links[whole] += _agreement(_by_word(ours, our_owners), _by_word(theirs, their_owners))
        return links / 2

    def _encode(self, words: tuple[Word, ...]) -> tuple[Floats, Ints]:
        """A unit vector for each piece, and the word that it is part of. Codes have none."""
        texts = ["" if word.is_code else unescape(word.text) for word in words]
        encoding = self._tokeniser.encode(texts, is_pretokenized=True, add_special_tokens=False)
        pieces, vectors = encoding.ids, []
        for start in range(0, len(pieces), _WINDOW):
            window = [self._opening, *pieces[start : start + _WINDOW], self._closing]
            states = self._network.forward_batch([window]).last_hidden_state
            vectors.append(np.array(states)[0, 1:-1])
        if not vectors:
            return np.zeros((0, 0), np.float32), np.zeros(0, np.int64)
        joined = _unit(np.concatenate(vectors))
        return _unit(joined - _CENTRING * joined.mean(axis=0)), np.array(encoding.word_ids)


def _agreement(ours: Floats, theirs: Floats) -> Floats:
    """The geometric mean of the two softmaxes over the cosines."""
    odds = np.exp(_SHARPNESS * (ours @ theirs.T - 1))
    return odds / np.sqrt(odds.sum(axis=0) * odds.sum(axis=1, keepdims=True))


def _by_word(vectors: Floats, owners: Ints) -> Floats:
    return _unit(np.add.reduceat(vectors, np.unique(owners, return_index=True)[1]))


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


@lru_cache(maxsize=2)
def load_encoder(folder: Path) -> Encoder:
    return Encoder(folder)
