"""Lining an approved translation up with its source."""

import numpy as np

from engine.alignment.aligner import MOST_WORDS
from engine.alignment.bitext import Bitext
from engine.analysis.source import Source
from engine.corpus.vocabulary import NUMBER, RESERVED, is_number
from engine.joint_model.hints import UNCHANGED, Witness
from engine.model.new_links import align_with
from engine.model.trained import Model
from engine.text.tokens import words_of


def witness(source: Source, text: str, model: Model) -> Witness:
    ours = [word.key for word in source.words]
    theirs = [word.key for word in words_of(text, model.target_language)]
    linked = np.full(len(ours), -1)
    keys = [RESERVED[NUMBER] if is_number(key) else key for key in theirs]
    if ours and theirs:
        links = align_with(model, Bitext.from_words([ours[:MOST_WORDS]], [theirs[:MOST_WORDS]]))
        # Of several words for one token, the longest says most.
        for at, to in sorted(zip(*links[:2], strict=True), key=lambda link: len(theirs[link[1]])):
            linked[at] = to
            if ours[at] == theirs[to] and any(map(str.isalpha, ours[at])):
                keys[to] = UNCHANGED
    return Witness(model.target_language, keys, linked)
