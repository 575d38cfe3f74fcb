"""Translating with a release's stored model and grammars."""

from engine.grammar.reader import read_grammar
from engine.model.trained import Model
from engine.proposers.grammar import GrammarProposer
from engine.selection.selection import Selection
from engine.translator import Translator

SENTENCES = {
    "model": ["Please ask at the window.", "You can buy your ticket at the kiosk."],
    "induced.grammar": ["Please ask at the window.", "Please open the window."],
    "written.grammar": ["There are three windows in the room."],
}


def translations(folder, name, sentences=None):
    path = folder / name
    if path.is_dir():
        translator = Translator("en", "fr", model=Model.load(path, "fr"))
    else:
        grammar = read_grammar(path.read_text(encoding="utf-8"))
        translator = Translator("en", grammar.target_language, proposers=[GrammarProposer(grammar)])
    return {each: Selection(translator.chart(each)).text() for each in sentences or SENTENCES[name]}
