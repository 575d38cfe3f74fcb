"""A document in one language as XLIFF for a freelancer, and that file when it comes back."""

from pathlib import PurePosixPath

from engine.errors import InputError
from translation.formats import documents as formats
from translation.models import DONE, Document, State, Target, User
from translation.services.files.documents import Warn
from translation.services.files.export import STATES, Export
from translation.services.revising import editing


def hand_off(document: Document, language: str) -> Export:
    segments = map(_as_segment, _targets(document, language).values())
    data = formats.write_handoff(
        segments, document.name, document.project.source_language, language
    )
    return Export(f"{PurePosixPath(document.name).stem}.{language}.handoff.xlf", data)


def take_back(
    document: Document, language: str, name: str, data: bytes, user: User, warn: Warn
) -> int:
    """Saves what the freelancer changed as the user's own work. Returns how many segments."""
    targets = _targets(document, language)
    segments = [_as_segment(target) for target in targets.values()]
    returned = formats.read_handoff(data, name, segments, language)
    skipped, taken = dict(returned.skipped), 0
    for key, found in returned.targets.items():
        if _is_news(targets[key], found):
            try:
                _save(targets[key], found, user, warn)
                taken += 1
            except (InputError, editing.SavedMeanwhile) as error:
                skipped[key] = str(error)
    for key, reason in skipped.items():
        which = f"Segment {targets[key].position}" if key in targets else f"Unit {key} of {name}"
        warn(f"{which} was left out. {reason}")
    return taken


def _targets(document: Document, language: str) -> dict[str, Target]:
    targets = document.targets.filter(language=language).select_related("segment").defer("reading")
    return {str(target.segment_id): target for target in targets.order_by("position")}


def _as_segment(target: Target) -> formats.Segment:
    segment = target.segment
    return formats.Segment(
        id=str(segment.pk),  # unlike its id in the file, this outlives a new version
        source=segment.source,
        target=target.text,
        state=STATES[target.state],
        codes=target.codes,
        context=segment.context,
        notes=tuple(segment.notes),
        max_length=segment.max_length,
        candidates=tuple(formats.Candidate(*candidate) for candidate in target.candidates),
        plural=target.plural,
    )


def _is_news(target: Target, found: formats.Target) -> bool:
    """What comes back as it went out must not undo the work done here since."""
    if found.text == target.text:
        return found.state != formats.State.DRAFT and target.state not in DONE
    earlier = target.revisions.filter(text=found.text).values_list("state", flat=True)
    return found.state not in {STATES[state] for state in earlier}


def _save(target: Target, found: formats.Target, user: User, warn: Warn) -> None:
    if target.state == State.APPROVED:
        raise InputError("It has been approved here.")
    finished = found.state != formats.State.DRAFT
    try:
        editing.save_text(target, user, found.text, target.version, confirm=finished)
    except InputError as error:
        editing.save_text(target, user, found.text, target.version)
        warn(f"Segment {target.position} was saved, but not confirmed. {error}")
