import pytest

from engine.neural.faults import Fault, find_fault
from engine.neural.locales import local_date, local_numbers, local_spaces
from engine.neural.splitting import paired, sentences, shortened
from engine.text.untranslated import is_mostly_untranslated

SOURCE = "Open the window before you leave, and put the 250 keys on the table."


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Öffnen Sie das Fenster und legen Sie die 250 Schlüssel auf den Tisch.", Fault.NONE),
        (
            "Öffnen Sie das Fenster und legen Sie die 520 Schlüssel auf den Tisch.",
            Fault.SLIP,
        ),
        ("Öffnen Sie das Fenster.", Fault.CUT_SHORT),
        ("", Fault.CUT_SHORT),
        ("Ouvrez la fenêtre avant de partir et posez les 250 clés.", Fault.OTHER_LANGUAGE),
        ("Öffnen the window before you leave, and put the 250 Schlüssel.", Fault.UNTRANSLATED),
        ("Öffnen Sie das Fenster, das Fenster, das Fenster, das Fenster.", Fault.LOOP),
    ],
)
def test_faults(text, fault):
    assert find_fault(SOURCE, text, ("en", "de"), other_languages=["fr"]) == fault


def test_a_run_of_the_sources_words_is_a_fault():
    source = "He said that we all must go home now, and then he left the town for good."
    text = "Er sagte that we all must go home, und dann verließ er die Stadt für immer."
    assert find_fault(source, text, ("en", "de")) == Fault.PARTLY_UNTRANSLATED


def test_words_that_the_dictionary_lacks_do_not_make_another_language():
    source, text = "It is on view through Sunday.", "Elle est en vue jusqu'au dimanche du mois."
    assert not find_fault(source, text, ("en", "fr"), other_languages=["de"])


@pytest.mark.parametrize(
    ("language", "wanted"),
    [("fr", "Note~: à 9:30, prêt~?!"), ("fr-CA", "Note~: à 9:30, prêt?!"), ("de", None)],
)
def test_french_marks_follow_a_no_break_space(language, wanted):
    text = given = "Note : à 9:30, prêt?!"
    for start, end, space in local_spaces(text, language):
        text = text[:start] + space + text[end:]
    assert text.replace("\xa0", "~") == (wanted or given)


@pytest.mark.parametrize(
    ("source", "text", "language", "wanted"),
    [
        ("Close the door and wait.", "Close the door and wait.", "de", True),
        ("Close the door and wait.", "Close the door and wait.", "en-GB", False),
        ("New York Stock Exchange", "New York Stock Exchange", "de", False),
        ("svc.add(key, item_one)", "svc.add(key, item_one)", "de", False),
        ("a simple table format", "un format de table simple", "fr", False),
        ("", "", "de", False),
    ],
)
def test_untranslated_text(source, text, language, wanted):
    assert is_mostly_untranslated(source, text, "en", language) == wanted


@pytest.mark.parametrize(
    ("source", "text", "language", "wanted"),
    [
        ("It weighs 12.5 kg.", "Es wiegt 12.5 kg.", "de", "Es wiegt 12,5 kg."),
        ("It costs EUR 1,234.50.", "EUR 1,234.50", "de", "EUR 1.234,50"),
        ("It costs 1,234.50.", "1,234.50", "fr", "1\u202f234,50"),
        ("It weighs 12.5 kg.", "12,5 kg", "es-MX", "12.5 kg"),
        ("12.5", "12.5", "de", "12,5"),
        ("Use version 2.1 now.", "Version 2,1", "de", "Version 2.1"),
        ("Install Python 3.11 first.", "Python 3.11", "de", "Python 3.11"),
        ("2.1 Safety", "2.1 Sicherheit", "de", "2.1 Sicherheit"),
        ("Go to 10.0.0.1 at 9.30 am.", "10.0.0.1 um 9.30", "de", "10.0.0.1 um 9.30"),
        ("Type =ROUND(1.5;2.5)", "=ROUND(1.5;2.5)", "de", "=ROUND(1.5;2.5)"),
    ],
)
def test_quantities_are_localised_and_labels_are_not(source, text, language, wanted):
    for start, end, number in local_numbers(source, text, "en", language):
        text = text[:start] + number + text[end:]
    assert text == wanted


@pytest.mark.parametrize(
    ("text", "source", "target", "wanted"),
    [
        ("3/15/2024", "en", "de", "15.03.2024"),
        ("15/3/2024", "en", "fr", "15/03/2024"),
        ("3/4/2024", "en-US", "de", "04.03.2024"),
        ("3/4/2024", "en-GB", "de", "03.04.2024"),
        ("3/4/2024", "en", "de", "3/4/2024"),
        ("24.12.2024", "de", "en-US", "12/24/2024"),
        ("31/31/2024", "en", "de", "31/31/2024"),
    ],
)
def test_dates_in_figures(text, source, target, wanted):
    assert local_date(text, source, target) == wanted


def cut(text, spans):
    return [text[start:end] for start, end in spans]


def test_a_quotation_is_cut_into_its_sentences():
    text = "“We leave now. Shaw is there,” he said."
    assert cut(text, sentences(text, "en")) == ["“We leave now.", "Shaw is there,” he said."]


def test_lines_and_list_marks_lie_outside_sentences():
    text = "1. Open it & wait. Then go\n• Close it\tNow"
    assert cut(text, sentences(text, "en")) == ["Open it & wait.", "Then go", "Close it", "Now"]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("one two, three; four five six", ["one two, three;", "four five six"]),
        ("one two three four five six", ["one two three", "four five six"]),
        ("x" * 30, ["x" * 15] * 2),
    ],
)
def test_a_long_sentence_is_cut_at_the_best_place(text, parts):
    assert cut(text, shortened(text, (0, len(text)), lambda part: len(part) < 20)) == parts


def test_sentences_that_a_translation_joins_are_paired_together():
    ours, theirs = [(0, 10), (11, 20), (21, 60)], [(0, 24), (25, 70)]
    assert paired(ours, theirs) == [((0, 20), (0, 24)), ((21, 60), (25, 70))]
