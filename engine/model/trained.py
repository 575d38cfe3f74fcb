"""A trained model of one language pair, and its folder.

A model folder has a sub-folder for each target language, holding `model.json` and NumPy arrays.
The arrays are memory-mapped, so loading is quick and processes share the memory.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from engine.compiled import Ints
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.compounds import Compounds
from engine.corpus.encoding import Wordlists
from engine.corpus.link_counts import LinkCounts
from engine.corpus.vocabulary import Vocabulary
from engine.errors import InputError
from engine.format_versions import check_format
from engine.joint_model.hints import HintRows
from engine.joint_model.network import JointModel
from engine.languages import base_language
from engine.model.array_files import save_array
from engine.model.checksums import verify_checksums, write_checksums
from engine.model.language_model import LanguageModel
from engine.model.senses import LearntSense, Senses
from engine.rules.retrieval import Concordance
from engine.text.shapes import PLAIN
from engine.text.tokens import Word

FORMAT_VERSION = 1
_DESCRIPTION = "model.json"


class MissingLanguage(InputError):
    """A model folder has nothing for this target language."""


@dataclass(frozen=True, eq=False)
class Model:
    source_language: str
    target_language: str
    weights: dict[str, float]
    words: Wordlists
    by_shape: Ints  # [target word, shape], its surface
    corpus: AlignedCorpus
    fingerprints: Ints  # [sentence], a hash of its source, to find it in other languages' models
    concordance: Concordance
    link_counts: LinkCounts
    language_model: LanguageModel
    joint_model: JointModel
    compounds: Compounds
    hint_rows: dict[str, HintRows] = field(default_factory=dict)  # by other language
    senses: Senses = field(default_factory=dict)
    # How it is weighed against the neural model that was fine-tuned with it, if one was.
    combination: dict[str, float] = field(default_factory=dict)
    leads: bool = False  # whether it did better alone than with that model

    def surface(self, word: int) -> Word:
        """The usual way of writing a target word."""
        return self.words.surfaces[self.by_shape[word, PLAIN]]

    def target_numbers(self, words: Iterable[Word]) -> Ints:
        """A new compound behaves like its head."""
        known, head_of = self.words.target, self.compounds.head_of
        return known.numbers(key if key in known else head_of(key) or key for _, key, _, _ in words)

    def check_source(self, language: str) -> None:
        if base_language(language) != base_language(self.source_language):
            raise InputError(f"The model translates from {self.source_language}, not {language}.")

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        save_array(folder / "by_shape.npy", self.by_shape)
        save_array(folder / "fingerprints.npy", self.fingerprints)
        for part in _PARTS:
            for name, array in getattr(self, part)._asdict().items():
                save_array(folder / f"{part}.{name}.npy", array)
        description = {
            "format_version": FORMAT_VERSION,
            "source_language": self.source_language,
            "target_language": self.target_language,
            "weights": self.weights,
            "sizes": {path.name: path.stat().st_size for path in sorted(folder.iterdir())},
            "source_words": self.words.source.keys,
            "target_words": self.words.target.keys,
            "surfaces": self.words.surfaces,
            "compounds": [self.compounds.fronts, self.compounds.heads],
            "hint_rows": self.hint_rows,
            "senses": self.senses,
            "combination": self.combination,
            "leads": self.leads,
        }
        text = json.dumps(description, ensure_ascii=False)
        (folder / _DESCRIPTION).write_text(text, encoding="utf-8")
        write_checksums(folder)

    @classmethod
    def load(cls, folder: Path, target_language: str) -> "Model":
        own = folder_for(Path(folder), target_language)
        try:
            return cls._read(own, _description(own))
        except InputError:
            raise
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"The model in {own} is damaged: {error}.") from error

    @classmethod
    def _read(cls, folder: Path, description: dict[str, Any]) -> "Model":
        verify_checksums(folder)
        for name, size in description["sizes"].items():
            if (folder / name).stat().st_size != size:
                raise ValueError(f"{name} is not the size that it was saved with")
        return cls(
            description["source_language"],
            description["target_language"],
            description["weights"],
            Wordlists(
                Vocabulary(description["source_words"]),
                Vocabulary(description["target_words"]),
                list(map(Word._make, description["surfaces"])),
            ),
            _mapped(folder / "by_shape.npy"),
            fingerprints=_mapped(folder / "fingerprints.npy"),
            compounds=Compounds(*description["compounds"]),
            hint_rows=description["hint_rows"],
            combination=description.get("combination", {}),
            leads=description.get("leads", False),
            senses={
                word: list(map(LearntSense._make, own))
                for word, own in description["senses"].items()
            },
            **{
                part: kind(*(_mapped(folder / f"{part}.{name}.npy") for name in kind._fields))
                for part, kind in _PARTS.items()
            },
        )


_PARTS: dict[str, Any] = {f.name: f.type for f in fields(Model) if hasattr(f.type, "_fields")}


def folder_for(folder: Path, language: str) -> Path:
    """The sub-folder of this language, or else of another variety of it."""
    held = sorted(path.parent for path in folder.glob(f"*/{_DESCRIPTION}"))
    if not held:
        raise InputError(f"There is no model in {folder}.")
    exact = [path for path in held if path.name.lower() == language.lower()]
    related = [path for path in held if base_language(path.name) == base_language(language)]
    if not related:
        names = ", ".join(path.name for path in held)
        raise MissingLanguage(
            f"The model in {folder} translates into {names}, not into {language}."
        )
    return (exact or related)[0]


def _description(folder: Path) -> dict[str, Any]:
    description = json.loads((folder / _DESCRIPTION).read_text(encoding="utf-8"))
    check_format("This model", description["format_version"], FORMAT_VERSION)
    return description


def _mapped(path: Path) -> np.ndarray:
    # Copy-on-write shares pages as read-only does, without making Numba compile a second time.
    return np.asarray(np.load(path, mmap_mode="c", allow_pickle=False))
