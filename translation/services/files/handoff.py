"""A document in one language as XLIFF for a freelancer, and that file when it comes back.

Each segment is compared three ways: as it went out, as it came back, and as it stands here.
"""

from pathlib import PurePosixPath

from engine.errors import InputError
from engine.text.codes import plain
from translation import parsing, permissions
from translation.formats import documents as formats
from translation.formats.documents.handoff import Sent, handoff_language
from translation.language_names import language_name
from translation.models import DONE, Cause, Document, State, Target, User
from translation.services.files.documents import Warn
from translation.services.files.export import STATES, Export
from translation.services.revising import comments, editing, repeats
from translation.services.revising.text_rules import clean_text
from translation.services.system import job_progress

_QUOTED = 80  # characters of each side of a clash


def hand_off(document: Document, language: str) -> Export:
    segments = map(_as_segment, _targets(document, language).values())
    data = formats.write_handoff(
        segments, document.name, document.project.source_language, language
    )
    return Export(f"{PurePosixPath(document.name).stem}.{language}.handoff.xlf", data)


def language_of(document: Document, name: str, data: bytes, user: User) -> str:
    """Returns the language that a returned file is in, which the user must be revising."""
    access = permissions.project_access(user, document.project_id)
    language = parsing.run(name, handoff_language, data, name, access.project.target_languages)
    if language is None and len(access.languages) > 1:
        raise InputError(f"{name} no longer says its language. Set its target-language.")
    if not access.can_revise(language := language or access.first_language):
        raise InputError(f"{name} is in {language_name(language)}, which you do not revise here.")
    return language


def take_back(
    document: Document, language: str, name: str, data: bytes, user: User, warn: Warn
) -> int:
    """Saves what the freelancer changed as the user's own work. Returns how many segments.

    Where both sides have changed a segment, the text here stays, and the clash is reported.
    """
    own = handoff_language(data, name, document.project.target_languages)
    if own and own != language:
        raise InputError(f"{name} is a translation into {own}, not {language}.")
    targets = _targets(document, language)
    segments = [_as_segment(target) for target in targets.values()]
    returned = parsing.run(name, formats.read_handoff, data, name, segments, language)
    skipped, taken = dict(returned.skipped), 0
    for key, found in job_progress.each(list(returned.targets.items()), "Segments"):
        try:
            taken += _take(targets[key], found, returned.sent.get(key), name, user, warn)
        except InputError as error:
            skipped[key] = str(error)
    for key, reason in skipped.items():
        which = f"Segment {targets[key].position}" if key in targets else f"Unit {key} of {name}"
        warn(f"{which} was left out. {reason}")
        if key in returned.unusable:
            editing.set_aside(targets[key], user, returned.unusable[key])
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
        notes=(*segment.notes, *filter(None, [target.sent_back])),
        max_length=segment.max_length,
        candidates=tuple(formats.Candidate(*candidate) for candidate in target.candidates),
        plural=target.plural,
    )


def _take(
    target: Target, found: formats.Target, sent: Sent | None, name: str, user: User, warn: Warn
) -> bool:
    """Saves one returned segment, or reports its clash. Returns whether it was saved."""
    text = clean_text(target, found.text)
    sent = sent or _guess_sent(target, text)
    if sent.has_text(text) and (sent.was_finished or found.state == formats.State.DRAFT):
        return False
    if text == target.text and target.sent_back:
        raise InputError(f"Its text is the same. {target.sent_back}")
    if text == target.text and (target.state in DONE or found.state == formats.State.DRAFT):
        return False
    if text != target.text and target.state == State.APPROVED:
        editing.set_aside(target, user, text)
        raise InputError("It has been approved here.")
    if text == target.text or not _has_changed_here(target, sent):
        try:
            _save(target, found, user, warn)
            return True
        except editing.SavedMeanwhile as conflict:
            target = conflict.target
    _note_clash(target, text, name, user, warn)
    return False


def _guess_sent(target: Target, returned: str) -> Sent:
    """For a file that does not say what went out: a text that the target once had, or its last."""
    held = target.revisions.exclude(cause=Cause.SET_ASIDE).filter(text=returned).first()
    text, state = (held.text, held.state) if held else (target.text, target.state)
    return Sent.of(text, STATES[state])


def _has_changed_here(target: Target, sent: Sent) -> bool:
    """Whether a person has rewritten or finished the target since it went out."""
    if target.is_untouched or repeats.is_filled_in(target):
        return False
    return not sent.has_text(target.text) or (target.state in DONE and not sent.was_finished)


def _save(target: Target, found: formats.Target, user: User, warn: Warn) -> None:
    finished = found.state != formats.State.DRAFT
    try:
        editing.save_text(target, user, found.text, target.version, confirm=finished)
    except InputError as error:
        editing.save_text(target, user, found.text, target.version)
        warn(f"Segment {target.position} was saved, but not confirmed. {error}")


def _note_clash(target: Target, text: str, name: str, user: User, warn: Warn) -> None:
    """Keeps the returned text in the history, and leaves a comment that leads to it."""
    editing.set_aside(target, user, text)
    ours, theirs = _quoted(target.text), _quoted(text)
    note = f"The hand-off {name} came back with {theirs}. That text is in the history."
    if not comments.comments_on(target).filter(text=note).exists():
        comments.add_comment(target, user, note)
    warn(
        f"Segment {target.position} clashes: it was changed both here and in the file. It keeps "
        f"{ours}; the file's {theirs} is in its history."
    )


def _quoted(coded: str) -> str:
    words = " ".join(plain(coded).split())
    return f"“{words[:_QUOTED]}…”" if len(words) > _QUOTED else f"“{words}”"
