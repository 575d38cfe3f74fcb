"""Converting a Marian or T5 checkpoint in Transformers' layout to a CTranslate2 package."""

import json
import re
import shutil
from collections.abc import Collection
from importlib import import_module
from pathlib import Path
from typing import Any

from sentencepiece import SentencePieceProcessor

from engine.neural.errors import UnsupportedModel
from engine.neural.weights import WEIGHT_FILES, Weights, read_weights

CONFIG = "config.json"
PROMPTS = "prompts.json"  # in a package: what a T5 model is told, for each "source-target"
_TOKENISERS = {"marian": ("source.spm", "target.spm", "vocab.json"), "t5": ("spiece.model",)}
_OPTIONAL = ("tokenizer_config.json", "target_vocab.json")
CHECKPOINT_FILES = {CONFIG, *WEIGHT_FILES, *_OPTIONAL, *_TOKENISERS["marian"], *_TOKENISERS["t5"]}
_TASK = re.compile(r"translation_([a-z]+)_to_([a-z]+)")


def needed_files(name: str, folder: Path, available: Collection[str]) -> list[str]:
    """Which of a checkpoint's files conversion reads. `folder` need only hold its config."""
    config = read_json(folder / CONFIG)
    kind = str(config.get("model_type"))
    if kind not in _TOKENISERS:
        raise UnsupportedModel(
            f"{name} is a model of type {kind}; Manyways runs Marian (OPUS-MT) and T5 models."
        )
    weights = next((each for each in WEIGHT_FILES if each in available), " or ".join(WEIGHT_FILES))
    needed = [CONFIG, *_TOKENISERS[kind], weights]
    if missing := [each for each in needed if each not in available]:
        raise UnsupportedModel(f"{name} lacks {' and '.join(missing)}.")
    return [each for each in _OPTIONAL if each in available] + needed


def convert(
    name: str,
    checkpoint: Path,
    package: Path,
    quantization: str = "int8",
    changed: Weights | None = None,
) -> None:
    """Write the model in the folder `checkpoint` to the empty folder `package`.

    `changed` are weights that replace the checkpoint's own.
    """
    files = needed_files(name, checkpoint, {path.name for path in checkpoint.iterdir()})
    weights = read_weights(checkpoint / files[-1]) | (changed or {})
    try:
        write_package(read_json(checkpoint / CONFIG), weights, checkpoint, package, quantization)
    except UnsupportedModel:
        raise
    except KeyError as error:
        raise UnsupportedModel(f"{name} cannot be converted, for want of {error}.") from None
    except (ValueError, TypeError, IndexError, AttributeError, RuntimeError):
        raise UnsupportedModel(f"The files of {name} are damaged, or do not match.") from None


def read_checkpoint(checkpoint: Path) -> Weights:
    """The weights of a checkpoint that has been converted before."""
    return read_weights(next(filter(Path.exists, map(checkpoint.joinpath, WEIGHT_FILES))))


def write_package(
    config: dict[str, Any], weights: Weights, tokenisers: Path, package: Path, quantization: str
) -> None:
    # CTranslate2's specifications import PyTorch wherever it is installed, which takes seconds.
    architectures = import_module("engine.neural.architectures")
    if config["model_type"] == "marian":
        spec = architectures.marian(config, weights)
        source, target = _marian_vocabularies(tokenisers, package)
    else:
        spec = architectures.t5(config, weights)
        source = target = _t5_vocabulary(tokenisers, package, spec.get_target_vocabulary_size())
        (package / PROMPTS).write_text(json.dumps(_t5_prompts(config)), encoding="utf-8")
    spec.register_source_vocabulary(source)
    spec.register_target_vocabulary(target)
    spec.config.decoder_start_token = target[config.get("decoder_start_token_id") or 0]
    spec.config.add_source_eos = True
    spec.config.layer_norm_epsilon = config.get("layer_norm_epsilon", 1e-5)
    spec.validate()
    spec.optimize(quantization)
    spec.save(str(package))


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise UnsupportedModel(f"The model's {path.name} is missing or damaged.")
    return content


def _marian_vocabularies(checkpoint: Path, package: Path) -> tuple[list[str], list[str]]:
    for name in ("source.spm", "target.spm", "tokenizer_config.json"):
        if (checkpoint / name).is_file():
            shutil.copyfile(checkpoint / name, package / name)
    separate = checkpoint / "target_vocab.json"
    source = read_json(checkpoint / "vocab.json")
    target = read_json(separate) if separate.is_file() else source
    return sorted(source, key=source.__getitem__), sorted(target, key=target.__getitem__)


def _t5_vocabulary(checkpoint: Path, package: Path, size: int) -> list[str]:
    model = (checkpoint / "spiece.model").read_bytes()
    (package / "sentencepiece.model").write_bytes(model)
    tokeniser = SentencePieceProcessor(model_proto=model)
    pieces = tokeniser.id_to_piece(list(range(tokeniser.get_piece_size())))
    return pieces + [f"<extra_id_{number}>" for number in range(size - len(pieces))]


def _t5_prompts(config: dict[str, Any]) -> dict[str, str]:
    prompts = {
        f"{pair[1]}-{pair[2]}": task["prefix"]
        for key, task in (config.get("task_specific_params") or {}).items()
        if (pair := _TASK.fullmatch(key))
    }
    if not prompts:
        raise UnsupportedModel("This T5 model's config.json names no translation task.")
    return prompts
