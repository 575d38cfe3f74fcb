"""Which files of a repository look like sources to translate, and where their translations go."""

import re
from collections.abc import Collection
from contextlib import suppress

from engine.errors import InputError
from translation.formats.documents.layouts import mask_for
from translation.services.files.trees import may_be_document, translations_among

MOST = 300
_ONLY_STRINGS = re.compile(r"(\.(pot|resx|strings|stringsdict|ftl)|(^|/)values/strings\.xml)$")
_DOCS = re.compile(r"(^|/)(docs?/.*|README)\.mdx?$")
_NOT_OURS = re.compile(r"(^|/)(vendor|third_party|Pods|build|dist|tests?|fixtures)/")


def propose(paths: Collection[str], source_language: str) -> list[tuple[str, str]]:
    """Each source with its mask.

    A file counts if its path names the source language, or it has translations already, or its
    kind holds nothing but strings, or it is documentation. Most JSON and YAML is none of these.
    """
    readable = [
        p for p in paths if may_be_document(p) and p.isprintable() and not _NOT_OURS.search(p)
    ]
    translated = translations_among(readable, readable, source_language)
    sources, found = {each.source for each in translated.values()}, []
    for path in sorted(set(readable) - translated.keys()):
        with suppress(InputError):
            mask = mask_for(path, source_language)
            if (
                mask.language_of(path)
                or path in sources
                or _ONLY_STRINGS.search(path)
                or _DOCS.search(path)
            ):
                found.append((path, mask.pattern))
    return sorted(found, key=lambda each: bool(_DOCS.search(each[0])))[:MOST]
