"""What a user would miss if it were lost, read from the database as JSON values."""

from django.apps import apps

from translation.models import Decision, Revision, Target, Term
from translation.models.comment import Comment
from translation.models.memory import MemoryUnit


def row_counts():
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model._default_manager.count() for model in models}


def work():
    return {
        "targets": _rows(Target, "segment__source", "language", "text", "state"),
        "revisions": _rows(Revision, "target", "text", "cause", "author__username"),
        "decisions": _rows(Decision, "variable", "value", "scope", "stated", "author__username"),
        "comments": _rows(Comment, "segment", "text", "author__username"),
        "memory": _rows(MemoryUnit, "source", "language", "target"),
        "terms": _rows(Term, "concept__key", "language", "text", "status"),
    }


def _rows(model, *fields):
    return [list(row) for row in model.objects.order_by("pk").values_list(*fields)]
