"""Revising segments."""

from django.urls import URLPattern, path

from editors.views import segments, workbench

site: list[URLPattern] = []
project: list[URLPattern] = []
document: list[URLPattern] = [
    path("revise/<str:language>/", workbench.page, name="workbench"),
    path("revise/<str:language>/rows/", workbench.rows, name="workbench-rows"),
    path("revise/<str:language>/updates/", workbench.updates, name="workbench-updates"),
]
target: list[URLPattern] = [
    path("", segments.details, name="target"),
    path("save/", segments.save, name="save"),
    path("options/", segments.options, name="options"),
    path("pick/", segments.pick, name="pick"),
    path("complete/", segments.complete, name="complete"),
]
