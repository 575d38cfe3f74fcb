import pytest
from django.db import transaction
from django.db.models import Count

from translation.models import Segment, Target
from translation.prepared import first, prepared


def targets(document, languages, text):
    found = Target.objects.filter(document=document, language__in=languages).exclude(text=text)
    return found.select_related("segment", "author", "chart").order_by("pk")


def described(target):
    fields = {field.attname: getattr(target, field.attname) for field in Target._meta.fields}
    return fields, target.segment.source, target.author, bytes(target.chart.data)


@pytest.mark.parametrize("languages", [["fr"], {"de", "fr"}, {"de": 1}.keys(), [], ["'; --%s"]])
def test_the_objects_are_those_of_the_queryset(document, languages, django_assert_num_queries):
    text = document.targets.first().text
    expected = [described(each) for each in targets(document, languages, text)]
    with django_assert_num_queries(1):
        assert [
            described(each) for each in prepared(targets)(document, languages, text)
        ] == expected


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


def test_a_column_that_only_orders_is_left_out(document):
    @prepared
    def languages(document):
        found = Target.objects.filter(document=document, position=1)
        return found.values_list("position").order_by("language").distinct()

    assert languages(document) == [(1,), (1,)]


def test_a_deferred_field_loads_when_it_is_read(document):
    short = prepared(lambda pk: Target.objects.filter(pk=pk).only("text"))
    whole = document.targets.first()
    (target,) = short(whole.pk)
    assert "reading" in target.get_deferred_fields()
    assert target.reading == whole.reading


def test_rows_are_not_locked_outside_a_transaction(transactional_db):
    locked = prepared(lambda pk: Segment.objects.filter(pk=pk).select_for_update())
    with transaction.atomic():
        assert locked(1) == []
    with pytest.raises(transaction.TransactionManagementError):
        locked(1)
