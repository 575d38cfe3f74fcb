import json

import pytest
from django.core.management import CommandError, call_command

DOG, CAT = "The dog sleeps.", "The cat sleeps."


@pytest.fixture
def sync(tmp_path, capsys):
    def run(mask, to="fr", **files):
        for path, text in files.items():
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_text(text, encoding="utf-8")
        flags = "--from=en", f"--to={to}", "--grammar=builtin"
        call_command("sync", "--repository", tmp_path, "--files", mask, *flags)
        return capsys.readouterr()

    return run


def test_it_drafts_what_is_lacking_and_a_second_run_changes_nothing(sync, tmp_path):
    source, french = json.dumps({"dog": DOG, "cat": CAT}), '{"dog": "Dodo !", "old": "Vieux"}'
    said = sync("locales/*.json", "fr,de", **{"locales/en.json": source, "locales/fr.json": french})
    assert said.out == "locales/fr.json: 1 drafted\nlocales/de.json: 2 drafted\n"
    written = {path.stem: path.read_text() for path in tmp_path.glob("locales/*")}
    assert json.loads(written["fr"]) == {"dog": "Dodo !", "cat": "Le chat dort.", "old": "Vieux"}
    assert json.loads(written["de"])["dog"] == "Der Hund schläft."
    assert sync("locales/*.json", "fr,de").out == ""
    assert {path.stem: path.read_text() for path in tmp_path.glob("locales/*")} == written


@pytest.mark.parametrize(
    ("mask", "source", "text", "target"),
    [
        (
            "res/values-*/s.xml",
            "res/values/s.xml",
            '<resources><string name="a">%s</string></resources>',
            "res/values-fr-rCA/s.xml",
        ),
        ("*.lproj/a.strings", "Base.lproj/a.strings", '"a" = "%s";', "fr-CA.lproj/a.strings"),
        ("a_*.properties", "a.properties", "a=%s", "a_fr_CA.properties"),
        ("po/*.po", "po/app.pot", 'msgid "%s"\nmsgstr ""\n', "po/fr_CA.po"),
        ("*/a.md", "en-US/a.md", "# %s\n", "fr-CA/a.md"),
        (
            "a.xcstrings",
            "a.xcstrings",
            '{"sourceLanguage": "en", "strings": {"%s": {}}}',
            "a.xcstrings",
        ),
    ],
)
def test_each_platforms_files_are_found_and_named(sync, tmp_path, mask, source, text, target):
    assert sync(mask, "fr-CA", **{source: text % DOG}).out == f"{target}: 1 drafted\n"
    assert "Le chien dort." in (tmp_path / target).read_text()
    assert sync(mask, "fr-CA").out == ""


def test_one_catalogue_gets_every_language(sync, tmp_path):
    done = {"stringUnit": {"state": "translated", "value": "Miau"}}
    new = {"stringUnit": {"state": "new", "value": CAT}}
    strings = {f"{DOG} %@": {}, CAT: {"localizations": {"de": done, "fr": new}}}
    catalogue = json.dumps({"sourceLanguage": "en", "strings": strings}, indent=2)
    sync("a.xcstrings", "fr,de", **{"a.xcstrings": catalogue})
    written = json.loads((tmp_path / "a.xcstrings").read_text())["strings"].values()
    assert [
        {code: each["stringUnit"]["value"] for code, each in string["localizations"].items()}
        for string in written
    ] == [
        {"de": "Der Hund schläft. %@", "fr": "Le chien dort. %@"},
        {"de": "Miau", "fr": "Le chat dort."},
    ]


def test_a_draft_that_is_too_long_is_named_and_left_out(sync, tmp_path):
    said = sync("*.yml", **{"en.yml": f"a: {DOG} # max length: 5\nb: {CAT}\n"})
    assert "fr.yml: a is left untranslated. 14 characters" in said.err
    assert (tmp_path / "fr.yml").read_text() == "b: Le chat dort.\n"


@pytest.mark.parametrize(
    ("mask", "cause"),
    [
        ("none/*.json", "no source file for none/"),
        ("../*.json", "inside the tree"),
        ("en.json", r"needs one \*"),
        ("*.json", "Cannot update fr.json: fr.json is not valid JSON"),
    ],
)
def test_what_cannot_work_is_refused_and_nothing_is_written(sync, tmp_path, mask, cause):
    with pytest.raises(CommandError, match=cause):
        sync(mask, **{"en.json": json.dumps({"a": DOG}), "fr.json": "{"})
    assert (tmp_path / "fr.json").read_text() == "{"


def test_a_link_cannot_lead_out_of_the_tree(sync, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "file"
    (tmp_path / "fr.json").symlink_to(outside)
    with pytest.raises(CommandError, match="leads out"):
        sync("*.json", **{"en.json": json.dumps({"a": DOG})})
    assert not outside.exists()
