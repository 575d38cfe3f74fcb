"""The preview beside the list: the document's paragraphs in the target language."""

from itertools import groupby
from typing import NamedTuple

from django.http import JsonResponse
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from editors.http import Request, number
from editors.markup import render_text
from editors.rows import Level
from translation import permissions
from translation.models import Target
from translation.services.revising import listing

REACH = 40  # segments on each side of the open one
# The look of a paragraph, by what the file's reader says of it.
LOOKS = {
    **{"h1": "title", "title": "title", "h2": "heading", "blockquote": "quotation"},
    **dict.fromkeys(["h3", "h4", "h5", "h6", "th", "dt", "summary"], "subheading"),
    **dict.fromkeys(["li", "dd"], "item"),
    **dict.fromkeys(["td", "table"], "cell"),
    **dict.fromkeys(["image", "picture", "img alt", "link title", "figcaption"], "aside"),
    **dict.fromkeys(["header", "footer", "footnote", "endnote", "comment"], "aside"),
}


class Sentence(NamedTuple):
    position: int
    html: SafeString
    is_translated: bool


def paragraphs(request: Request, pk: int, language: str) -> JsonResponse:
    """Those around the position `at`, whatever the list's filter. Untranslated text shows too."""
    access, document = permissions.document_access(request.user, pk)
    at = min(number(request.GET.get("at")), document.segment_count)
    first, level = max(1, at - REACH), Level.of(request)
    targets = listing.targets_of(document, access.find_language(language)).defer("reading")
    near = targets.filter(position__range=(first, first + 2 * REACH)).order_by("position")
    grouped = (list(group) for _, group in groupby(near, lambda t: t.segment.paragraph or t.pk))
    context = {
        "language": language,
        "source_language": access.project.source_language,
        "paragraphs": [
            (LOOKS.get(group[0].segment.context, ""), [_sentence(each, level) for each in group])
            for group in grouped
        ],
    }
    return JsonResponse({"html": render_to_string("workbench/_paragraphs.html", context)})


def _sentence(target: Target, level: Level) -> Sentence:
    text = "" if level.hides(target) else target.text
    html = render_text(text or target.segment.source, target.codes)
    return Sentence(target.position, html, bool(text))
