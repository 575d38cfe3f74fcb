"""Getting a neural model for a project's languages. Nothing is downloaded until it is asked for."""

import time
from collections.abc import Sequence

from django.db import transaction

from engine import origins
from engine.errors import InputError
from engine.neural.errors import ModelError
from engine.neural.store import Progress
from translation.language_names import language_list, language_name
from translation.models import Job, Project
from translation.models.engine import KeptWords
from translation.models.neural import NeuralUse, PretrainedModel
from translation.services.resources import pretrained
from translation.services.resources.neural import neural_uses
from translation.services.system import audit, jobs
from translation.services.system.job_arguments import InstallModels, MeasureLead
from translation.services.targets import want_new_drafts

REPORT_EVERY = 0.3  # seconds
_DOWNLOADING = 0.95  # of a language's progress; converting is the rest


@transaction.atomic
def request_models(project: Project, languages: Sequence[str], name: str = "") -> Job:
    """Queues the download of the best model for each language, or of the one that is named.

    A model that a language has already goes on drafting until the new one is there.
    """
    project.lock()
    chosen = _checked(project, languages)
    if busy := [
        u.language for u in neural_uses(project) if u.is_installing and u.language in chosen
    ]:
        raise InputError(f"A model for {language_list(busy)} is already being installed.")
    job = jobs.enqueue(project, InstallModels(languages=chosen, name=name.strip()))
    for language in chosen:
        NeuralUse.objects.update_or_create(
            project=project, language=language, defaults={"job": job, "install_error": ""}
        )
    return job


def run_install(job: Job) -> None:
    """A language's drafts start as soon as its model is there. One that fails holds up no other."""
    wanted, project = InstallModels.of(job), job.project
    for number, language in enumerate(wanted.languages):
        use = project.neural_uses.filter(language=language, job=job)
        if not use.exists():
            continue  # done before a worker was lost, or given another model meanwhile
        subject = wanted.name or f"the model for {language_name(language)}"
        jobs.report(job, number / len(wanted.languages), f"Looking for {subject}")
        progress = download_reporter(job, subject, number, len(wanted.languages))
        try:
            if wanted.name:
                use_model(project, language, pretrained.install_named(wanted.name, progress))
            else:
                route = pretrained.install_best(project.source_language, language, progress)
                _assign(project, language, *route)
        except ModelError as error:
            use.update(job=None, install_error=str(error))


def use_model(project: Project, language: str, model: PretrainedModel) -> list[str]:
    """Has an installed model draft a language, and returns all that it now drafts.

    It also takes those of its own languages for which the project could download none.
    """
    source = project.source_language
    if not pretrained.translates(model, source, language):
        raise ModelError(
            f"{model} does not translate {language_name(source)} into {language_name(language)}."
        )
    failed = [use.language for use in neural_uses(project) if use.install_error and not use.model]
    others = [each for each in failed if pretrained.names_pair(model, source, each)]
    served = _checked(project, [language, *others])
    for each in served:
        _assign(project, each, [model], "")
    audit.record(project, f"Put {model} into use for {language_name(language)}.")
    return served


@transaction.atomic
def switch_off(project: Project, language: str) -> None:
    """The model stays installed. Untouched drafts are made again without it."""
    want_new_drafts(project)
    project.neural_uses.filter(language=language).delete()
    audit.record(project, f"Switched the neural model off for {language_name(language)}.")


def try_again(use: NeuralUse) -> None:
    """After a failure to run. A model of the hub whose files have gone is fetched again."""
    if all(map(pretrained.is_whole, use.route)):
        with transaction.atomic():
            want_new_drafts(use.project)
            NeuralUse.objects.filter(pk=use.pk).update(run_error="")
    elif all(model.from_hub for model in use.route):
        pinned = f"{use.model}@{use.model.revision}" if use.model and not use.into_english else ""
        request_models(use.project, [use.language], pinned)
    else:
        raise InputError(f"The files of {use} have gone. Upload it again.")


def download_reporter(
    job: Job, subject: str, number: int = 0, count: int = 1, share: float = _DOWNLOADING
) -> Progress:
    """Reports on one of a job's `count` parts, of which the download is that `share`."""
    due = 0.0

    def report(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due or done == total:
            due = time.monotonic() + REPORT_EVERY
            amount = f"{done / 1e6:,.0f} of {total / 1e6:,.0f} MB"
            step = f"Preparing {subject}" if done == total else f"Fetching {subject}: {amount}"
            jobs.report(job, (number + share * done / max(total, 1)) / count, step)

    return report


@transaction.atomic
def _assign(
    project: Project, language: str, route: list[PretrainedModel], passed_over: str
) -> None:
    want_new_drafts(project, language)
    use, _ = NeuralUse.objects.get_or_create(project=project, language=language)
    if use.route != route:
        use.generations.all().delete()
        KeptWords.objects.filter(project=project, language=language, origin=origins.NEURAL).delete()
    use.into_english, use.model = [None, *route][-2:]
    use.job, use.passed_over, use.install_error, use.run_error = None, passed_over, "", ""
    use.save()
    if language not in project.languages_without_model:
        jobs.enqueue(project, MeasureLead())


def _checked(project: Project, languages: Sequence[str]) -> list[str]:
    if unknown := [each for each in languages if each not in project.target_languages]:
        raise InputError(f"{project} has no target language {unknown[0]!r}.")
    if not languages:
        raise InputError("Choose at least one language.")
    return [language for language in project.target_languages if language in languages]
