"""Filters that every template has."""

from django import template

from editors.markup import render_text
from translation.language_names import language_list, language_name

register = template.Library()
register.filter("language_name", language_name)
register.filter("language_list", language_list)
register.filter("coded", render_text)
