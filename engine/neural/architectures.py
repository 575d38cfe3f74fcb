"""CTranslate2's specifications of Marian, T5 and BERT, filled from a Transformers checkpoint."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from ctranslate2.specs import TransformerEncoderModelSpec, TransformerEncoderSpec, TransformerSpec
from ctranslate2.specs.common_spec import Activation, EmbeddingsMerge
from numpy.typing import NDArray

from engine.neural.weights import Weights

_ACTIVATIONS = {
    "relu": Activation.RELU,
    "swish": Activation.SWISH,
    "silu": Activation.SWISH,
    "gelu": Activation.GELU,
    "gated-gelu": Activation.GELUTanh,
}
_NEVER = -1e4  # a logit; it still fits a float16


def marian(config: dict[str, Any], weights: Weights) -> TransformerSpec:
    spec = TransformerSpec.from_config(
        (config["encoder_layers"], config["decoder_layers"]),
        config["encoder_attention_heads"],
        pre_norm=False,
        activation=_ACTIVATIONS[config["activation_function"]],
    )
    width = config["d_model"]
    for side, stack in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        stack.scale_embeddings = width**0.5 if config.get("scale_embedding") else 1.0
        stack.position_encodings.encodings = _sinusoids(config["max_position_embeddings"], width)
        for number, layer in enumerate(stack.layer):
            at = f"model.{side}.layers.{number}"
            _marian_attention(layer.self_attention, weights, f"{at}.self_attn")
            if side == "decoder":
                _marian_attention(layer.attention, weights, f"{at}.encoder_attn")
            _linear(layer.ffn.linear_0, weights, [f"{at}.fc1"])
            _linear(layer.ffn.linear_1, weights, [f"{at}.fc2"])
            _norm(layer.ffn.layer_norm, weights, f"{at}.final_layer_norm")
    _embeddings(spec, config, weights, "model.")
    bias = weights["final_logits_bias"].flatten()
    bias[config["pad_token_id"]] = _NEVER  # it starts the decoder, and is no word
    spec.decoder.projection.bias = bias
    _align_by(spec, -min(2, config["decoder_layers"]), config["decoder_attention_heads"])
    return spec


def t5(config: dict[str, Any], weights: Weights) -> TransformerSpec:
    activation = config.get("feed_forward_proj", "relu")
    spec = TransformerSpec.from_config(
        (config["num_layers"], config.get("num_decoder_layers") or config["num_layers"]),
        config["num_heads"],
        pre_norm=True,
        activation=_ACTIVATIONS[activation],
        ffn_glu=activation.startswith("gated"),
        relative_attention_bias=True,
        rms_norm=True,
    )
    for side, stack in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        stack.scale_embeddings = False
        _norm(stack.layer_norm, weights, f"{side}.final_layer_norm")
        bias = weights[f"{side}.block.0.layer.0.SelfAttention.relative_attention_bias.weight"]
        for number, layer in enumerate(stack.layer):
            at = f"{side}.block.{number}.layer"
            _t5_attention(layer.self_attention, weights, f"{at}.0", "SelfAttention")
            layer.self_attention.relative_attention_bias = bias
            layer.self_attention.relative_attention_max_distance = np.int32(
                config.get("relative_attention_max_distance", 128)
            )
            if side == "decoder":
                _t5_attention(layer.attention, weights, f"{at}.1", "EncDecAttention")
            _t5_feed_forward(layer.ffn, weights, f"{at}.{2 if side == 'decoder' else 1}")
    _embeddings(spec, config, weights, "")
    if config.get("scale_decoder_outputs", config.get("tie_word_embeddings", True)):
        spec.decoder.scale_outputs = config["d_model"] ** -0.5
    _align_by(spec, len(spec.decoder.layer) // 2, config["num_heads"])
    return spec


def _align_by(spec: TransformerSpec, layer: int, heads: int) -> None:
    """Choose the attention that links words, as the mean of one layer's heads.

    For Marian it is the last layer but one (Garg et al. 2019); for T5 the middle one measured best.
    """
    spec.decoder.alignment_layer, spec.decoder.alignment_heads = np.int16(layer), np.int16(heads)


def bert(config: dict[str, Any], weights: Weights) -> TransformerEncoderModelSpec:
    """The lower two thirds of the layers: words align best by their output."""
    weights = {
        re.sub(r"^(?:ro)?berta?\.", "", name)
        .replace(".gamma", ".weight")
        .replace(".beta", ".bias"): array
        for name, array in weights.items()
    }
    stack = TransformerEncoderSpec(
        max(1, config["num_hidden_layers"] * 2 // 3),
        config["num_attention_heads"],
        pre_norm=False,
        activation=_ACTIVATIONS[config["hidden_act"]],
        layernorm_embedding=True,
        num_source_embeddings=2,
        embeddings_merge=EmbeddingsMerge.ADD,
    )
    stack.scale_embeddings = False
    words, kinds, places = (
        weights[f"embeddings.{name}_embeddings.weight"]
        for name in ("word", "token_type", "position")
    )
    stack.embeddings[0].weight, stack.embeddings[1].weight = words, kinds
    first_place = 0 if config["model_type"] == "bert" else config["pad_token_id"] + 1
    stack.position_encodings.encodings = places[first_place:]
    _norm(stack.layernorm_embedding, weights, "embeddings.LayerNorm")
    for number, layer in enumerate(stack.layer):
        at = f"encoder.layer.{number}"
        names = ("self.query", "self.key", "self.value", "output.dense")
        _projections(layer.self_attention, weights, [f"{at}.attention.{name}" for name in names])
        _norm(layer.self_attention.layer_norm, weights, f"{at}.attention.output.LayerNorm")
        _linear(layer.ffn.linear_0, weights, [f"{at}.intermediate.dense"])
        _linear(layer.ffn.linear_1, weights, [f"{at}.output.dense"])
        _norm(layer.ffn.layer_norm, weights, f"{at}.output.LayerNorm")
    spec = TransformerEncoderModelSpec(stack)
    spec.register_vocabulary([str(number) for number in range(len(words))])  # it is fed numbers
    spec.config.unk_token, spec.config.layer_norm_epsilon = "0", config["layer_norm_eps"]
    return spec


def _embeddings(spec: TransformerSpec, config: dict[str, Any], weights: Weights, at: str) -> None:
    """A checkpoint stores tied matrices once, under any one of their names."""

    def first(*names: str) -> NDArray[np.float32]:
        # A copy, since quantising changes an array in place.
        return weights[next((name for name in names if name in weights), names[0])].copy()

    shared, head = f"{at}shared.weight", "lm_head.weight"
    source, target = (f"{at}{side}.embed_tokens.weight" for side in ("encoder", "decoder"))
    spec.encoder.embeddings[0].weight = first(shared, source, target, head)
    spec.decoder.embeddings.weight = first(shared, target, head, source)
    is_tied = config.get("tie_word_embeddings", True) and config.get("scale_decoder_outputs", True)
    spec.decoder.projection.weight = (
        spec.decoder.embeddings.weight if is_tied else first(head, shared, target)
    )


def _marian_attention(attention: Any, weights: Weights, at: str) -> None:
    _projections(attention, weights, [f"{at}.{name}_proj" for name in ("q", "k", "v", "out")])
    _norm(attention.layer_norm, weights, f"{at}_layer_norm")


def _t5_attention(attention: Any, weights: Weights, at: str, kind: str) -> None:
    attention.queries_scale = 1.0
    _projections(attention, weights, [f"{at}.{kind}.{name}" for name in "qkvo"])
    _norm(attention.layer_norm, weights, f"{at}.layer_norm")


def _t5_feed_forward(network: Any, weights: Weights, at: str) -> None:
    if hasattr(network, "linear_0_noact"):
        _linear(network.linear_0, weights, [f"{at}.DenseReluDense.wi_0"])
        _linear(network.linear_0_noact, weights, [f"{at}.DenseReluDense.wi_1"])
    else:
        _linear(network.linear_0, weights, [f"{at}.DenseReluDense.wi"])
    _linear(network.linear_1, weights, [f"{at}.DenseReluDense.wo"])
    _norm(network.layer_norm, weights, f"{at}.layer_norm")


def _projections(attention: Any, weights: Weights, names: Sequence[str]) -> None:
    """Query, key, value and output. Those that read the same input become one matrix."""
    is_self_attention = len(attention.linear) == 2
    groups = [names[:3]] if is_self_attention else [names[:1], names[1:3]]
    for linear, group in zip(attention.linear, [*groups, names[3:]], strict=True):
        _linear(linear, weights, group)


def _linear(linear: Any, weights: Weights, names: Sequence[str]) -> None:
    linear.weight = np.concatenate([weights[f"{name}.weight"] for name in names])
    if f"{names[0]}.bias" in weights:
        linear.bias = np.concatenate([weights[f"{name}.bias"] for name in names])


def _norm(norm: Any, weights: Weights, name: str) -> None:
    norm.gamma = weights[f"{name}.weight"]
    if hasattr(norm, "beta"):
        norm.beta = weights[f"{name}.bias"]


def _sinusoids(positions: int, width: int) -> NDArray[np.float32]:
    """Marian's position encodings, which checkpoints may leave out: all sines, then all cosines."""
    angles = np.arange(positions)[:, None] / 10000 ** (np.arange(0, width, 2) / width)
    return np.hstack([np.sin(angles), np.cos(angles)]).astype(np.float32)
