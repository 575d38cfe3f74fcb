"""What a backup holds, in words."""

from django.template.defaultfilters import filesizeformat, pluralize

from translation.backup.manifest import Manifest

_COUNTED = {
    "translation_user": "account",
    "translation_project": "project",
    "translation_document": "document",
    "translation_segment": "segment",
    "translation_decision": "decision",
    "translation_memoryunit": "memory unit",
    "translation_modelversion": "model",
    "translation_outsideengine": "outside engine",
}


def describe(manifest: Manifest) -> str:
    tables = manifest.tables
    counts = (
        _counted(tables[name].rows, noun) for name, noun in _COUNTED.items() if name in tables
    )
    stored = size_in_words(sum(member.size for member in manifest.files.values()))
    lines = [
        f"Taken:    {manifest.made_at:%Y-%m-%d %H:%M:%S %Z} by Manyways {manifest.release}",
        f"Database: {', '.join(counts)}",
        f"Files:    {len(manifest.files):,} ({stored})",
        f"Secrets:  {', '.join(manifest.secrets)}",
        *(f"Missing:  {name}" for name in manifest.missing),
    ]
    return "\n".join(f"  {line}" for line in lines)


def size_in_words(size: int) -> str:
    return filesizeformat(size).replace("\N{NO-BREAK SPACE}", " ")


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{pluralize(number)}"
