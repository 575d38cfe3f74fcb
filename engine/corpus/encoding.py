"""From tokenised, linked sentence pairs to the arrays of an aligned corpus."""

from dataclasses import dataclass, field

import numpy as np

from engine.alignment.aligner import Links
from engine.compiled import Flags, Floats, Ints, Records
from engine.corpus.aligned_corpus import COUNTED_LENGTH, SOURCE_TOKEN, TARGET_TOKEN, AlignedCorpus
from engine.corpus.identical_tokens import find_identical
from engine.corpus.link_counts import LinkCounts
from engine.corpus.link_notes import note_links
from engine.corpus.sentences import Sentences
from engine.corpus.surfaces import mid_sentence_forms
from engine.corpus.vocabulary import COPY, NUMBER, UNUSABLE, Vocabulary, is_number, is_verbatim
from engine.text.shapes import CAPITALISED, PLAIN, shape
from engine.text.tokens import Word

_RARE = 2  # a word seen this seldom, and always unchanged, is taken for a name


@dataclass
class Wordlists:
    """The words that a model knows. Encoding more text adds to them."""

    source: Vocabulary = field(default_factory=Vocabulary)
    target: Vocabulary = field(default_factory=Vocabulary)
    surfaces: list[Word] = field(default_factory=list)


def encode(
    source: Sentences,
    target: Sentences,
    links: Links,
    words: Wordlists,
    earlier: LinkCounts | None = None,
) -> tuple[AlignedCorpus, LinkCounts]:
    in_source, in_target = _carried_over(source, target, words.source)
    links = _with_identical_linked(links, in_source, in_target)
    source_tokens = _tokens(SOURCE_TOKEN, source, in_source, words.source)
    target_tokens = _tokens(TARGET_TOKEN, target, in_target, words.target)
    shapes = np.array([shape(word) for word in source.forms], np.int8)[source.form]
    source_tokens["shape"] = np.where(source.is_first_word & (shapes == CAPITALISED), PLAIN, shapes)
    target_tokens["surface"] = _surfaces(target, words.surfaces)
    corpus = AlignedCorpus(source_tokens, source.starts, target_tokens, target.starts)
    return corpus, note_links(corpus, links, earlier)


def _carried_over(source: Sentences, target: Sentences, known: Vocabulary) -> tuple[Ints, Ints]:
    """The identical tokens that are numbers, codes or rare names."""
    in_source, in_target = find_identical(source, target)
    seen = np.bincount(source.key, minlength=len(source.keys))
    unchanged = np.bincount(source.key[in_source], minlength=len(source.keys))
    is_new = np.array([key not in known for key in source.keys], np.bool_)
    carried = _verbatim_keys(source) | (is_new & (seen <= _RARE) & (seen == unchanged))
    kept = carried[source.key[in_source]]
    return in_source[kept], in_target[kept]


def _verbatim_keys(side: Sentences) -> Flags:
    return np.array([is_verbatim(key) for key in side.keys], np.bool_)


def _with_identical_linked(links: Links, in_source: Ints, in_target: Ints) -> Links:
    others = ~np.isin(links.source, in_source) & ~np.isin(links.target, in_target)
    identical = Links(in_source, in_target, np.ones(len(in_source)))
    return Links(*(np.append(old[others], new) for old, new in zip(links, identical, strict=True)))


def _tokens(dtype: np.dtype, side: Sentences, carried: Ints, vocabulary: Vocabulary) -> Records:
    ordinary = ~_verbatim_keys(side)[side.key]
    ordinary[carried] = False
    numbers = np.full(len(side.keys), UNUSABLE, np.int32)
    for key in np.unique(side.key[ordinary]).tolist():
        numbers[key] = vocabulary.add(side.keys[key])
    words = numbers[side.key]
    words[carried] = [NUMBER if is_number(side.keys[key]) else COPY for key in side.key[carried]]
    tokens = np.zeros(len(words), dtype)
    tokens["word"], tokens["frequency"] = words, _frequencies(words)
    return tokens


def _frequencies(words: Ints) -> Floats:
    grams, columns = np.zeros(len(words), np.int64), []
    for length in range(COUNTED_LENGTH):
        longer = grams.astype(np.int64) << 32 | np.roll(words, -length)
        _, grams, counts = np.unique(longer, return_inverse=True, return_counts=True)
        columns.append(np.round(10 * np.log(counts[grams])))
    return np.stack(columns, axis=1)


def _surfaces(target: Sentences, known: list[Word]) -> Ints:
    forms, form = mid_sentence_forms(target)
    added: dict[Word, int] = {}
    numbers = np.zeros(len(forms), np.int32)
    for used in np.unique(form).tolist():
        numbers[used] = added.setdefault(forms[used], len(known) + len(added))
    known.extend(added)
    return numbers[form]
