"""The people of a source whose gender a translation might show."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.facts import names
from engine.facts.cues import NAME, OTHER, ROLE, Cue, Cues, find_cues
from engine.languages import language_data
from engine.text.sentences import split_sentences

PREDICATE = "predicate"  # a role that is said of the subject: `Fabre was a teacher`
FURTHER = "further role"  # of the person before: `a teacher and poet`
DESCRIBED = "described"  # given to a person who is the subject of a predicate
_PRONOUNS = ("subject", "speaker")
_OF_OTHERS = {OTHER + kind for kind in (ROLE, "subject", "object", "possessive", "plural")}
_LONGEST_SUBJECT = 4  # in tokens


class Person(NamedTuple):
    name: str  # `reader`, `speaker`, the first role noun, or a name
    cues: Cues  # the person's own come first; the rest are someone else's
    sentence: int  # of the first cue

    @property
    def variable(self) -> str:
        return names.GENDER + self.name


@lru_cache(maxsize=256)
def people_in(text: str, language: str) -> list[Person]:
    """Left out are the roles of a sentence that has `he`, `she` or a title, which may tell."""
    cues = find_cues(text, language)
    telling = [
        cue for cue in cues.found if cue.kind in (ROLE, NAME, PREDICATE, FURTHER, *_PRONOUNS)
    ]
    has_roles = any(cue.kind not in _PRONOUNS for cue in telling)
    starts = [start for start, _ in split_sentences(text, language)][1:] if has_roles else []
    own: list[Cue] = []
    for number in range(len(starts) + 1):
        tokens = [at for at, s in enumerate(cues.token_starts) if bisect_right(starts, s) == number]
        is_told = has_roles and genders_of([cues.words[at] for at in tokens], language)
        here = [cue for cue in telling if bisect_right(starts, cue.start) == number]
        for cue in _by_person(here, tokens[0]) if here else ():
            is_open = not is_told or cue.person in (names.READER, names.SPEAKER)
            own.append(cue if is_open else cue._replace(kind=OTHER + ROLE))
    people = []
    for name in dict.fromkeys(cue.person for cue in own if not cue.kind.startswith(OTHER)):
        mine = [cue for cue in own if cue.person == name and not cue.kind.startswith(OTHER)]
        others = [c._replace(kind=OTHER + ROLE) for c in own if ROLE in c.kind and c not in mine]
        others += [cue for cue in cues.found if cue.kind in _OF_OTHERS]
        sentence = bisect_right(starts, mine[0].start)
        people.append(Person(name, cues._replace(found=(*mine, *others)), sentence))
    return people


def genders_of(words: Sequence[str], language: str) -> set[str]:
    """The genders that pronouns and titles among these words show."""
    lists, keys = language_data(language, "facts-source").get("lists", {}), map(str.lower, words)
    present = set(keys)
    return {each for each in names.GENDERS if not present.isdisjoint(lists.get(each, "").split())}


def _by_person(cues: Sequence[Cue], first_token: int) -> list[Cue]:
    """One sentence's cues, with all the roles of one person under one name."""
    opening = [cue for cue in cues[:1] if cue.position - first_token < _LONGEST_SUBJECT]
    described = [*opening, *(cue for cue in cues if cue.kind in (PREDICATE, NAME))]
    # A name stands for the person only where no role does.
    subject = min(described, key=lambda cue: cue.kind == NAME).person if described else ""
    named: list[Cue] = []
    for cue in cues:
        if cue.kind in (PREDICATE, NAME):
            cue = cue._replace(person=subject)
            if subject not in (names.READER, names.SPEAKER):
                named.append(cue._replace(kind=DESCRIBED))
        elif cue.kind == FURTHER and named and _is_described(named[-1].person, named):
            cue = cue._replace(person=named[-1].person)
        if cue.kind != NAME:
            named.append(cue if cue.kind in _PRONOUNS else cue._replace(kind=ROLE))
    return named


def _is_described(person: str, cues: Sequence[Cue]) -> bool:
    """`She is a doctor and poet` has one person, and `ask your doctor or nurse` has two."""
    is_pronoun = person in (names.READER, names.SPEAKER) and cues[-1].kind == ROLE
    return is_pronoun or any(cue.kind == DESCRIBED and cue.person == person for cue in cues)
