"""Training a project's next model, and choosing the one that it uses."""

from django.db import transaction

from engine import origins
from engine.errors import InputError
from translation.language_names import language_list, language_name
from translation.models import Job, JobKind, ModelVersion, Project
from translation.models.attachment import ResourceKind
from translation.models.engine import KeptWords
from translation.models.neural import Generation
from translation.models.project import Promotion
from translation.services.learning import comparison, lead
from translation.services.learning.training_data import NOTHING, Recipe, trainable_languages
from translation.services.learning.training_run import TrainingRun
from translation.services.learning.trial_drafts import has_neural_model
from translation.services.resources.attached import users_of
from translation.services.resources.neural import neural_use, neural_uses, tuned_version
from translation.services.system import audit, jobs
from translation.services.system.consent import require_consent
from translation.services.targets import want_new_drafts


@transaction.atomic
def start_training(project: Project, recipe: Recipe | None = None) -> Job:
    recipe = recipe or Recipe()
    project.lock()
    if project.jobs.filter(kind=JobKind.TRAIN, state__in=Job.OPEN).exists():
        raise InputError("A model is already being trained for this project.")
    if not trainable_languages(project, recipe):
        raise InputError(NOTHING)
    return jobs.enqueue(project, recipe)


def run_training(job: Job) -> None:
    """Trains, stores and scores a model, and only then promotes it if the recipe says so."""
    version = ModelVersion.objects.filter(job=job).first() or TrainingRun(job).train()
    job.refresh_from_db()  # another model may have been promoted meanwhile
    project, rival_id = job.project, job.project.model_id
    is_better = comparison.compare(job, version).is_better
    with transaction.atomic():
        jobs.report(job, 1.0, "Finishing")
        project.lock()
        promotion = Recipe.of(job).promotion
        is_needed = project.model is None and not any(
            has_neural_model(project, language) for language in version.languages
        )
        won = promotion == Promotion.BETTER and is_better and project.model_id == rival_id
        if won or is_needed or promotion == Promotion.ALWAYS:
            activate(project, version)


@transaction.atomic
def activate(project: Project, version: ModelVersion, agreed_to: str | None = None) -> None:
    """Promotes or rolls back. Only untouched drafts are made again.

    A language that the model lacks keeps the model that it has. See `require_consent`.
    """
    if version.project.source_language != project.source_language:
        raise InputError(f"{version} translates from another language.")
    project.lock()
    kept = {
        language: earlier
        for language, earlier in project.models_by_language.items()
        if language in project.target_languages and language not in version.languages
    }
    consequences = (
        f"It has no {language_name(language)}, which will go on being drafted by “{earlier}”."
        for language, earlier in sorted(kept.items())
    )
    require_consent(" ".join(consequences), agreed_to)
    _switch(project, version, kept)
    lead.measure_again(project, version.languages)
    audit.record(project, f"Put {version} into use.")
    for follower in (
        users_of(project, ResourceKind.MODEL) if version.project_id == project.pk else ()
    ):
        activate(follower, version)


@transaction.atomic
def roll_back_to_stock(project: Project, agreed_to: str | None = None) -> None:
    """Puts no trained model into use, so that the neural models draft as they were installed."""
    project.lock()
    if project.model is None:
        return
    followers = users_of(project, ResourceKind.MODEL).filter(model__project=project)
    consequences = [f"“{each}” takes its model from here, and will follow." for each in followers]
    trained = [code for code in project.target_languages if code in project.models_by_language]
    if bare := [code for code in trained if not neural_use(project, code)]:
        consequences.append(f"No model will draft {language_list(bare)}.")
    require_consent(" ".join(consequences), agreed_to)
    _switch(project, None, {})
    audit.record(project, "Rolled back to the stock neural models.")
    for follower in followers:
        roll_back_to_stock(follower)


def _switch(project: Project, version: ModelVersion | None, kept: dict[str, ModelVersion]) -> None:
    before = {use: tuned_version(project, use) for use in neural_uses(project)}
    project.model = version
    project.kept_models = {language: earlier.pk for language, earlier in kept.items()}
    project.save(update_fields=["model", "kept_models"])
    want_new_drafts(project)
    for use, earlier in before.items():
        if (tuned := tuned_version(project, use)) != earlier:
            # Another neural model inherits neither the failure nor the record of the last.
            project.neural_uses.filter(pk=use.pk).update(run_error="")
            record = KeptWords.objects.filter(project=project, language=use.language)
            record.filter(origin=origins.NEURAL).delete()
            # What the last one generated stays, so that rolling back costs no run.
            generated = Generation.objects.filter(use=use, version__isnull=False)
            generated.exclude(version__in=[each for each in (earlier, tuned) if each]).delete()
