"""A model for CTranslate2: one that we converted, an OPUS-MT folder or an Argos package."""

import json
import re
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from engine.neural.conversion import PROMPTS
from engine.neural.errors import UnsupportedModel
from engine.neural.language_names import english_name, language_token, may_name, short_code
from engine.neural.model_files import ModelFiles

WEIGHTS = "model.bin"
TUNED = "neural"  # the folder of a fine-tuned model, within a trained model's
MANIFEST = "manyways.json"  # what the store knows of it
PACKAGE_FILES = {
    *(WEIGHTS, PROMPTS, "config.json", "metadata.json", "tokenizer_config.json"),
    *("sentencepiece.model", "source.spm", "target.spm"),
    *(
        f"{side}_vocabulary.{kind}"
        for side in ("shared", "source", "target")
        for kind in ("json", "txt")
    ),
}
_OPUS_NAME = re.compile(r"opus-mt-(?:tc-(?:big|base)-)?([a-z]{2,3})-([a-z]{2,3})\b")
_LANGUAGE_TOKEN = re.compile(r">>\w+<<")


class Tokenisers(NamedTuple):
    source: bytes
    target: bytes
    ending: list[str]  # what the model expects after a sentence, and does not add itself


class Instruction(NamedTuple):
    """What goes before each sentence, to tell a model with several pairs which one is meant."""

    text: str = ""  # as T5's "translate English to German: "
    token: str = ""  # as OPUS-MT's ">>por<<"


class Package:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._files = ModelFiles(path, [WEIGHTS], f"CTranslate2 model ({WEIGHTS})")
        self.stamp = self._files.changed_at(WEIGHTS)
        self.name = str(self._json(MANIFEST).get("name", path.name))

    def languages(self) -> tuple[str, str] | None:
        """As the model names them, if it does. Either may be a group of languages."""
        argos, opus = self._json("metadata.json"), self._json("tokenizer_config.json")
        named = _OPUS_NAME.search(self.name)
        for source, target in (
            (argos.get("from_code"), argos.get("to_code")),
            (opus.get("source_lang"), opus.get("target_lang")),
            named.groups() if named else (None, None),
        ):
            if source and target:
                return str(source), str(target)
        return None

    def instruction(self, source: str, target: str) -> Instruction:
        """Raises if the model does not have the pair. One that names no languages is trusted."""
        own_source, own_target = self.languages() or (source, target)
        if prompts := self._json(PROMPTS):
            if prompt := prompts.get(f"{short_code(source)}-{short_code(target)}"):
                return Instruction(text=str(prompt))
        elif may_name(own_source, source):
            tokens = list(filter(_LANGUAGE_TOKEN.fullmatch, self.source_vocabulary))
            if token := language_token(tokens, target):
                return Instruction(token=token)
            if not tokens and may_name(own_target, target):
                return Instruction()
        raise UnsupportedModel(
            f"{self.name} does not translate {english_name(source)} into {english_name(target)}."
        )

    def other_targets(self, target: str) -> list[str]:
        """The other languages that a T5 model writes."""
        targets = (pair.partition("-")[2] for pair in self._json(PROMPTS))
        return [each for each in targets if each != short_code(target)]

    def translates(self, source: str, target: str) -> bool:
        try:
            self.instruction(source, target)
        except UnsupportedModel:
            return False
        return True

    def target_prefix(self) -> list[str]:
        prefix = self._json("metadata.json").get("target_prefix")
        return [str(prefix)] if prefix else []

    def tokenisers(self) -> Tokenisers:
        if shared := self._files.read("sentencepiece.model"):
            return Tokenisers(shared, shared, [])
        source, target = self._files.read("source.spm"), self._files.read("target.spm")
        if not (source and target):
            raise UnsupportedModel(
                f"{self.path} has neither sentencepiece.model nor source.spm and target.spm."
            )
        adds_it = self._json("config.json").get("add_source_eos")
        return Tokenisers(source, target, [] if adds_it else ["</s>"])

    def model_files(self) -> dict[str, bytes]:
        return {
            name: self._files.read(name)
            for name in self._files.names
            if name in (WEIGHTS, "config.json") or "vocabulary" in name
        }

    @cached_property
    def source_vocabulary(self) -> list[str]:
        return self._vocabulary("shared") or self._vocabulary("source")

    @cached_property
    def target_vocabulary(self) -> list[str]:
        return self._vocabulary("shared") or self._vocabulary("target")

    def _vocabulary(self, side: str) -> list[str]:
        if isinstance(listed := self._parsed(f"{side}_vocabulary.json"), list):
            return list(map(str, listed))
        lines = self._files.read(f"{side}_vocabulary.txt").decode(errors="replace")
        return lines.removesuffix("\n").split("\n") if lines else []

    def _json(self, name: str) -> dict[str, Any]:
        content = self._parsed(name)
        return content if isinstance(content, dict) else {}

    def _parsed(self, name: str) -> object:
        content = self._files.read(name)
        try:
            return json.loads(content)
        except (ValueError, RecursionError):
            return None
