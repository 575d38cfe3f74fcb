"""Whether a project has anything to make drafts with."""

from translation.models import Project


def languages_without_drafts(project: Project) -> list[str]:
    """Returns the languages that have neither a model, a grammar nor an engine."""
    if not project.languages_without_model:
        return []
    served = set(project.grammars.filter(is_on=True).values_list("language", flat=True))
    served.update(*project.engine_uses.values_list("languages", flat=True))
    return [language for language in project.languages_without_model if language not in served]
