"""Whether a project has anything to make drafts with, and what to do if it has not."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from engine.neural.catalogue import Route, routes
from translation.models import Project
from translation.models.neural import PretrainedModel
from translation.services.resources.neural import neural_uses


class Offer(NamedTuple):
    """The best pretrained model for a language, as far as is known without the network."""

    language: str
    route: Route | None
    megabytes: int  # of what is not installed yet


@dataclass(frozen=True)
class Lack:
    """The languages that have nothing to draft with, by the one step that would help each."""

    offers: list[Offer]  # download a model
    not_downloaded: list[str]  # upload one
    errors: list[str]  # why
    without_open_model: list[str]  # set up an engine

    @property
    def languages(self) -> list[str]:
        return [
            *(each.language for each in self.offers),
            *self.not_downloaded,
            *self.without_open_model,
        ]


def offers_for(source: str, targets: Iterable[str]) -> list[Offer]:
    best = {target: next(iter(routes(source, target)), None) for target in targets}
    hub_models = PretrainedModel.objects.filter(from_hub=True)
    installed = set(hub_models.values_list("name", flat=True)) if best else set()
    return [
        Offer(
            target,
            route,
            sum(m.megabytes for m in route.models if m.name not in installed) if route else 0,
        )
        for target, route in best.items()
    ]


def languages_without_drafts(project: Project) -> list[str]:
    """Returns the languages that have no model of either kind, no grammar and no engine.

    One whose neural model is on its way is not among them.
    """
    served = {use.language for use in neural_uses(project) if use.model or use.is_installing}
    if served.issuperset(project.languages_without_model):
        return []
    served.update(project.grammars.filter(is_on=True).values_list("language", flat=True))
    served.update(*project.engine_uses.values_list("languages", flat=True))
    return [language for language in project.languages_without_model if language not in served]


def lack_in(project: Project, language: str = "") -> Lack | None:
    """In one language, or in all."""
    lacking = [code for code in languages_without_drafts(project) if language in ("", code)]
    if not lacking:
        return None
    errors = {use.language: use.install_error for use in neural_uses(project)}
    offers = offers_for(project.source_language, lacking)
    failed = [each.language for each in offers if each.route and errors.get(each.language)]
    return Lack(
        offers=[each for each in offers if each.route and each.language not in failed],
        not_downloaded=failed,
        errors=list(dict.fromkeys(errors[code] for code in failed)),
        without_open_model=[each.language for each in offers if not each.route],
    )
