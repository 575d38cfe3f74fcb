"""The small product that the tests' repository holds."""

from translation.models import Target

EN, FR = "locales/en.json", "locales/fr.json"
ENGLISH = {"open": "Open", "close": "Close", "hi": "Hello, {name}"}
FRENCH = {"close": "Fermer", "open": "Ouvrir", "obsolete": "Ancien"}


def target(key, language="fr"):
    return Target.objects.get(segment__key=key, language=language)
