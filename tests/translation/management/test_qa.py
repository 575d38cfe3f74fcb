import json

import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def qa(tmp_path, capsys):
    (tmp_path / "en.json").write_text('{"dose": "Take 1.5 mg.", "hi": "Hello {name}", "x": "Go"}')

    def run(*flags, **targets):
        lines = (json.dumps({"id": key, "target": text}) for key, text in targets.items())
        (tmp_path / "targets").write_text("\n".join(lines))
        files = tmp_path / "en.json", tmp_path / "targets"
        call_command("qa", *files, "--from=en", "--to=fr", *flags)
        return capsys.readouterr().out.splitlines()

    return run


def test_a_right_translation_prints_nothing(qa):
    assert qa(dose="Prenez 1,5 mg.", hi="Bonjour <x1/>") == []


def test_warnings_are_printed_and_fail_only_if_asked(qa):
    said = "The source's 1.5 is missing; the translation has 15."
    assert qa(dose="Prenez 15 mg.") == [f"dose: warning: {said} [numbers]"]
    assert json.loads(*qa("--json", dose="Prenez 15 mg."))["message"] == said
    with pytest.raises(CommandError, match="1 finding"):
        qa("--strict", dose="Prenez 15 mg.")


def test_errors_are_printed_and_fail(qa, capsys):
    with pytest.raises(CommandError, match="2 errors"):
        qa(hi="Bonjour <x2/>")
    assert capsys.readouterr().out.splitlines() == [
        "hi: error: The code 2 is not in the source. [codes]",
        "hi: error: The code {name} is missing. [codes]",
    ]


def test_an_unknown_id_is_named(qa):
    with pytest.raises(CommandError, match="no segment 'bye'"):
        qa(bye="Salut")
