from pathlib import Path

import pytest
from babel.numbers import format_decimal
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


@pytest.mark.parametrize(
    ("language", "source", "target"),
    [
        ("ja", "What?!", "何！？"),
        ("ja", "Is it late?", "遅いですか。"),
        ("ja", "Open...", "開く(_O)…"),
        ("zh-Hant", "Wait…", "請稍候……"),
        ("am", "Is it late?", "መሽቷል፧"),
        ("am", "It is late.", "መሽቷል።"),
        ("hy", "Is it late?", "Ո՞ւշ է։"),
        ("my", "Is it late?", "နောက်ကျပြီလား။"),
        ("hi", "It is late.", "देर हो गई ।"),
        ("es", "What?!", "¿¡Qué!?"),
        ("fr-CA", "Is it late? Yes: very.", "Est-il tard? Oui\xa0: très."),
        ("fr-CH", "Name: none", "Nom: aucun"),
        ("ru", "It opened in 2020", "Открыт в 2020 г."),
        ("tr", "A file cannot be called “.”", "“.” adlı bir dosya oluşturulamaz"),
        ("ja", "1 March 2027", "2027年3月1日"),
        ("ja", "1 March 2027", "令和9年3月1日"),
        ("ko", "Dec 24, at 3 pm", "12월 24일 오후 3시"),
        ("vi", "1 March 2027", "ngày 1 tháng 3 năm 2027"),
        ("th", "1 March 2027", "1 มีนาคม 2570"),
        ("de", "March 1, 2027", "01.03.2027"),
        ("de", "On May 3", "Am 3.5."),
        ("fi", "2027-03-01", "1. maaliskuuta 2027"),
        ("fr", "March 1st at 3:30 p.m.", "Le 1er mars à 15 h 30"),
        ("de", "At 3:30 PM", "Um 15.30 Uhr"),
        ("fr", "The 19th century", "Le XIXe siècle"),
        ("fr", "In the 1990s", "Dans les années 90"),
        ("ja", "1.5 million people", "150万人"),
        ("ja", "150 million people", "1億5000万人"),
        ("hi", "1,500,000 people", "15 लाख लोग"),
        ("hi", "1,500,000 people", "15,00,000 लोग"),
        ("es", "2 billion people", "2000 millones de personas"),
        ("de", "2 to 3 billion people", "2 bis 3 Mrd. Menschen"),
        ("es-MX", "1,500.5 metres", "1,500.5 metros"),
        ("de-CH", "1,500.5 metres", "1’500.5 Meter"),
        ("ar", "1,500.5 metres", "١٬٥٠٠٫٥ متر"),
        ("de", "Version 1.5 or 2.0.1", "Version 1.5 oder 2.0.1"),
        ("de", "Only 1.50 euros", "Nur 1,5 Euro"),
        ("fr", "Call 0123-456789", "Appelez le 01 23 45 67 89"),
        ("pl", "With 40 trains", "Z czterdziestoma pociągami"),
        ("zh", "Wait 25 days", "等待二十五天"),
        ("de", "Twenty-five square metres", "25 m²"),
        ("de", "At -5 degrees", "Bei minus 5 Grad"),
        ("vi", "It is always late", "Nó luôn luôn muộn"),
        ("sw", "Go slowly", "Nenda pole pole"),
        ("id", "The children", "Anak anak"),
    ],
)
def test_each_scripts_and_regions_own_way_raises_nothing(language, source, target):
    assert faults(source, target, language) == []


@pytest.mark.parametrize(
    ("language", "source", "target", "said"),
    [
        ("fr", "Take 1.5 mg", "Prenez 15 mg", "1.5 is missing; the translation has 15"),
        ("fr", "Take 15 mg", "Prenez 1,5 mg", "15 is missing"),
        ("fr", "Take 1.5 mg", "Prenez 5,1 mg", "1.5 is missing"),
        ("de", "Take 0.05 mg", "Nimm 0,5 mg", "0.05 is missing"),
        ("de", "Pay 1,500 euros", "Zahle 1,500 Euro", "In German, 1,500 is another value"),
        ("de", "Pay 12,345.67 euros", "Zahle 1.234.567 Euro", "12,345.67 is missing"),
        ("ar", "Take 1.5 mg", "خذ ١٥ ملغ", "1.5 is missing"),
        ("de", "2 billion people", "2 Billionen Menschen", "2 billion"),
        ("ja", "1.5 million people", "15万人", "1.5 million is missing"),
        ("fr", "5 million people", "5 personnes", "5 million is missing"),
        ("ja", "1 March 2027", "2027年4月1日", "The number 4"),
        ("ja", "1 March 2027", "2027年1月3日", "date is 1 March"),
        ("fr", "1 March 2027", "1 avril 2027", "the translation has 1 avril"),
        ("de", "1 March 2027", "03.01.2027", "date is 1 March"),
        ("de", "At 3:30", "Um 3:45", "3:30 is missing"),
        ("de", "At -5 degrees", "Bei 5 Grad", "minus sign"),
        ("ja", "Is it late?", "遅いです。", "ends with a question mark"),
        ("am", "Is it late?", "መሽቷል።", "ends with a question mark"),
        ("fr-CA", "Name: none", "Nom: aucun", "missing before"),
    ],
)
def test_a_changed_value_is_warned_of(language, source, target, said):
    (fault,) = faults(source, target, language)
    assert said in fault["message"]


@given(
    st.decimals(0, 10**9, places=2),
    st.sampled_from(["fr", "de", "de-CH", "es", "es-MX", "pt-PT", "hi", "ar-EG", "fa", "my", "ru"]),
)
def test_a_number_as_cldr_writes_it_is_quiet_and_ten_times_it_is_not(number, language):
    def warnings(value):
        locale = language.replace("-", "_")
        written = format_decimal(value, locale=locale, numbering_system="default")
        return faults(f"{format_decimal(number, locale='en')} kg", f"{written} kg", language)

    assert warnings(number) == []
    assert len(warnings(number * 10 + 100)) == 1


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
@given(*[st.text(st.characters() | st.sampled_from(" .,:/-?1²٣万%{}"), max_size=30)] * 2)
def test_any_text_can_be_checked(source, target):
    found = faults(escape(source), escape(target))
    assert len({fault["key"] for fault in found}) == len(found)


@pytest.mark.skipif(not HELP.is_dir(), reason="needs ../shared/data/libreoffice-help")
@pytest.mark.parametrize("language", ["fr", "de", "es", "cs"])
def test_few_reference_translations_raise_a_warning(language):
    sides = [escape((HELP / f"dev.{x}").read_text("utf-8")).splitlines() for x in ("en", language)]
    warned = sum(bool(faults(*pair, language)) for pair in zip(*sides, strict=True))
    assert warned / len(sides[0]) < 0.05


@pytest.mark.parametrize(
    ("language", "term", "text"),
    [
        ("en", "kettle", "Fill the _kettle"),
        ("en", "kettle", "Ket_tle"),
        ("ko", "주전자", "주전자에서는 물이 끓는다"),
        ("ko", "Kettle", "Kettle을 채우세요"),
        ("ja", "ケトル", "USBケトルを満たす"),
        ("ar", "غلاية", "املأ الماء بالغلاية"),
        ("ar", "غلاية", "املأ غلايتك"),
        ("he", "קומקום", "והקומקום מלא"),
        ("tr", "Kettle", "Kettle'ı doldurun"),
    ],
)
def test_a_term_is_found_with_a_mark_or_particle_joined_to_it(language, term, text):
    termbase = Termbase([Concept("k", "", (Term(term, language), Term("bouilloire", "fr")))])

    def checks(*case):
        return [fault["check"] for fault in find_faults(Case(*case, termbase=termbase))]

    assert checks(text, "Le pot", language, "fr") == ["terms"]
    assert checks("La bouilloire", text, "fr", language) == []


def test_a_name_in_code_or_another_word_is_not_the_term():
    assert faults("The ticket_id or a ticket-in", "Le numéro", termbase=TERMBASE) == []
