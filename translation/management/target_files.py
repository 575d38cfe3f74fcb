"""The file of JSON lines that `merge` takes its targets from."""

import json
from pathlib import Path

from engine.errors import InputError
from engine.text.codes import CODE
from translation.formats.decoding import decode_text
from translation.formats.documents import Segment, State, Target
from translation.formats.files import InputFile


def read_targets(path: Path) -> tuple[dict[str, Target], list[Segment]]:
    """The targets by id, and the segments of the lines that give their source."""
    data = InputFile.at(path).read()
    text = decode_text(data, path.name) if data.strip() else ""
    targets: dict[str, Target] = {}
    sources = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            segment, target = _parse(line, f"Line {number} of {path.name}")
            if target.text and targets.setdefault(segment.id, target) != target:
                raise InputError(f"{path.name} has two targets for segment {segment.id!r}.")
            sources += [segment] if segment.source else []
    return targets, sources


def _parse(line: str, place: str) -> tuple[Segment, Target]:
    try:
        fields = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{place} is not JSON.") from error
    match fields:
        case {"id": str() | int() as segment_id, "target": str() | None as text}:
            state = fields.get("state")
            if state not in (None, *State):
                raise InputError(f"{place} has a state other than {', '.join(State)}.")
            # A target that was filled in below `extract --details` still says "new".
            given = State(state) if state not in (None, State.NEW) else None
            return _segment(str(segment_id), fields), Target(text or "", given)
    raise InputError(f'{place} needs an "id" and a "target" that is text.')


def _segment(segment_id: str, fields: dict[str, object]) -> Segment:
    source, codes = fields.get("source"), fields.get("codes")
    labels = codes.items() if isinstance(codes, dict) else ()
    known = {tag: str(markup) for tag, markup in labels if CODE.fullmatch(tag)}
    return Segment(segment_id, source if isinstance(source, str) else "", codes=known)
