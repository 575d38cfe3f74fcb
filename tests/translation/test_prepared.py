import pytest
from django.db import connection, transaction
from django.db.models import Count

from translation.models import Segment, StoredChart, Target
from translation.prepared import first, prepared, prepared_objects

RELATED = ("segment", "author", "chart", "document__project__model")


def targets(document, languages, text):
    found = Target.objects.filter(document=document, language__in=languages).exclude(text=text)
    return found.order_by("pk")


def described(target):
    fields = {field.attname: getattr(target, field.attname) for field in Target._meta.fields}
    related = target.segment.source, target.author, target.document.project.model.languages
    return fields, *related, bytes(target.chart.data)


@pytest.mark.parametrize("languages", [["fr"], {"de", "fr"}, {"de": 1}.keys(), [], ["'; --%s"]])
def test_the_objects_are_those_of_the_queryset(document, languages, django_assert_num_queries):
    text = document.targets.first().text
    expected = [described(each) for each in targets(document, languages, text)]
    query = prepared_objects(*RELATED)(targets)
    for _ in ("compiled by Django", "prepared"):
        with django_assert_num_queries(1):
            assert [described(each) for each in query(document, languages, text)] == expected


def test_objects_that_lack_a_relation_cost_one_query_in_all(document, django_assert_num_queries):
    StoredChart.objects.filter(target__position__gt=1).delete()
    with django_assert_num_queries(2):
        found = prepared_objects(*RELATED)(targets)(document, ["fr"], "")
        assert [hasattr(target, "chart") for target in found] == [True, False, False]


def test_the_server_keeps_the_statement(document):
    query = prepared(lambda pk: Segment.objects.filter(pk=pk).values_list("max_length", "notes"))
    pk = document.segments.first().pk
    assert [query(pk) for _ in range(3)] == [[(None, [])]] * 3
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT generic_plans + custom_plans FROM pg_prepared_statements WHERE statement ~ %s",
            ['AS "max_length"'],
        )
        assert cursor.fetchall() == [(2,)]


def test_it_is_built_once_and_serves_any_arguments(document):
    built = []

    @prepared
    def totals(positions):
        built.append(positions)
        rows = Target.objects.filter(position__in=positions).values_list("language")
        return rows.annotate(n=Count("*")).order_by("language")

    assert totals([1]) == [("de", 1), ("fr", 1)]
    assert totals([1, 2, 10**20]) == [("de", 2), ("fr", 2)]
    assert first(totals([])) is None
    assert len(built) == 1


def test_a_deferred_field_loads_when_it_is_read(document):
    short = prepared_objects(defer=["reading"])(lambda pk: Target.objects.filter(pk=pk))
    whole = document.targets.first()
    (target,) = short(whole.pk)
    assert "reading" in target.get_deferred_fields()
    assert target.reading == whole.reading


def test_rows_are_not_locked_outside_a_transaction(transactional_db):
    locked = prepared_objects()(lambda pk: Segment.objects.filter(pk=pk).select_for_update())
    with transaction.atomic():
        assert locked(1) == []
    with pytest.raises(transaction.TransactionManagementError):
        locked(1)
