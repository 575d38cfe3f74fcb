import pytest

from engine.errors import InputError
from translation.formats.documents.layouts import Mask, mask_for


@pytest.mark.parametrize(
    ("source", "language", "expected"),
    [
        ("app/res/values/strings.xml", "pt-BR", "app/res/values-pt-rBR/strings.xml"),
        ("values/strings.xml", "sr-Latn", "values-b+sr+Latn/strings.xml"),
        ("res/values-en/strings.xml", "es-419", "res/values-b+es+419/strings.xml"),
        ("App/en.lproj/Localizable.strings", "zh-Hans", "App/zh-Hans.lproj/Localizable.strings"),
        ("App/Base.lproj/Main.strings", "fr", "App/fr.lproj/Main.strings"),
        ("en.json", "pt-BR", "pt-BR.json"),
        ("en/docs/en-US/app.ftl", "fr", "en/docs/fr/app.ftl"),
        ("config/locales/devise.en.yml", "fr", "config/locales/devise.fr.yml"),
        ("_locales/en_US/messages.json", "pt-BR", "_locales/pt_BR/messages.json"),
        ("lib/l10n/app_en.arb", "pt-BR", "lib/l10n/app_pt_BR.arb"),
        ("i18n/my_en_GB.ts", "fr", "i18n/my_fr.ts"),
        ("src/messages.properties", "pt-BR", "src/messages_pt_BR.properties"),
        ("Strings.resx", "pt-BR", "Strings.pt-BR.resx"),
        ("locale/en/LC_MESSAGES/django.po", "pt-BR", "locale/pt_BR/LC_MESSAGES/django.po"),
        ("locale/app.pot", "fr", "locale/fr/LC_MESSAGES/app.po"),
        ("po/app.pot", "fr", "po/fr.po"),
        ("app.pot", "fr", "app.fr.po"),
        ("docs/garden.md", "fr", "docs/garden.fr.md"),
        ("README", "fr", "README.fr"),
    ],
)
def test_a_translation_goes_where_its_platform_expects_it(source, language, expected):
    mask = mask_for(source, "en")
    assert mask.path_for(language) == expected
    assert mask.language_of(expected) == language


def test_an_existing_file_keeps_its_spelling():
    existing = ["locales/pt.json", "locales/pt_br.json", "other/pt-BR.json"]
    assert Mask("locales/*.json").path_for("pt-BR", existing) == "locales/pt_br.json"


@pytest.mark.parametrize("folder", ["values", "values-night", "values-v21", "values-fr/old"])
def test_a_folder_that_names_no_language_is_none(folder):
    assert Mask("res/values-*/strings.xml").language_of(f"res/{folder}/strings.xml") is None


@pytest.mark.parametrize(
    "pattern",
    ["en.json", "*/*.json", "../*.json", "/etc/*", "a/.GIT/*", "a//*", "a\\*.json", "a\n*", ""],
)
def test_a_mask_is_one_path_inside_the_tree(pattern):
    with pytest.raises(InputError, match="The mask"):
        Mask(pattern)
