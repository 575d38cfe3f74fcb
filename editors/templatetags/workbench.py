"""Filters for the workbench's templates."""

from functools import cache

from babel import Locale, UnknownLocaleError
from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from editors.markup import render_text
from translation.models import Target
from translation.services.revising.comments import unread_count

register = template.Library()


@register.filter
@cache
def written_in(language: str) -> SafeString:
    """`lang` and `dir`. Left to the browser, Urdu that opens with a Latin word would run wrong."""
    try:
        direction: str = Locale.parse(language, sep="-").text_direction
    except (UnknownLocaleError, ValueError):
        direction = "auto"
    return format_html('lang="{}" dir="{}"', language, direction)


@register.filter
def own_text(target: Target) -> SafeString:
    return render_text(target.text, target.codes)


register.filter("unread_count", unread_count)
