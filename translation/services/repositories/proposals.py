"""Which files of a repository look like sources to translate, and where their translations go."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress

from engine.errors import InputError
from translation.formats.documents.layouts import mask_for
from translation.services.files.trees import may_be_document, translations_among

MOST = 300
_ONLY_STRINGS = re.compile(
    r"(\.(pot|resx|strings|stringsdict|xcstrings|ftl)|(^|/)values/strings\.xml)$"
)
_DOCS = re.compile(r"(^|/)(docs?/.*|README)\.mdx?$")
_NOT_OURS = re.compile(r"(^|/)(vendor|third_party|Pods|build|dist|tests?|fixtures)/|\.php$")


def propose(
    paths: Collection[str],
    followed: Mapping[str, str],
    source_language: str,
    read: Callable[[str], bytes],
) -> list[tuple[str, str]]:
    """Each source with its mask, but for those that are `followed` already. Docs come last.

    A file counts if its path names the source language, or it has translations already, or its
    kind holds nothing but strings, or it is documentation. Most JSON and YAML is none of these.
    """
    readable = [
        p for p in paths if may_be_document(p) and p.isprintable() and not _NOT_OURS.search(p)
    ]
    translated = translations_among(readable, readable, source_language)
    # requirements.in.txt is not Indonesian.
    sources = {each.source for each in translated.values() if not each.source.endswith(".txt")}
    by_mask: dict[str, str] = {}
    for path in sorted(set(readable) - translated.keys() - followed.keys()):
        with suppress(InputError):
            mask = mask_for(path, source_language)
            is_named = mask.language_of(path)
            if not (is_named or path in sources or _ONLY_STRINGS.search(path) or is_prose(path)):
                continue
            # Qt's files share their suffix with TypeScript.
            is_code = path.endswith(".ts") and b"<TS" not in read(path)[:1000]
            if not is_code and (is_named or mask.pattern not in by_mask):
                by_mask[mask.pattern] = path
    found = [(path, mask) for mask, path in by_mask.items() if mask not in followed.values()]
    return sorted(found, key=lambda each: (is_prose(each[0]), each[0]))[:MOST]


def is_prose(path: str) -> bool:
    return bool(_DOCS.search(path))
