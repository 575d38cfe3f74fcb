"""Revising segments."""

from django.urls import URLPattern, path

from editors.views import (
    batches,
    comments,
    context,
    panel,
    project_workbench,
    segments,
    suggestions,
    updates,
    workbench,
)

site: list[URLPattern] = [path("inbox/", comments.inbox, name="inbox")]
project: list[URLPattern] = [
    path("revise/<str:language>/", project_workbench.page, name="project-workbench"),
    path("revise/<str:language>/rows/", project_workbench.rows, name="project-workbench-rows"),
    path("revise/<str:language>/updates/", project_workbench.updates, name="project-updates"),
]
document: list[URLPattern] = [
    path("revise/<str:language>/", workbench.page, name="workbench"),
    path("revise/<str:language>/rows/", workbench.rows, name="workbench-rows"),
    path("revise/<str:language>/updates/", updates.updates, name="workbench-updates"),
    path("revise/<str:language>/socket/", updates.socket, name="workbench-socket"),
    path("revise/<str:language>/search/", panel.search, name="workbench-search"),
    path("revise/<str:language>/paragraphs/", context.paragraphs, name="workbench-paragraphs"),
    path("revise/<str:language>/confirm/", batches.confirm, name="workbench-confirm"),
    path("revise/<str:language>/preview/", batches.preview, name="workbench-preview"),
    path("revise/<str:language>/replace/", batches.replace, name="workbench-replace"),
]
target: list[URLPattern] = [
    path("", panel.details, name="target"),
    path("links/", panel.links, name="word-links"),
    path("save/", segments.save, name="save"),
    path("options/", suggestions.options, name="options"),
    path("options/lexicon/", suggestions.lexicon_options, name="lexicon-options"),
    path("options/model/", suggestions.model_options, name="model-options"),
    path("pick/", segments.pick, name="pick"),
    path("complete/", suggestions.complete, name="complete"),
    path("complete/model/", suggestions.complete_by_model, name="complete-by-model"),
    path("restore/", segments.restore, name="restore"),
    path("set-aside/", segments.set_aside, name="set-aside"),
    path("dismiss/", segments.dismiss, name="dismiss"),
    path("take-back/", segments.take_back, name="take-back"),
    path("follow-again/", segments.follow_again, name="follow-again"),
    path("send-back/", segments.send_back, name="send-back"),
    path("term/", segments.add_term, name="target-term"),
    path("keep-term/", segments.keep_term, name="keep-term"),
    path("decline-term/", segments.decline_term, name="decline-term"),
    path("split/", segments.split, name="target-split"),
    path("merge/", segments.merge, name="target-merge"),
    path("comment/", comments.add, name="comment"),
    path("resolve/", comments.resolve, name="resolve-comment"),
    path("read/", comments.mark_read, name="read-comments"),
]
