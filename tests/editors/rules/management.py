from tests.station import target_of
from translation.services import corpora

RULES = {
    "project": ("project", "reader", None),
    "add-language": ("project", None, "manager"),
    "retry-job": ("project", None, "admin"),
    "members": ("project", "reader", "admin"),
    "remove-member": ("project", None, "admin"),
    "training": ("project", "admin", "admin"),
    "start-training": ("project", None, "admin"),
    "training-progress": ("project", "admin", None),
    "cancel-training": ("project", None, "admin"),
    "use-model": ("project", None, "admin"),
    "delete-corpus": ("project", None, "admin"),
    "projects": (None, "outsider", None),
    "login": (None, "anonymous", "anonymous"),
    "logout": (None, None, "outsider"),
    "password": (None, "outsider", "outsider"),
    "users": (None, "admin", "admin"),
    "set-active": ("user", None, "admin"),
    "new-project": (None, "admin", "admin"),
}


def ids(document, admin):
    project = document.project
    return {
        "project": project.pk,
        "document": document.pk,
        "target": target_of(document, "fr").pk,
        "user": project.memberships.first().user_id,
        "job": project.jobs.first().pk,
        "membership": project.memberships.first().pk,
        "model": project.model_id,
        "corpus": corpora.add_corpus(project, "Words", "fr", [("Yes", "Oui")]).pk,
        "language": "fr",
    }
