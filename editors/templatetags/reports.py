"""Filters for reports, scores and the API's reference."""

from decimal import Decimal

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from rapidfuzz.distance import Indel

from engine.text.codes import plain
from translation.models import ModelVersion, Project

register = template.Library()


@register.filter
def duration(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.0f} s" if seconds else "–"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes} min" if hours else f"{minutes} min"


@register.filter
def price(per_word: Decimal) -> str:
    """With two places, and more only where they count."""
    whole, _, places = f"{per_word:,f}".partition(".")
    return f"{whole}.{places.rstrip('0'):0<2}"


@register.filter
def interval(ends: tuple[float, float]) -> str:
    return f"{ends[0]:+.1f} to {ends[1]:+.1f}"


@register.filter
def model_name(version: ModelVersion | None, project: Project) -> str:
    return version.name_in(project) if version else "the stock model"


@register.filter
def unlike(coded: str, reference: str) -> SafeString:
    """The text, with the words marked that the reference does not have there."""
    words = plain(coded).split()
    runs = [
        (block.tag, " ".join(words[block.src_start : block.src_end]))
        for block in Indel.opcodes(words, plain(reference).split())
        if block.tag != "insert"
    ]
    marked = (run if tag == "equal" else format_html("<mark>{}</mark>", run) for tag, run in runs)
    return format_html_join(" ", "{}", ((run,) for run in marked))


@register.filter
def backticks(text: str) -> SafeString:
    parts = (
        format_html("<code>{}</code>", part) if index % 2 else part
        for index, part in enumerate(text.split("`"))
    )
    return format_html_join("", "{}", ((part,) for part in parts))
