from decimal import Decimal

from tests.station import target_of
from translation.models import Role
from translation.services.learning import corpora
from translation.services.managing import planning, rates
from translation.services.people import invitations
from translation.services.resources import termbase

RULES = {
    "project": ("project", "reader", None),
    "act-on-documents": ("project", None, "manager"),
    "language-advice": ("project", "reader", None),
    "segments": ("project", "reader", None),
    "plan": ("document", "manager", "manager"),
    "remove-range": ("document", None, "manager"),
    "my-work": (None, "outsider", None),
    "open-notification": ("user", "outsider", None),
    "review": ("document", "revisor", None),
    "review-sample": ("document", None, "reviewer"),
    "review-panel": ("target", "reader", None),
    "answer-review": ("target", None, "revisor"),
    "mark-error": ("target", None, "reviewer"),
    "withdraw-mark": ("target", None, "reviewer"),
    "quote": ("project", "manager", None),
    "statement": ("project", "translator", None),
    "rates": ("project", "manager", "manager"),
    "delete-rate": ("project", None, "manager"),
    "analysis": ("project", "manager", "manager"),
    "start-analysis": ("project", None, "manager"),
    "effort": ("project", "manager", None),
    "project-settings": ("project", "manager", "manager"),
    "archive-project": ("project", None, "manager"),
    "api-docs": (None, "anonymous", None),
    "system": (None, "admin", None),
    "dismiss-job": ("project", None, "admin"),
    "training-policy": ("project", None, "admin"),
    "model": ("project", "admin", None),
    "compare-model": ("project", None, "admin"),
    "add-language": ("project", None, "manager"),
    "remove-language": ("project", "manager", "manager"),
    "delete-project": ("project", "admin", "admin"),
    "restore-deleted": ("deletion", None, "manager"),
    "purge-deleted": ("deletion", None, "manager"),
    "retry-job": ("project", None, "admin"),
    "members": ("project", "reader", "manager"),
    "remove-member": ("project", None, "manager"),
    "invite": ("project", "manager", "manager"),
    "withdraw-invitation": ("project", None, "manager"),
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
    "join": (None, "anonymous", "anonymous"),
    "forgotten": (None, "anonymous", "anonymous"),
    "reset": (None, "anonymous", "anonymous"),
    "account": (None, "outsider", "outsider"),
    "revoke-token": (None, None, "outsider"),
    "set-admin": ("user", None, "admin"),
    "reset-link": ("user", None, "admin"),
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
        "invitation": invitations.invite(project, admin, Role.REVISOR)[0].pk,
        "deletion": termbase.delete_concept(termbase.add_term(project, "a", "fr", "b"), admin).pk,
        "assignment": planning.assign(project, [document], ["fr"])[0].pk,
        "rate": rates.set_rate(project, "revision", Decimal(1)).pk,
        "mark": target_of(document, "fr")
        .marks.create(reviewer=admin, category="style", severity="minor")
        .pk,
        "language": "fr",
    }
