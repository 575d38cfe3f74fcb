"""The negative dictionary, and the other closed classes of words that look-up relies on."""

import re
from collections.abc import Sequence
from functools import cache

from engine.languages import language_data
from engine.text.tokens import Word


def listed(language: str, topic: str, *names: str) -> frozenset[str]:
    """The words of these lists in a language's data."""
    data = language_data(language, topic)
    return frozenset(word for name in names for word in data.get(name, "").split())


class WordClasses:
    def __init__(self, language: str) -> None:
        def words(*names: str) -> frozenset[str]:
            return listed(language, "negative", *names)

        self.articles, self.possessives = words("articles"), words("possessives")
        self.determiners = self.articles | self.possessives
        self.demonstratives = words("demonstratives")
        self.reflexives, self.clause_openers = words("reflexives"), words("clause_openers")
        self.adverbs = words("adverbs", "adverbs_or_prepositions")
        self.prepositions = words("prepositions", "adverbs_or_prepositions")
        self.separable_prefixes = words("separable_prefixes")
        self.modifiers = self.adverbs | self.prepositions | self.separable_prefixes
        self.genitives = listed(language, "idioms", "genitive")
        self.infinitive_marks = listed(language, "idioms", "infinitive_marks")
        self._also_nouns, self._negations = words("also_nouns"), words("negation")
        self.negative = (
            words("others", "also_nouns", "reflexives", "clause_openers")
            | self.determiners
            | self.modifiers
        )
        self.adverbial = re.compile(language_data(language, "negative").get("adverbial", "$."))

    def is_skipped(self, words: Sequence[Word], at: int) -> bool:
        """Whether running over a text passes this word by."""
        word = words[at]
        if at + 1 < len(words) and words[at + 1].key in self._negations:
            return True
        if word.key in self._also_nouns and self.follows_determiner(words, at):
            return False
        return word.key in self.negative and not is_acronym(words, at)

    def follows_determiner(self, words: Sequence[Word], at: int) -> bool:
        return at > 0 and words[at - 1].key in self.determiners


word_classes = cache(WordClasses)


def is_capitals(text: str) -> bool:
    return len(text) > 1 and text.isupper()


def is_acronym(words: Sequence[Word], at: int) -> bool:
    """In capitals among words that are not, as `IT` or `WHO`."""
    return is_capitals(words[at].text) and any(word.text.islower() for word in words)


def is_hyphen(words: Sequence[Word], at: int) -> bool:
    """Whether this token joins the words on either side of it, unlike a dash."""
    if not 0 < at < len(words) - 1 or words[at].text not in "-‐‑":
        return False
    left, hyphen, right = words[at - 1 : at + 2]
    touching = "" in (left.after, hyphen.before) and "" in (hyphen.after, right.before)
    return touching and left.text[-1].isalnum() and right.text[0].isalnum()
