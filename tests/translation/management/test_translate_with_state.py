import io

import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def translate(monkeypatch, tmp_path):
    def run(lines, *flags):
        (tmp_path / "drafts").write_text("\n".join(lines.values()), encoding="utf-8")
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
        arguments = ["--from", "en", "--to", "de", "--candidates", tmp_path / "drafts", *flags]
        call_command("translate", *arguments, stdout=(output := io.StringIO()))
        return output.getvalue().splitlines()

    return run


def test_stated_facts_hold_for_every_line(translate):
    lines = {"Ask your doctor.": "Fragen Sie Ihren Arzt.", "It rains.": "Es regnet."}
    flags = ["--state", "address=familiar", "--state", "gender=female"]
    assert translate(lines, *flags) == ["Frage deine Ärztin.", "Es regnet."]


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        (["address=polite"], "address=formal|familiar"),
        (["mood"], "'mood' is not a fact"),
        (["gender=male", "gender=female"], "both male and female"),
    ],
)
def test_a_fact_that_cannot_be_stated_is_refused(translate, facts, cause):
    with pytest.raises(CommandError) as refusal:
        translate({"Hello.": "Hallo."}, *(f"--state={each}" for each in facts))
    assert cause in str(refusal.value)


def test_a_line_tells_the_gender_in_the_next_only_in_running_text(translate):
    lines = {"She trained in Lyon.": "Sie lernte in Lyon.", "The surgeon came.": "Der Chirurg kam."}
    assert translate(lines)[1] == "Der Chirurg kam."
    assert translate(lines, "--running-text")[1] == "Die Chirurgin kam."
    assert translate(lines, "--running-text", "--state=gender=male")[1] == "Die Chirurgin kam."
