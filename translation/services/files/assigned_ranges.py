"""Keeping each assigned range on its text when a document's segments come, go or move."""

from bisect import bisect_left
from collections.abc import Iterable

from translation.models import Document
from translation.models.project import Assignment


def move_ranges(document: Document, former_positions: Iterable[int | None]) -> None:
    """Takes the position that each of the document's segments had, in their new order.

    A new segment, which had none, joins the range of the one before it. A range whose segments
    have all gone is removed. Ranges stay apart even if segments change places.
    """
    if not (ranges := list(document.assignments.exclude(first=0))):
        return
    origins = [1]
    for position in former_positions:
        origins.append(position or origins[-1])
    origins = sorted(origins[1:])
    for each in ranges:
        each.first = bisect_left(origins, each.first) + 1
        each.last = bisect_left(origins, each.last + 1)
    # One may move to the start that another has yet to leave, which an update would not allow.
    Assignment.objects.filter(pk__in=[each.pk for each in ranges]).delete()
    Assignment.objects.bulk_create(each for each in ranges if each.first <= each.last)
