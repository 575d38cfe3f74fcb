"""Our own notations, and what outside engines answer."""

import json
import tomllib
from unittest.mock import patch

from editors.markup import render_text
from engine.analysis.source import analyse
from engine.errors import InputError
from engine.facts.cues import Cue, Cues
from engine.facts.marks import Text, read_marks
from engine.facts.rules import Rulebook, audience_columns
from engine.grammar.reader import read_grammar
from engine.grammar.writer import write_grammar
from engine.text.codes import as_coded, find_codes, is_well_nested
from engine.text.sentences import split_sentences
from tests.bad_input.harness import SAMPLES, Parser, assert_storable, sample_files, written
from tests.engine.grammar.helpers import chart_by, texts
from tests.translation.engines.loopback import ask
from translation.checks.case import Case
from translation.checks.registry import find_faults
from translation.engines import opus
from translation.engines.masking import Mask
from translation.engines.registry import build_engine
from translation.engines.web_service import Reply, parse_json
from translation.formats.documents import merge
from translation.management.candidate_files import read_candidates
from translation.management.target_files import read_targets

CODED = "Dr. Roth's <g1>window</g1> &amp; <x2/> open at 3 p.m. Pay 1,000.50 to %s at a@b.example!"
TARGETS = b'{"id": "1", "target": "Le <g1>window</g1>.", "state": "draft"}\n{"id":2,"target":null}'
CORPORA = b"""{"corpora": [{"corpus": "Signs", "version": "v1", "source": "en", "target": "fr",
"alignment_pairs": 120, "size": 9, "url": "https://corpora.test/en-fr.zip"}]}"""
ANSWER = "Das <g1>window</g1> &amp; < X2 /> [2] <x3/>."
ANSWERS = {
    "deepl": {"translations": [{"detected_source_language": "EN", "text": ANSWER}]},
    "libretranslate": {"translatedText": [ANSWER], "alternatives": [["Die [1]Tür[2]", ""]]},
    "chat": {"choices": [{"message": {"content": json.dumps({"translations": [ANSWER]})}}]},
}


def text_of(parts):
    (data,) = parts.values()
    return data.decode(errors="replace")


def translate(parts, folder):
    grammar = read_grammar(text_of(parts))
    assert read_grammar(write_grammar(grammar)) == grammar
    return grammar.target_language and texts(chart_by(grammar, "The cats of the window sleep"))


def find_marks(parts, folder):
    try:
        data = tomllib.loads(text_of(parts))
    except (ValueError, RecursionError) as error:
        raise InputError("The standard library finds that this is not TOML.") from error
    book = Rulebook(data, "es")
    words = "Tú puedes y cuentas , usted mismo comes , cuéntalo contigo".split()  # noqa: SIM905
    cues = [Cue("subject", 1, 0, 3, "reader"), Cue("order", 9, 4, 8, "reader")]
    if "columns" in data:
        audience_columns(book, "es-MX")
    return read_marks(book, Text(words, range(len(words)), 0), Cues(tuple(cues))).marks


def read_coded(parts, folder):
    """Everything that looks inside a segment."""
    coded = as_coded(text_of(parts))
    assert is_well_nested(coded)
    assert all(is_well_nested(coded[start:end]) for start, end in split_sentences(coded, "en"))
    find_faults(Case(coded, f"{coded} 1 ?", "en", "fr"))
    return analyse(coded, "en"), render_text(coded), Mask(coded, reads_tags=False).text


def merge_targets(parts, folder):
    document = (SAMPLES / "guide.srt").read_bytes().replace(b"{\\an8}", b"")
    targets, _ = read_targets(*written(parts, folder))
    return merge(document, "a.srt", {f"{key}.1": each for key, each in targets.items()}, "en", "fr")


def answering(kind, answer, status=200):
    def use(parts, folder):
        def send(call):
            languages = [{"code": "en"}, {"code": "de"}]
            return Reply(status, parse_json(parts["answer"]) if call.payload else languages, None)

        engine = build_engine(kind, {"address": "http://engine.test", "key": "k", "model": "m"})
        with patch.object(engine, "_send", send):
            outcome = ask(engine, "The <g1>window</g1> of {name} opens.<x2/>")
        for text, _ in outcome.translations[0]:
            assert_storable(text)
            assert sorted(code.tag for code in find_codes(text)) == ["</g1>", "<g1>", "<x2/>"]
        assert_storable(outcome.error)
        return outcome.translations[0] if status == 200 else outcome.error

    return Parser(lambda: {"answer": json.dumps(answer).encode()}, use)


def list_corpora(parts, folder):
    with patch.object(opus, "get"), patch.object(opus, "read_all", return_value=parts["answer"]):
        return opus.list_corpora("en", "fr")


PARSERS = {
    "grammar": Parser(sample_files("small.grammar"), translate),
    "fact tables": Parser(sample_files("facts.toml"), find_marks),
    "coded text": Parser(lambda: {"line": CODED.encode()}, read_coded),
    "candidates": Parser(
        lambda: {"a.de": f"{ANSWER}\r\nDie Tür\n".encode("cp1252")},
        lambda parts, folder: read_candidates(written(parts, folder), 2, "de"),
    ),
    "targets": Parser(lambda: {"a.jsonl": TARGETS}, merge_targets),
    **{f"{kind} answer": answering(kind, answer) for kind, answer in ANSWERS.items()},
    "engine's refusal": answering("chat", {"error": {"message": "No such model", "code": 7}}, 400),
    "list of corpora": Parser(lambda: {"answer": CORPORA}, list_corpora),
}
