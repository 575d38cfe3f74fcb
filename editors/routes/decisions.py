"""Questions, decisions and conflicts."""

from django.urls import URLPattern, path

from editors.views import decisions, questions

site: list[URLPattern] = []
project: list[URLPattern] = [
    path("decisions/", decisions.of_project, name="decisions"),
    path("decisions/<int:decision>/undo/", decisions.undo, name="undo-decision"),
    path("decisions/<int:decision>/scope/", decisions.rescope, name="scope-decision"),
    path("decisions/<int:decision>/settle/", decisions.settle, name="settle-conflict"),
]
document: list[URLPattern] = [
    path("questions/", questions.page, name="questions"),
    path("questions/answer/", questions.answer, name="answer-question"),
    path("questions/object/", questions.object_to, name="object-to-question"),
    path("questions/withdraw/", questions.withdraw_objection, name="withdraw-objection"),
    path("questions/ask-again/", questions.ask_again, name="ask-again"),
    path("decisions/", decisions.of_document, name="document-decisions"),
]
target: list[URLPattern] = [path("decisions/", decisions.panel, name="target-decisions")]
