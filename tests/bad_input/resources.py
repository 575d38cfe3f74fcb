"""Memories, corpora, termbases and dictionaries: each is read, and then searched or exported."""

import gzip

from engine.lexicon.lookup import Lexicon
from tests.bad_input.documents import excel_parts, zipped
from tests.bad_input.harness import SAMPLES, Parser, assert_storable, sample_files, written
from translation.formats.corpora import read_units
from translation.formats.dictionaries import read_dictionary
from translation.formats.documents.recoding import protect_pair
from translation.formats.termbases import read_termbase, write_termbase
from translation.formats.tmx import write_tmx

LINES = {"a.en": b"The <g1>window</g1> &amp; door\n\nR&D\n", "a.fr": "Le café\n\nR&D\n".encode()}
ARTICLES = {
    "a.index": b"00databaseshort\tA\tI\nwindow\tI\tBK\nwdw\tBS\tT\n",
    "a.dict": b"WikDict\n"
    b"window /w/ (wdw. /w/) <n>\n1. guichet [rail] 2.\nfor tickets\n2. vitre, baie\n"
    b"wdw\n see: {window}\n",
}


def read_memory(parts, folder):
    units = list(read_units(written(parts, folder), "en", "fr"))
    for unit in units:
        assert_storable(*protect_pair(unit.source, unit.target, unit.codes)[:2], unit.context)
    return b"".join(write_tmx({"fr": units}, "en"))


def read_terms(parts, folder):
    concepts = read_termbase(*written(parts, folder), languages=["en", "fr"])
    return [write_termbase(concepts, kind, "en") for kind in ("tbx", "csv")]


def look_up(dictionary):
    lexicon = Lexicon([dictionary])
    answers = [lexicon.look_up(typed) for typed in ("windows", "look", "looked it up")]
    found = [text for each in answers for match in each.matches for text in match.translations]
    return ", ".join(found)


def read_words(parts, folder):
    return look_up(read_dictionary(written(parts, folder), "en", "fr"))


def nested_archive():
    inner = zipped({"a.fr.gz": gzip.compress(LINES["a.fr"], mtime=0)})
    return {"a.zip": zipped({"a.en": LINES["a.en"], "inner.zip": inner})}


def packed_memory():
    return {"a.tmx.gz": gzip.compress((SAMPLES / "memory.tmx").read_bytes(), mtime=0)}


def as_workbook(read):
    return Parser(excel_parts, lambda parts, folder: read({"a.xlsx": zipped(parts)}, folder))


PARSERS = {
    "tmx": Parser(sample_files("memory.tmx"), read_memory),
    "aligned lines": Parser(LINES.copy, read_memory),
    "csv corpus": Parser(sample_files("guide.csv"), read_memory),
    "xlsx corpus": as_workbook(read_memory),
    "zip": Parser(nested_archive, read_memory),
    "gzip": Parser(packed_memory, read_memory),
    "tbx": Parser(sample_files("terms.tbx"), read_terms),
    "csv termbase": Parser(sample_files("terms.csv"), read_terms),
    "dictd": Parser(ARTICLES.copy, read_words),
    "tei": Parser(sample_files("words.tei"), read_words),
    "tbx dictionary": Parser(sample_files("terms.tbx"), read_words),
    "table dictionary": Parser(sample_files("words.tsv"), read_words),
}
