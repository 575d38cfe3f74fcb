"""The files of a CTranslate2 model: an Opus-MT folder, or an Argos package, zipped or not."""

import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from translation.engines.errors import EngineError
from translation.engines.web_service import parse_json

_MOST_BYTES = 1 << 32
_WEIGHTS = "model.bin"
_OPUS_NAME = re.compile(r"opus-mt-(?:tc-(?:big|base)-)?([a-z]{2,3})-([a-z]{2,3})\b")


class Tokenisers(NamedTuple):
    source: bytes
    target: bytes
    ending: list[str]  # what the model expects after a sentence, and does not add itself


class Package:
    """An archive is read in memory, so no name inside it ever becomes a path."""

    def __init__(self, path: Path) -> None:
        self._path = path
        names = self._names()
        weights = sorted((name for name in names if name.name == _WEIGHTS), key=str)
        if len(weights) != 1:
            raise EngineError(
                f"{path} must hold one CTranslate2 model ({_WEIGHTS}), and has {len(weights)}."
            )
        self._folder = weights[0].parent
        self._files = [name for name in names if name.parent in (self._folder, self._folder.parent)]
        self.stamp = (path / weights[0] if path.is_dir() else path).stat().st_mtime_ns

    def languages(self) -> tuple[str, str] | None:
        argos, opus = self._json("metadata.json"), self._json("tokenizer_config.json")
        named = _OPUS_NAME.search(self._path.name)
        for source, target in (
            (argos.get("from_code"), argos.get("to_code")),
            (opus.get("source_lang"), opus.get("target_lang")),
            named.groups() if named else (None, None),
        ):
            if source and target:
                return str(source), str(target)
        return None

    def target_prefix(self) -> list[str]:
        prefix = self._json("metadata.json").get("target_prefix")
        return [str(prefix)] if prefix else []

    def tokenisers(self) -> Tokenisers:
        if shared := self._named("sentencepiece.model"):
            return Tokenisers(shared, shared, [])
        source, target = self._named("source.spm"), self._named("target.spm")
        if not (source and target):
            raise EngineError(
                f"{self._path} has neither sentencepiece.model nor source.spm and target.spm."
            )
        adds_it = self._json("config.json").get("add_source_eos")
        return Tokenisers(source, target, [] if adds_it else ["</s>"])

    def model_files(self) -> dict[str, bytes]:
        wanted = (name for name in self._files if name.parent == self._folder)
        return {
            name.name: self._read(name)
            for name in wanted
            if name.name in (_WEIGHTS, "config.json") or "vocabulary" in name.name
        }

    def _names(self) -> list[PurePosixPath]:
        try:
            if self._path.is_dir():
                found = [*self._path.glob("*"), *self._path.glob("*/*")]
                return [PurePosixPath(p.relative_to(self._path)) for p in found if p.is_file()]
            with zipfile.ZipFile(self._path) as archive:
                members = [each for each in archive.infolist() if not each.is_dir()]
        except (OSError, zipfile.BadZipFile, NotImplementedError, UnicodeError):
            raise EngineError(
                f"{self._path} is no folder or Argos package on the server."
            ) from None
        if sum(each.file_size for each in members) > _MOST_BYTES:
            raise EngineError(f"{self._path} unpacks to more than {_MOST_BYTES >> 30} GB.")
        return [PurePosixPath(each.filename) for each in members]

    def _named(self, name: str) -> bytes | None:
        return next((self._read(each) for each in self._files if each.name == name), None)

    def _json(self, name: str) -> dict[str, Any]:
        content = parse_json(self._named(name) or b"")
        return content if isinstance(content, dict) else {}

    def _read(self, name: PurePosixPath) -> bytes:
        try:
            if self._path.is_dir():
                return (self._path / name).read_bytes()
            with zipfile.ZipFile(self._path) as archive:
                return archive.read(str(name))
        except (OSError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
            raise EngineError(f"{name} in {self._path} cannot be read.") from None
