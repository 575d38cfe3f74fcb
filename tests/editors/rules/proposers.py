from translation.models.engine import OutsideEngine
from translation.models.neural import PretrainedModel
from translation.services.drafts import engines
from translation.services.resources import grammars

RULES = {
    "engines": (None, "admin", None),
    "new-engine": (None, "admin", "admin"),
    "engine": ("site", "admin", "admin"),
    "delete-engine": ("site", None, "admin"),
    "shipped-grammar": (None, "outsider", None),
    "neural-models": (None, "admin", "admin"),
    "remove-neural-model": (None, None, "admin"),
    "neural-offers": (None, "admin", None),
    "encoder": (None, "admin", None),
    "install-encoder": (None, None, "admin"),
    "cancel-encoder": (None, None, "admin"),
    "remove-encoder": (None, None, "admin"),
    "download-neural-models": ("project", None, "admin"),
    "cancel-neural-download": ("project", None, "admin"),
    "choose-neural-model": ("project", None, "admin"),
    "retry-neural-model": ("project", None, "admin"),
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
    model = PretrainedModel.objects.create(
        from_hub=True, folder="pretrained/gone", files=["model.bin"], size=1
    )
    return {
        "pretrained_model": model.pk,
        "site": engine.pk,
        "engine": engine.pk,
        "kind": "apertium",
        "grammar": grammar.pk,
        "name": "en-fr",
    }
