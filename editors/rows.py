"""One segment of the workbench as HTML, the same in a page, an update and the answer to a save."""

from django.template.loader import render_to_string

from editors.markup import render_choices
from translation.models import Project, Target


def render_row(target: Target, project: Project) -> str:
    choices = target.reading["choices"] if target.reading else []
    context = {
        "target": target,
        "source_language": project.source_language,
        "text": render_choices(target.text, target.codes, choices),
    }
    return render_to_string("workbench/_row.html", context)
