"""Readers run in another process, which may pass a cap or die without harm to the caller."""

import itertools
import operator
import os
import signal
import subprocess
import sys

import psutil
import pytest

from engine.errors import InputError
from translation import parsing
from translation.formats.documents import extract
from translation.formats.options import AmbiguousFile
from translation.formats.termbases import read_termbase

HUNGRY = "import time; taken = b'.' * 2**28; time.sleep(60)"


def parser_pid():
    return parsing.run("a.txt", os.getpid)


def test_one_other_process_serves_call_after_call():
    assert parser_pid() == parser_pid() != os.getpid()


def test_results_warnings_and_questions_come_back(tmp_path):
    deep = "{a, select, other {" * 7 + "x" + "}}" * 7
    data, warnings = f'{{"deep": "{deep}", "flat": "Yes"}}'.encode(), []
    found = parsing.run("a.json", extract, data, "a.json", "en", "fr", warn=warnings.append)
    assert [segment.source for segment in found] == ["Yes"]
    assert "deep in a.json nests its choices beyond the limit of 6 deep" in warnings[0]
    (table := tmp_path / "terms.csv").write_text("one,two,three\nx,y,z\n")
    with pytest.raises(AmbiguousFile) as raised:
        parsing.run("terms.csv", read_termbase, table)
    assert raised.value.option == "columns"


def test_a_bug_keeps_its_kind_and_its_traceback():
    with pytest.raises(ZeroDivisionError) as raised:
        parsing.run("a.txt", operator.truediv, 1, 0)
    assert "Traceback" in raised.value.__notes__[0]


def test_a_stream_is_read_as_far_as_wanted_and_then_ended():
    assert list(parsing.stream("a.tmx", range, 1234)) == list(range(1234))
    process, endless = psutil.Process(parser_pid()), parsing.stream("a.tmx", itertools.count)
    assert next(endless) == 0
    endless.close()
    assert parser_pid() != process.pid


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ((bytearray, 2**33), "more than the limit of 200 MB of memory"),
        ((subprocess.call, [sys.executable, "-c", HUNGRY]), "more than the limit of 200 MB"),
        ((sum, range(2**60)), "more than the limit of 0.2 seconds"),
        ((signal.raise_signal, signal.SIGKILL), "died"),
    ],
    ids=["memory", "a program's memory", "time", "death"],
)
def test_a_costly_file_is_refused_by_name_and_cause(call, cause, settings):
    settings.PARSER_MEGABYTES, settings.PARSER_SECONDS = 200, 0.2
    with pytest.raises(InputError, match=f"big.docx .*{cause}"):
        parsing.run("big.docx", *call)
