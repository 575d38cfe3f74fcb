"""Taking in a file of existing translations, such as fr.json, which is paired by key."""

from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.utils import timezone
from django.utils.text import Truncator

from engine.text.codes import plain
from engine.text.counted import counted
from translation import parsing
from translation.formats import documents as formats
from translation.formats.documents.cuts import cut
from translation.formats.documents.pairing import read_translations
from translation.models import DONE, Cause, Document, State, Target, User
from translation.services.decisions import inference
from translation.services.files.documents import Warn, read_original, read_segments, reading_of
from translation.services.files.segment_rows import BATCH, STATES, lock_document
from translation.services.resources import memory
from translation.services.revising import editing
from translation.services.system import job_progress
from translation.services.targets import locked_targets, redraft, save_targets

Offered = Mapping[str, formats.Target]  # by the key of a stored segment
_KEYS_NAMED = 5


@dataclass
class Taken:
    count: int = 0
    clashes: list[tuple[Target, str]] = field(default_factory=list)  # each with the file's text


@transaction.atomic
def add_translations(
    document: Document, language: str, name: str, data: bytes, user: User, warn: Warn
) -> int:
    """Returns how many segments changed. A text that a person wrote here stays, with a warning."""
    lock_document(document)
    wholes = whole_segments(document, language)
    paired = parsing.run(
        name, read_translations, data, name, wholes, document.project.source_language, language
    )
    for keys, fault in (
        (paired.unknown, f"that {document.name} lacks, which were left out"),
        (paired.damaged, "whose placeholders differ from the source's, which need revising"),
    ):
        if keys:
            named = ", ".join(keys[:_KEYS_NAMED]) + (", …" if keys[_KEYS_NAMED:] else "")
            warn(f"{name} has {counted(len(keys), 'string')} {fault}: {named}")
    taken = take(document, language, by_part(document, language, wholes, paired.targets), user)
    for target, text in taken.clashes:
        warn(
            f"Segment {target.position} of {document.name} keeps {quoted(target.text)}, which was "
            f"written here; {quoted(text)} from {name} is in its history."
        )
    return taken.count


def whole_segments(
    document: Document, language: str, keys: Collection[str] | None = None
) -> list[formats.Segment]:
    """The original's own segments in one language, before splits by hand: all, or some keys'."""
    stored = reading_of(document, language, keys)
    found = read_segments(document, read_original(document), language, stored, keys)
    return [each for each in found if keys is None or each.context in keys]


def by_part(
    document: Document, language: str, wholes: Sequence[formats.Segment], targets: Offered
) -> dict[str, formats.Target]:
    """Divides the translations of whole segments as revisors have divided their sources."""
    found = {}
    for whole in (whole for whole in wholes if whole.id in targets):
        text, state = targets[whole.id]
        translated = replace(whole, target=text, state=state or formats.State.TRANSLATED)
        for part in cut(translated, document.cuts.get(whole.id, ()), language):
            if part.target:
                found[part.id] = formats.Target(part.target, part.state)
    return found


def take(
    document: Document,
    language: str,
    offered: Offered,
    user: User,
    earlier: Collection[Offered] = (),
    defended: Container[str] = (),
) -> Taken:
    """Saves the offered texts, and puts the finished ones in the memory.

    They replace a person's text only if it is one that the file had `earlier`. Otherwise the two
    clash, and the offered one goes into the history. The texts under the `defended` keys count as
    a person's, though they were written elsewhere.
    """
    own = document.targets.filter(language=language).values_list("segment__key", "pk")
    if len(offered) <= BATCH:
        own = own.filter(segment__key__in=offered)
    # By segment, since a caller's transaction keeps the locks of each batch.
    ids, taken = [pk for key, pk in own.order_by("segment") if key in offered], Taken()
    for batch in job_progress.batches(ids, BATCH, "Translations"):
        with locked_targets(batch, readings=False) as targets:
            changes = []
            for target in targets:
                target.document, key = document, target.segment.key
                text, state = (
                    offered[key].text,
                    STATES[offered[key].state or formats.State.TRANSLATED],
                )
                is_ours = (target.author_id or key in defended) and not target.is_untouched
                if text == target.text and (is_ours or target.state in (state, State.APPROVED)):
                    continue
                if is_ours and not any(key in e and e[key].text == target.text for e in earlier):
                    editing.set_aside(target, user, text)
                    taken.clashes.append((target, text))
                else:
                    changes.append((target, text, state))
            _save(document, changes)
            taken.count += len(changes)
    return taken


def quoted(text: str) -> str:
    return f"“{Truncator(plain(text)).chars(80)}”"


def _save(document: Document, changes: Sequence[tuple[Target, str, State]]) -> None:
    targets, now = [target for target, _, _ in changes], timezone.now()
    were_done = [target for target in targets if target.state in DONE]
    for target, _, state in changes:
        target.reading, target.explanation, target.contradiction = None, "", ""
        target.confirmed_at = now if state in DONE else None
    save_targets(changes, Cause.IMPORTED)
    memory.remember(document.project, targets, final=DONE)
    inference.texts_changed(document.project, were_done)
    redraft(document.project, [target.pk for target in targets])
