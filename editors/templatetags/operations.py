"""`{% own_operations project %}`: the user's long exports and deletions, and what came of them."""

from typing import Any

from django import template

from translation.models import Project

register = template.Library()

# These show what an operation changes, and have no form that a refresh would empty.
_LISTINGS = ("projects", "project", "document-changes")


@register.inclusion_tag("operations/_list.html", takes_context=True)
def own_operations(context: template.RequestContext, project: Project | None) -> dict[str, Any]:
    """Without a project, those whose project has been deleted."""
    request: Any = context.request
    own = request.user.operations.filter(project=project, by_script=False).select_related("job")
    return {
        "operations": own if project else own.filter(file=""),
        "page": request.get_full_path(),
        "refresh": request.resolver_match.url_name in _LISTINGS,
    }
