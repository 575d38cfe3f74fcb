"""Setting up outside engines, and switching them on for projects."""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import Max

from engine.errors import InputError
from engine.text.codes import escape, plain
from translation.engines.interface import Engine, LanguagePair
from translation.engines.registry import KINDS, build_engine
from translation.engines.running import try_out
from translation.language_names import language_list
from translation.models import Project
from translation.models.engine import EngineUse, KeptWords, OutsideEngine
from translation.services.drafts import engine_backlog
from translation.services.system import audit
from translation.services.system.secrets import sealed, unsealed
from translation.services.targets import want_new_drafts

# An option shows its origin by name, so these would be mistaken for Manyways' own proposers.
TAKEN_NAMES = {
    *("dictionary", "example", "file", "grammar", "memory"),
    *("model", "neural", "source", "termbase"),
}

Settings = Mapping[str, str]


def client_for(engine: OutsideEngine) -> Engine:
    return build_engine(engine.kind, engine.settings | {"key": unsealed(engine.encrypted_key)})


@transaction.atomic
def save_engine(engine: OutsideEngine, name: str, given: Settings) -> OutsideEngine:
    """Stores a new or changed engine. What it had failed on is tried again."""
    _check_name(engine, name)
    values, renamed = dict(_client_with(engine, given).values), engine.name != name
    if engine.pk and renamed:
        KeptWords.objects.filter(origin=engine.name).update(origin=name)
    key = values.pop("key", "")
    engine.name, engine.settings = name, values
    engine.encrypted_key = sealed(key)
    engine.save()
    for use in engine.uses.all():
        if renamed:
            want_new_drafts(use.project)
        engine_backlog.retry(use)
    audit.record(None, f"Saved the settings of the engine {engine}.")
    return engine


def try_engine(engine: OutsideEngine, given: Settings, source: str, target: str, text: str) -> str:
    """Translates plain text under settings that need not be stored yet."""
    return plain(try_out(_client_with(engine, given), source, target, escape(text)))


@transaction.atomic
def delete_engine(engine: OutsideEngine) -> None:
    """Deletes an engine and all that it answered."""
    for use in engine.uses.all():
        want_new_drafts(use.project)
    KeptWords.objects.filter(origin=engine.name).delete()
    engine.delete()
    audit.record(None, f"Removed the engine {engine}.")


def unsupported(project: Project, engine: OutsideEngine, languages: Sequence[str]) -> list[str]:
    """Returns the languages that a local engine lacks. A service is not called for this."""
    if not (languages and KINDS[engine.kind].is_local):
        return []
    client, source = client_for(engine), project.source_language
    return [
        language for language in languages if not client.supports(LanguagePair(source, language))
    ]


@transaction.atomic
def switch_engine(project: Project, engine: OutsideEngine, languages: Sequence[str]) -> None:
    """Switches it on for these languages, and off for the others."""
    want_new_drafts(project)  # first, since an engine's job locks segments before answers too
    chosen = [language for language in project.target_languages if language in languages]
    if chosen:
        last = project.engine_uses.aggregate(last=Max("rank"))["last"] or 0
        EngineUse.objects.update_or_create(
            project=project,
            engine=engine,
            defaults={"languages": chosen},
            create_defaults={"languages": chosen, "rank": last + 1},
        )
    else:
        project.engine_uses.filter(engine=engine).delete()
    engine_backlog.call_off(project, engine, but_for=chosen)
    audit.record(
        project, f"Switched {engine} {f'on for {language_list(chosen)}' if chosen else 'off'}."
    )


@transaction.atomic
def move_up(use: EngineUse) -> None:
    want_new_drafts(use.project)
    uses = list(use.project.engine_uses.select_for_update())
    if use in uses[1:]:
        at = uses.index(use)
        uses[at - 1], uses[at] = uses[at], uses[at - 1]
        for rank, each in enumerate(uses, 1):
            each.rank = rank
        EngineUse.objects.bulk_update(uses, ["rank"])


def _check_name(engine: OutsideEngine, name: str) -> None:
    if name.casefold() in TAKEN_NAMES and name != engine.name:
        raise InputError(f"Manyways uses the name “{name}” itself; choose another.")
    if OutsideEngine.objects.filter(name__iexact=name).exclude(pk=engine.pk).exists():
        raise InputError(f"There is already an engine called “{name}”.")


def _client_with(engine: OutsideEngine, given: Settings) -> Engine:
    """Builds a client from settings that need not be stored yet.

    With no `key` given the stored one stands, but it is never sent to a new address.
    """
    if "key" in given or not engine.encrypted_key:
        return build_engine(engine.kind, given)
    client = build_engine(engine.kind, {**given, "key": unsealed(engine.encrypted_key)})
    if client.values["address"] != engine.settings["address"]:
        raise InputError("The address has changed, so enter the key again.")
    return client
