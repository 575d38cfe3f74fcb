"""The constructions of the shipped grammars. The expected sentences are model-written."""

import pytest

from engine.grammar import statements as s
from engine.grammar.loading import builtin_grammar, builtin_pairs
from engine.grammar.reader import with_used
from tests.engine.grammar.helpers import builtin, texts

DIVERGENCES = [
    ("I like Mary", "es", "Mary me gusta"),
    ("We like the books", "es", "Los libros nos gustan"),
    ("The girl does not like the dogs", "es", "A la chica no le gustan los perros"),
    ("John usually goes home", "es", "John suele ir a casa"),
    ("The girls usually read a book", "es", "Las chicas suelen leer un libro"),
    ("I like eating", "de", "Ich esse gern"),
    ("She likes reading the newspaper", "de", "Sie liest die Zeitung gern"),
    ("The children like to swim", "de", "Die Kinder schwimmen gern"),
    ("We do not like to sing", "de", "Wir singen nicht gern"),
    ("John entered the house", "es", "John entró en la casa"),
    ("The women enter a church", "es", "Las mujeres entran en una iglesia"),
    ("I stabbed John", "es", "Le di puñaladas a John"),
    ("Bill kicked the doctors", "es", "Bill les dio patadas a los médicos"),
    ("I am hungry", "de", "Ich habe Hunger"),
    ("The horses were thirsty", "de", "Die Pferde hatten Durst"),
    ("John broke into the room", "es", "John forzó la entrada al cuarto"),
    ("They break into the house", "es", "Fuerzan la entrada a la casa"),
]
CLAUSES = {
    "The woman has written a long letter.": [
        "La femme a écrit une longue lettre.",
        "Die Frau hat einen langen Brief geschrieben.",
        "La mujer ha escrito una carta larga.",
        "Žena psala dlouhý dopis.",
    ],
    "The doctors helped five poor children.": [
        "Les médecins ont aidé cinq enfants pauvres.",
        "Die Ärzte halfen fünf armen Kindern.",
        "Los médicos ayudaron a cinco niños pobres.",
        "Lékaři pomáhali pěti chudým dětem.",
    ],
    "My mother and her sister were happy.": [
        "Ma mère et sa sœur étaient heureuses.",
        "Meine Mutter und ihre Schwester waren glücklich.",
        "Mi madre y su hermana eran felices.",
        "Má matka a její sestra byly šťastné.",
    ],
    "A small dog does not sleep under the table.": [
        "Un petit chien ne dort pas sous la table.",
        "Ein kleiner Hund schläft nicht unter dem Tisch.",
        "Un perro pequeño no duerme debajo de la mesa.",
        "Malý pes nespí pod stolem.",
    ],
    "The students must buy 12 heavier books.": [
        "Les étudiants doivent acheter 12 livres plus lourds.",
        "Die Studenten müssen 12 schwerere Bücher kaufen.",
        "Los estudiantes deben comprar 12 libros más pesados.",
        "Studenti musí kupovat 12 těžších knih.",
    ],
}
FROM_GERMAN = [
    ("Ich lese gerne", "I like to read"),
    ("Ich lese täglich", "I read daily"),
    ("Er schwimmt gern", "He likes to swim"),
    ("Die Kinder trinken gerne Milch", "The children like to drink milk"),
    ("Meine Schwester sang oft", "My sister sang often"),
    ("Der Mann isst einen Apfel", "The man eats an apple"),
    ("Das Buch gefällt mir", "I like the book"),
    ("Wir haben Hunger", "We are hungry"),
]


@pytest.mark.parametrize(("source", "language", "expected"), DIVERGENCES)
def test_divergences_with_these_words_and_others(source, language, expected):
    assert texts(builtin(source, language))[0] == expected


@pytest.mark.parametrize("source", CLAUSES)
def test_agreement_and_case(source):
    assert [texts(builtin(source, each))[0] for each in ("fr", "de", "es", "cs")] == CLAUSES[source]


@pytest.mark.parametrize(("source", "expected"), FROM_GERMAN)
def test_german_has_one_translation(source, expected):
    assert texts(builtin(source, "en", "de")) == [expected]


@pytest.mark.parametrize(("source", "target"), builtin_pairs())
def test_the_open_classes_are_translated(source, target):
    statements = with_used(builtin_grammar(source, target).statements)
    listed = {
        (each.symbol.category, lemma)
        for each in s.of_kind(statements, s.Words)
        for lemma in each.lemmas
        if each.symbol.category in ("N", "V", "Adj", "Adv")
    }
    translated = {
        (each.source.category, pair.source)
        for each in s.of_kind(statements, s.Translations)
        for pair in each.pairs
    }
    assert len(listed) > 200
    assert listed - translated == ({("V", "become")} if target == "cs" else set())
