from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.lexicon.termbase import Concept, Term, Termbase
from engine.text.codes import escape
from translation.checks.case import Case
from translation.checks.registry import find_faults

HELP = Path(__file__).parents[4] / "shared/data/libreoffice-help"
TERMS = (Term("ticket", "en"), Term("billet", "fr"), Term("coupon", "fr", "forbidden"))
TERMBASE = Termbase([Concept("ticket", "", TERMS)])


def faults(source, target, language="fr", **more):
    return find_faults(Case(source, target, "en", language, **more))


@pytest.mark.parametrize(
    ("check", "language", "source", "target"),
    [
        ("empty", "fr", "Go 3 times.", " "),
        ("empty", "fr", "Press <x1/>.", "<x1/>"),
        ("codes", "fr", "Press <x1/> now.", "Appuyez."),
        ("codes", "fr", "The <g1>train</g1>.", "Le </g1>train<g1>."),
        ("codes", "fr", "The <g1>train</g1>.", "<g1>Le</g1> <g1>train</g1>."),
        ("placeholders", "fr", "Hello {user_name}", "Bonjour {nom}"),
        ("placeholders", "de", "%s of %s", "%s von allen"),
        ("numbers", "de", "Press F5.", "Drücken Sie F9."),
        ("numbers", "fr", "It costs 1,500 euros.", "Cela coûte 150 euros."),
        ("numbers", "fr", "Many trains.", "20 trains."),
        ("untranslated", "fr", "The train is late.", "The train is late."),
        ("repeated", "fr", "The train.", "Le le train."),
        ("punctuation", "fr", "Is it late?", "Il est tard."),
        ("punctuation", "es", "Is it late?", "Es tarde?"),
        ("punctuation", "de", "It is late.", "Es ist spät"),
        ("spacing", "fr", "Is it late?", "Est-il tard?"),
        ("spacing", "de", "Is it late?", "Ist es spät ?"),
        ("spacing", "de", "It is late.", "Es  ist spät."),
        ("spacing", "de", "Yes, now.", "Ja,jetzt."),
        ("spacing", "de", "Name: ", "Name:"),
    ],
)
def test_each_fault_is_found_by_its_check_alone(check, language, source, target):
    assert {fault["check"] for fault in faults(source, target, language)} == {check}


@pytest.mark.parametrize(
    ("language", "source", "target"),
    [
        ("fr", "It costs 1,500.50 euros!", "Cela coûte 1\u202f500,50 euros\u202f!"),
        ("de", "On 5/3/2020 at 3 p.m.", "Am 03.05.2020 um 15:00 Uhr"),
        ("de", "Take 2 tickets.", "Nehmen Sie zwei Karten."),
        ("de", "Those who wait.", "Die, die die Zeit haben."),
        ("de", "Trains, buses and so on", "Züge, Busse usw."),
        ("fr", "We meet.", "Nous nous voyons."),
        ("fr", "LibreOffice Calc", "LibreOffice Calc"),
        ("fr", "Save 50% soon", "Économisez 50\xa0% bientôt"),
        ("es", "Is it late?", "¿Es tarde?"),
        ("el", "Is it late?", "Είναι αργά;"),
        ("ja", "Wait 10 minutes.", "１０分待ってください。"),
        ("ur", "Is it 14 days?", "کیا یہ ۱۴ دن ہیں؟"),
        ("th", "It is late.", "สายแล้ว"),
        ("de", "%s of %s", "%2$s: %1$s"),
    ],
)
def test_a_languages_own_conventions_raise_nothing(language, source, target):
    assert faults(source, target, language) == []


def test_terms_are_found_in_any_form():
    def messages(target):
        return [f["message"] for f in faults("Two tickets.", target, termbase=TERMBASE)]

    assert messages("Deux billets.") == []
    assert messages("Deux places.") == ["The termbase has “billet” for “tickets”."]
    assert messages("Deux coupons.") == ["“coupon” is forbidden for “tickets”; use “billet”."]


def test_the_length_limit_counts_what_a_reader_sees():
    assert faults("<g1>R&amp;D</g1>", "<g1>F&amp;E</g1>", "de", max_length=3) == []
    assert faults("Go", "Allez", max_length=4)[0]["is_error"]


def test_a_plural_form_may_leave_its_number_out():
    assert faults("<x1/> file", "Un fichier")[0]["is_error"]
    assert not faults("<x1/> file", "Un fichier", is_plural=True)[0]["is_error"]


@settings(max_examples=100)
@given(*[st.text(st.characters() | st.sampled_from(" .,?1²٣%{}"), max_size=30)] * 2)
def test_any_text_can_be_checked(source, target):
    found = faults(escape(source), escape(target))
    assert len({fault["key"] for fault in found}) == len(found)


@pytest.mark.skipif(not HELP.is_dir(), reason="needs ../shared/data/libreoffice-help")
@pytest.mark.parametrize("language", ["fr", "de", "es", "cs"])
def test_few_reference_translations_raise_a_warning(language):
    sides = [escape((HELP / f"dev.{x}").read_text("utf-8")).splitlines() for x in ("en", language)]
    warned = sum(bool(faults(*pair, language)) for pair in zip(*sides, strict=True))
    assert warned / len(sides[0]) < 0.05
