from tests.station import run_jobs
from translation.services.files import documents
from translation.services.revising import editing


def drafted(project, user, text, name="text.txt"):
    document = documents.add_document(project, name, text.encode(), user)
    run_jobs()
    return document


def drafts(document, language):
    targets = document.targets.filter(language=language).order_by("position")
    return [target.text for target in targets]


def options(target):
    """Each option's text, and where it came from."""
    target.refresh_from_db()
    choices = target.reading["choices"]
    return {each["text"]: each["origins"] for choice in choices for each in choice["options"]}


def confirm(target, user, text):
    target.refresh_from_db()
    editing.save_text(target, user, text, target.version, confirm=True)
    run_jobs()
