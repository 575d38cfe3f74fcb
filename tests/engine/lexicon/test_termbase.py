import pytest

from engine.lexicon.term_usage import term_faults, term_spans
from engine.lexicon.termbase import Concept, Term, Termbase


def concept(english, german, *others):
    return Concept(english, "", (Term(english, "en"), Term(german, "de"), *others))


TERMBASE = Termbase(
    [
        concept("life", "Leben"),
        concept("live", "wohnen"),
        concept("bank", "Bank"),
        concept("print", "Druck"),
        concept("IT", "EDV"),
        concept("power", "Leistung"),
        concept("power supply", "Netzteil", Term("PSU", "en", "forbidden")),
        concept("e-mail", "E-Mail"),
        concept(
            "ticket", "Fahrkarte", Term("Karte", "de", "forbidden"), Term("Ticket", "de", "allowed")
        ),
        concept("map", "Plan", Term("Stadtplan", "de", "forbidden")),
    ]
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Nine lives", [("lives", "life", "live")]),
        ("She lived", [("lived", "live")]),
        ("R&amp;D <g1>power supplies</g1>", [("power supplies", "power supply")]),
        ("a power-supply, two PSUs", [("power-supply", "power supply"), ("PSUs", "power supply")]),
        ("emails, e-mails", [("emails", "e-mail"), ("e-mails", "e-mail")]),
        ("banking printer", []),
        ("it is IT", [("IT", "IT")]),
    ],
)
def test_source_terms_are_found_in_any_form(text, expected):
    places = TERMBASE.places(text, "en")
    assert [(text[p.start : p.end], *(c.id for c in p.concepts)) for p in places] == expected


def test_an_inflected_phrase_is_found_in_another_source_language():
    termbase = Termbase([Concept("town", "", (Term("staré město", "cs"),))])
    assert [place[:2] for place in termbase.places("Do starého města", "cs")] == [(3, 16)]


@pytest.mark.parametrize(
    ("term", "language", "text", "expected"),
    [
        ("Schalter", "de", "an den Schaltern schalten", ["Schaltern"]),
        (
            "Schalter",
            "de",
            "Fahrkartenschalter, Schalterhalle",
            ["Fahrkartenschalter", "Schalterhalle"],
        ),
        ("Schule", "de", "Schulbus, Schulter", ["Schulbus"]),
        ("Bank", "de", "Bankett", []),
        ("plate-forme", "fr", "plateformes et plates-formes", ["plateformes", "plates-formes"]),
        ("plateforme", "fr", "la plate-forme", ["plate-forme"]),
        ("salle d'attente", "fr", "les <g1>salles d’attente</g1>", ["salles d’attente"]),
        ("port", "fr", "passeport", []),
        ("jízdní řád", "cs", "v jízdním řádu", ["jízdním řádu"]),
        ("zorglub", "cs", "se zorglubem", ["zorglubem"]),
        ("", "fr", "rien", []),
    ],
)
def test_a_target_uses_a_term_in_any_form(term, language, text, expected):
    assert [text[start:end] for start, end in term_spans(Term(term, language), text)] == expected


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("two tickets", "zwei Fahrkarten", []),
        ("two tickets", "zwei Tickets", []),
        ("two tickets", "zwei Scheine", [("missing", None)]),
        ("two tickets", "zwei Karten", [("forbidden", (5, 11))]),
        ("a map", "ein Stadtplan", [("forbidden", (4, 13))]),
        ("two cards", "zwei Karten", []),
    ],
)
def test_faults(source, target, expected):
    faults = term_faults(TERMBASE, source, target, "en", "de")
    assert [(fault.kind, fault.span) for fault in faults] == expected
