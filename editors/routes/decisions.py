"""Questions, decisions and conflicts."""

from django.urls import URLPattern

site: list[URLPattern] = []
project: list[URLPattern] = []
document: list[URLPattern] = []
target: list[URLPattern] = []
