import pytest

from translation.formats.language_labels import closest, closest_pair, language_of


@pytest.mark.parametrize(
    ("label", "language"),
    [
        (" FR_ca ", "fr-CA"),
        ("deu", "de"),
        ("es-419", "es-419"),
        ("Čeština", "cs"),
        ("allemand", "de"),
        ("French (Canada)", "fr-CA"),
        ("English (en-GB)", "en-GB"),
        ("Chinese (Traditional)", "zh-Hant"),
        ("Target (fr)", "fr"),
        ("de_term", "de"),
        ("fr note", None),
        ("Notes", None),
        ("", None),
    ],
)
def test_headings(label, language):
    assert language_of(label) == language


@pytest.mark.parametrize(
    ("wanted", "available", "chosen"),
    [
        ("fr-CA", ["fr", "fr-CA"], "fr-CA"),
        ("fr-BE", ["fr-CA", "fr"], "fr"),
        ("fr", ["fr-CA", "fr-FR"], "fr-FR"),
        ("zh-Hant", ["zh-CN", "zh-TW"], "zh-TW"),
        ("zh-TW", ["zh-CN"], None),
        ("sr-Latn", ["sr"], "sr"),
        ("fr", ["de"], None),
    ],
)
def test_the_closest_variety(wanted, available, chosen):
    assert closest(wanted, available) == chosen


def test_a_text_is_never_paired_with_itself():
    assert closest_pair("en", "en-GB", ["en-GB", "en-US"]) == ("en-US", "en-GB")
    assert closest_pair("en-US", "en-GB", ["en-US"]) is None
