"""The file of JSON lines that `merge` takes its targets from."""

import json
from pathlib import Path

from engine.errors import InputError
from translation.formats.decoding import decode_text
from translation.formats.documents import State, Target
from translation.formats.files import InputFile


def read_targets(path: Path) -> dict[str, Target]:
    data = InputFile.at(path).read()
    text = decode_text(data, path.name) if data.strip() else ""
    targets: dict[str, Target] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            segment_id, target = _parse(line, f"Line {number} of {path.name}")
            if target.text and targets.setdefault(segment_id, target) != target:
                raise InputError(f"{path.name} has two targets for segment {segment_id!r}.")
    return targets


def _parse(line: str, place: str) -> tuple[str, Target]:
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
            return str(segment_id), Target(text or "", given)
    raise InputError(f'{place} needs an "id" and a "target" that is text.')
