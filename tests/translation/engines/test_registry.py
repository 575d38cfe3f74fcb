import pytest

from engine.errors import InputError
from translation.engines.registry import KINDS, build_engine


def test_the_registry_tells_a_form_what_is_secret():
    secrets = {
        kind: [s.name for s in engine.settings if s.secret] for kind, engine in KINDS.items()
    }
    with_key = {kind: ["key"] for kind in ("chat", "libretranslate", "deepl")}
    assert secrets == with_key | {"ctranslate2": [], "apertium": []}


@pytest.mark.parametrize(
    ("kind", "settings", "message"),
    [
        ("babelfish", {}, "no kind of engine"),
        ("deepl", {}, "“Key” must be filled in"),
        ("deepl", {"key": "hush\nhush"}, "“Key” must hold only"),
        ("deepl", {"key": "k", "formality": "hush"}, "one of default, formal, familiar"),
        ("apertium", {"timeout": "0"}, "from 1 to 600"),
        ("libretranslate", {"address": "http://localhost/?key=hush"}, "question mark"),
        ("chat", {"address": "http://169.254.1.2", "model": "m"}, "link-local"),
    ],
)
def test_bad_settings_are_named_but_not_repeated(kind, settings, message):
    with pytest.raises(InputError, match=message) as caught:
        build_engine(kind, settings)
    assert "hush" not in str(caught.value)
