import pytest
from hypothesis import assume, given

from engine.chart.readings import count, ranked
from engine.chart.storage import dump_chart, load_chart
from engine.errors import InputError
from tests.engine.kay import her_face
from tests.engine.small_charts import sketches, texts


@given(sketches())
def test_a_stored_chart_has_the_same_readings(sketch):
    assume(sketch.readings())
    chart = load_chart(dump_chart(sketch.chart()))
    assert count(chart) == len(sketch.readings())
    assert {texts(r.words): r.score for r in ranked(chart)} == sketch.best_by_wording()


def test_source_anchors_and_variables_are_kept():
    chart = load_chart(memoryview(dump_chart(her_face())))
    assert (chart.source, chart.variables) == (her_face().source, her_face().variables)
    assert list(ranked(chart)) == list(ranked(her_face()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: b"", "not a stored chart"),
        (lambda data: data[:3] + b"\x09" + data[4:], "This chart has format 9"),
        (lambda data: data[:-2], "damaged"),
        (lambda data: data[:40] + b"!" + data[41:], "damaged"),
    ],
)
def test_bad_data_is_refused_with_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        load_chart(change(dump_chart(her_face())))
