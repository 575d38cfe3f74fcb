"""What a dictionary says about a headword."""

from typing import NamedTuple

NOUN, VERB = "noun", "verb"


class Sense(NamedTuple):
    translations: tuple[str, ...]
    gloss: str = ""
    labels: tuple[str, ...] = ()  # subject fields and registers, as the dictionary writes them


class Entry(NamedTuple):
    headword: str
    senses: tuple[Sense, ...]
    part_of_speech: str = ""  # "noun", "verb", "adjective", ...; empty where none is stated
    # "m", "f" or "n", where stated. A dictionary indexes them apart, and gives entries without.
    gender: str = ""
    translation_genders: tuple[tuple[str, str], ...] = ()

    @property
    def translations(self) -> list[str]:
        return [translation for sense in self.senses for translation in sense.translations]
