"""What a user would miss if it were lost, read from the database as JSON values."""

from django.apps import apps

from translation.models import Decision, Revision, Target, Term
from translation.models.comment import Comment
from translation.models.memory import MemoryUnit

# Django's and allauth's own, which Manyways leaves empty.
UNUSED = {"auth_group", "auth_group_permissions"}
UNUSED |= {"translation_user_groups", "translation_user_user_permissions"}
UNUSED |= {"account_emailaddress", "account_emailconfirmation"}
UNUSED |= {"socialaccount_socialapp", "socialaccount_socialtoken"}
# A curve lasts only while its job runs. The encoder's row is a pretrained model's, and it is large.
EXCUSED = {"translation_tuningcurve", "translation_pretrainedencoder"}


def empty_tables(counts):
    return {table for table, rows in counts.items() if not rows} - UNUSED - EXCUSED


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
