"""Outside engines and grammars."""

from django.urls import URLPattern

site: list[URLPattern] = []
project: list[URLPattern] = []
document: list[URLPattern] = []
target: list[URLPattern] = []
