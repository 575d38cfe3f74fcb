from tests.station import pick, target_of
from translation.models import Decision, User

RULES = {
    "decisions": ("project", "reader", None),
    "undo-decision": ("project", None, "revisor"),
    "scope-decision": ("project", None, "revisor"),
    "settle-conflict": ("project", None, "manager"),
    "questions": ("document", "reader", None),
    "answer-question": ("document", None, "reader"),
    "object-to-question": ("document", None, "reader"),
    "withdraw-objection": ("document", None, "reader"),
    "ask-again": ("document", None, "reader"),
    "document-decisions": ("document", "reader", None),
    "target-decisions": ("target", "reader", None),
}


def ids(document, admin):
    pick(target_of(document, "fr"), User.objects.get(username="revisor-fr"), "guichets")
    return {"decision": Decision.objects.get(value="ticket-window").pk}
