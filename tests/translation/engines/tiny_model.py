"""A one-layer Transformer whose weights are set so that it translates a sentence's one noun.

Words are one-hot. The decoder attends evenly to the source, scores each translation of what it
finds there, and ends once it has written a word.
"""

import io

import numpy as np
import sentencepiece
from ctranslate2.specs import TransformerSpec

DICTIONARY = {"window": ["ventana", "taquilla"], "dog": ["perro", "can"]}
SPANISH = [word for words in DICTIONARY.values() for word in words]
VOCABULARY = ["<unk>", "<s>", "</s>", *(f"▁{word}" for word in [*DICTIONARY, *SPANISH])]
WIDTH = 32


def tokeniser():
    written = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter([*DICTIONARY, *SPANISH]),
        model_writer=written,
        model_type="word",
        vocab_size=len(VOCABULARY),
        minloglevel=2,
    )
    return written.getvalue()


def write_model(folder, favourite=0):
    """`favourite` is the place in the dictionary of the translation that it prefers."""
    spec = TransformerSpec.from_config(1, 1)
    encoder, decoder = spec.encoder, spec.decoder
    for side, embeddings in ((encoder, encoder.embeddings[0]), (decoder, decoder.embeddings)):
        embeddings.weight = np.eye(len(VOCABULARY), WIDTH, dtype=np.float32)
        side.position_encodings.encodings = _zeros(512)
        layer = side.layer[0]
        for part in (side, layer.self_attention, layer.ffn):
            _normalise(part)
        _set(layer.self_attention.linear, _zeros(3 * WIDTH), _zeros())
        _set([layer.ffn.linear_0, layer.ffn.linear_1], _zeros(), _zeros())
    attention, identity = decoder.layer[0].attention, np.eye(WIDTH, dtype=np.float32)
    _normalise(attention)
    _set(attention.linear, _zeros(), np.vstack([_zeros(), identity]), identity)
    decoder.projection.weight = _projection(favourite)
    spec.register_source_vocabulary(VOCABULARY)
    spec.register_target_vocabulary(VOCABULARY)
    spec.validate()
    spec.optimize()
    folder.mkdir(parents=True)
    spec.save(str(folder))


def _projection(favourite):
    weight, at = _zeros(len(VOCABULARY)), VOCABULARY.index
    for english, spanish in DICTIONARY.items():
        for rank, word in enumerate(spanish):
            weight[at(f"▁{word}"), at(f"▁{english}")] = 10 - abs(rank - favourite)
            weight[at("</s>"), at(f"▁{word}")] = 30
    return weight


def _zeros(rows=WIDTH):
    return np.zeros((rows, WIDTH), np.float32)


def _normalise(part):
    part.layer_norm.gamma, part.layer_norm.beta = np.ones(WIDTH, np.float32), _zeros()[0]


def _set(layers, *weights):
    for layer, weight in zip(layers, weights, strict=True):
        layer.weight = weight
