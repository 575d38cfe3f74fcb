"""A made-up language pair: the target puts adjectives after nouns, agrees in gender, and ends
with the verb."""

import random
from functools import cache

from engine.learning.training import train_models
from engine.selection.selection import Selection
from engine.translator import Translator

NOUNS = {
    "cat": ("miro", "o"),
    "dog": ("baku", "o"),
    "horse": ("tovu", "o"),
    "king": ("rezo", "o"),
    "bird": ("pila", "a"),
    "fish": ("nuva", "a"),
    "goat": ("zeka", "a"),
    "queen": ("soma", "a"),
}
ADJECTIVES = {"red": "kul", "big": "mang", "old": "ves", "small": "tip", "quick": "zur"}
VERBS = {"sees": "vidit", "hears": "audit", "bites": "mordit", "follows": "sekit"}


def phrase(noun, adjective=None):
    word, gender = NOUNS[noun]
    if adjective is None:
        return f"the {noun}", f"l{gender} {word}"
    return f"the {adjective} {noun}", f"l{gender} {word} {ADJECTIVES[adjective]}{gender}"


def pairs(count, seed=0):
    chance, made = random.Random(seed), {}
    while len(made) < count:
        subject, thing = (
            phrase(chance.choice(list(NOUNS)), chance.choice([None, *ADJECTIVES])) for _ in "so"
        )
        verb, times = chance.choice(list(VERBS)), chance.choice([None, None, chance.randint(2, 99)])
        source = f"{subject[0]} {verb} {thing[0]}" + (f" {times} times" if times else "")
        target = f"{subject[1]} {thing[1]} {VERBS[verb]}" + (f" {times} foj" if times else "")
        made[f"{source.capitalize()}."] = f"{target.capitalize()}."
    return list(made.items())


def learn(corpus, dev=(), languages=("qaa", "qab")):
    source, target = languages
    return next(train_models(source, {target: list(corpus)}, {target: list(dev)}))


@cache
def toy_model():
    return learn(pairs(400))[0]


def select(text, model=None, **options):
    model = model or toy_model()
    languages = model.source_language, model.target_language
    return Selection(Translator(*languages, model=model, **options).chart(text))
