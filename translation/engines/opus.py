"""Starter data: public parallel corpora from OPUS (opus.nlpl.eu), each under its own licence."""

import re
import zipfile
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

from engine.errors import InputError
from engine.languages import base_language, language_code
from translation.engines.public_files import get
from translation.engines.transport import chunks, read_all
from translation.engines.varieties import is_traditional_chinese
from translation.engines.web_service import parse_json

OPUS_API = "https://opus.nlpl.eu/opusapi/"
SIZE_LIMIT = 200 << 20

_LISTING_SECONDS = 60
_DOWNLOAD_SECONDS = 3600

Progress = Callable[[float, str], None]


class Corpus(NamedTuple):
    name: str
    version: str
    pairs: int
    size: int  # in bytes, roughly
    url: str


def list_corpora(
    source_language: str, target_language: str, *, api: str = OPUS_API
) -> list[Corpus]:
    """The latest release of each corpus for a pair, smallest first.

    OPUS files most text under the bare language, so a regional variety only goes first.
    """
    found: dict[str, Corpus] = {}
    for languages in product(_names(source_language), _names(target_language)):
        if len(set(languages)) == 2:
            found = _listing(api, list(languages)) | found
    return sorted(found.values(), key=lambda corpus: corpus.size)


def fetch_corpus(
    name: str,
    source_language: str,
    target_language: str,
    folder: Path,
    *,
    size_limit: int = SIZE_LIMIT,
    progress: Progress | None = None,
    api: str = OPUS_API,
) -> list[Path]:
    """The files for `read_corpus`. Raise in `progress` to cancel; a failure leaves no file."""
    corpora = list_corpora(source_language, target_language, api=api)
    corpus = next((each for each in corpora if each.name.lower() == name.strip().lower()), None)
    if corpus is None:
        others = ", ".join(each.name for each in corpora[:12])
        missing = f"OPUS has no corpus called “{name}” for {source_language} and {target_language}"
        raise InputError(f"{missing}; it has {others}." if others else f"{missing}.")
    _check_size(corpus, corpus.size, size_limit)
    folder.mkdir(parents=True, exist_ok=True)
    stem = re.sub(r"[^\w-]", "_", f"{corpus.name}-{source_language}-{target_language}")
    partial = folder / f"{stem}.part"
    try:
        _download(corpus, partial, size_limit, progress or (lambda share, phrase: None))
        if not zipfile.is_zipfile(partial):
            raise InputError(f"What OPUS sent for {corpus.name} is not a zip archive.")
        return [partial.replace(folder / f"{stem}.zip")]
    finally:
        partial.unlink(missing_ok=True)


def _names(language: str) -> list[str]:
    """What OPUS may call a language, the closest name first. Its `zh` is simplified Chinese."""
    own, base = language_code(language).replace("-", "_"), base_language(language)
    if is_traditional_chinese(language):
        others = ["zh_TW", "zh_tw", "zh_Hant", "zh_HK"]
    else:
        others = ["zh", "zh_CN", "zh_cn", "zh_Hans", "cmn"] if base == "zh" else [base]
    return list(dict.fromkeys([own, *others]))


def _listing(api: str, languages: list[str]) -> dict[str, Corpus]:
    source, target = sorted(languages)
    query = {"source": source, "target": target, "preprocessing": "moses", "version": "latest"}
    with get(f"{api}?{urlencode(query)}", _LISTING_SECONDS, "OPUS") as response:
        data = read_all(response)
    try:
        entries = parse_json(data)["corpora"]
        wanted = (each for each in entries if {each["source"], each["target"]} == {source, target})
        return {corpus.name: corpus for corpus in map(_corpus, wanted)}
    except (LookupError, TypeError, ValueError, OverflowError):
        raise InputError("The answer from OPUS is not a list of corpora.") from None


def _corpus(entry: dict[str, Any]) -> Corpus:
    pairs, kilobytes = (int(entry.get(name) or 0) for name in ("alignment_pairs", "size"))
    return Corpus(
        str(entry["corpus"]), str(entry["version"]), pairs, kilobytes << 10, str(entry["url"])
    )


def _download(corpus: Corpus, path: Path, limit: int, progress: Progress) -> None:
    with get(corpus.url, _DOWNLOAD_SECONDS, "OPUS") as response, path.open("wb") as file:
        expected, done, reported = response.length or corpus.size, 0, -1
        _check_size(corpus, expected, limit)
        for chunk in chunks(response):
            done += len(chunk)
            _check_size(corpus, done, limit)
            file.write(chunk)
            if (percent := 100 * done // max(expected, done)) > reported:
                reported = percent
                progress(percent / 100, f"Fetching {corpus.name}: {_megabytes(done)}")


def _check_size(corpus: Corpus, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"{corpus.name} is larger than the limit of {_megabytes(limit)}.")


def _megabytes(size: int) -> str:
    return f"{size / 2**20:.1f} MB"
