from translation.models.engine import OutsideEngine
from translation.services.drafts import engines
from translation.services.resources import grammars

RULES = {
    "engines": (None, "admin", None),
    "new-engine": (None, "admin", "admin"),
    "engine": ("site", "admin", "admin"),
    "delete-engine": ("site", None, "admin"),
    "shipped-grammar": (None, "outsider", None),
    "drafting": ("project", "admin", None),
    "drafting-notices": ("project", "admin", None),
    "switch-engine": ("project", None, "admin"),
    "move-engine-up": ("project", None, "admin"),
    "renew-engine": ("project", None, "admin"),
    "retry-engine": ("project", None, "translator"),
    "new-grammar": ("project", None, "admin"),
    "grammar": ("project", "admin", "admin"),
    "try-grammar": ("project", None, "admin"),
    "switch-grammar": ("project", None, "admin"),
    "delete-grammar": ("project", None, "admin"),
    "learn-grammar": ("project", "admin", "admin"),
    "cancel-learning": ("project", None, "admin"),
    "fetch-corpus": ("project", "admin", "admin"),
    "cancel-fetch": ("project", None, "admin"),
}


def ids(document, admin):
    engine = engines.save_engine(OutsideEngine(kind="apertium"), "Apertium", {})
    engines.switch_engine(document.project, engine, ["fr"])
    grammar = grammars.add_grammar(document.project, "fr")
    return {
        "site": engine.pk,
        "engine": engine.pk,
        "kind": "apertium",
        "grammar": grammar.pk,
        "name": "en-fr",
    }
