"""Installing BERT and XLM-RoBERTa checkpoints as encoders, cut to the layer that aligns best."""

import shutil
from collections.abc import Collection
from importlib import import_module
from pathlib import Path

from engine.cache_folder import cache_folder
from engine.neural.conversion import CONFIG, read_json
from engine.neural.encoder import TOKENISER, Encoder, load_encoder
from engine.neural.errors import UnsupportedModel
from engine.neural.store import ModelStore, Progress
from engine.neural.weights import WEIGHT_FILES, read_weights

_TYPES = ("bert", "xlm-roberta")


class EncoderStore(ModelStore):
    checkpoint_files = frozenset({CONFIG, TOKENISER, *WEIGHT_FILES})

    def __init__(self, folder: Path | None = None) -> None:
        super().__init__(folder or cache_folder("manyways", "encoders"))

    def encoder(self, name: str, progress: Progress | None = None) -> Encoder:
        """What `--encoder` names: a folder if there is one, else a model of the hub."""
        path = Path(name).expanduser()
        model = self.install_files(path) if path.exists() else self.install(name, progress=progress)
        return load_encoder(model.path)

    def _needed_files(self, name: str, folder: Path, available: Collection[str]) -> list[str]:
        kind = read_json(folder / CONFIG).get("model_type")
        if kind not in _TYPES:
            raise UnsupportedModel(
                f"{name} is a model of type {kind}; an encoder must be BERT or XLM-RoBERTa."
            )
        weights = next((each for each in WEIGHT_FILES if each in available), WEIGHT_FILES[0])
        if missing := [each for each in (TOKENISER, weights) if each not in available]:
            raise UnsupportedModel(f"{name} lacks {' and '.join(missing)}.")
        return [CONFIG, TOKENISER, weights]

    def _convert(self, name: str, checkpoint: Path, package: Path) -> None:
        files = self._needed_files(name, checkpoint, {path.name for path in checkpoint.iterdir()})
        config, weights = read_json(checkpoint / CONFIG), read_weights(checkpoint / files[-1])
        try:
            spec = import_module("engine.neural.architectures").bert(config, weights)
            spec.validate()
            spec.optimize("int8")
        except (KeyError, ValueError, TypeError, IndexError):
            raise UnsupportedModel(f"The files of {name} are damaged, or do not match.") from None
        spec.save(str(package))
        shutil.copyfile(checkpoint / TOKENISER, package / TOKENISER)

    def _check(self, package: Path) -> None:
        Encoder(package)
