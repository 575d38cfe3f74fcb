"""`BAD_INPUT_EXAMPLES=5000 pytest tests/bad_input/test_damaged.py` searches further."""

import os

import pytest
from hypothesis import given, settings

from tests.bad_input.damage import damaged
from tests.bad_input.harness import try_out
from tests.bad_input.parsers import PARSERS

EXAMPLES = int(os.environ.get("BAD_INPUT_EXAMPLES", "50"))


@pytest.mark.parametrize("name", PARSERS)
def test_any_input_gives_a_result_or_a_clear_error(name, tmp_path):
    parser = PARSERS[name]
    sample = parser.sample()
    assert parser.use(sample, tmp_path)  # which also compiles kernels, before the alarm is set

    @settings(max_examples=EXAMPLES, derandomize=True, database=None)
    @given(damaged(sample))
    def survives(parts):
        try_out(parser, parts, tmp_path)

    survives()
