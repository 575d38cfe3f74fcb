"""A document in which a sense and the form of address recur, and steps to decide them."""

from tests.station import WINDOWS, run_jobs, target_of
from translation.models import Decision
from translation.models.question import SharedVariable
from translation.permissions import project_access
from translation.services.decisions import questions
from translation.services.files import documents
from translation.services.revising import editing

ASK = "If you need help, please ask at the window."
BUY = "You can buy your ticket at the kiosk."
LEAFLET = f"{WINDOWS}\n{ASK}\n{BUY}\n"
TICKET, WALL = "ticket-window", "window-in-wall"
WINDOW, ADDRESS = "sense:window", "fact:address"


def add_leaflet(project, user, name="leaflet.txt", text=LEAFLET):
    document = documents.add_document(project, name, text.encode(), user)
    run_jobs()
    return document


def answer(document, user, topic, value, scope="document", position=None):
    variables = SharedVariable.objects.filter(document=document, topic=topic).order_by(
        "target__position"
    )
    shared = variables.filter(target__position=position)[0] if position else variables[0]
    question = f"{shared.target.segment_id}:{shared.name}"
    return questions.answer(document, user, question, value, scope)


def confirm(document, language, user, text, position=1):
    target = target_of(document, language, position)
    return editing.save_text(target, user, text, target.version, confirm=True)


def latest(user):
    return Decision.objects.filter(author=user, stated=True, withdrawn_at=None).last()


def access_of(user, document):
    return project_access(user, document.project_id)


def texts(document, language):
    """Once the workers are done."""
    run_jobs()
    targets = document.targets.filter(language=language).order_by("position")
    return list(targets.values_list("text", flat=True))


def shows(document, language, word):
    return [word in text for text in texts(document, language)]
