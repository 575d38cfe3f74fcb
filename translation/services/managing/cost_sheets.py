"""A quote or a statement as a spreadsheet."""

from collections.abc import Iterator

from django.http import FileResponse

from translation import spreadsheets
from translation.language_names import language_name
from translation.services.managing.analysis import Band
from translation.services.managing.costs import Costs
from translation.spreadsheets import Value


def download(costs: Costs, title: str, kind: str = "xlsx", *scope: object) -> FileResponse:
    """`scope` is what the file's name adds to the title, such as a project and a period."""
    name = " ".join(str(part) for part in (title, *scope) if part)
    further = {"By person": list(_people(costs))}
    return spreadsheets.download(list(_lines(costs)), title, kind, name=name, further=further)


def _lines(costs: Costs) -> Iterator[list[Value]]:
    yield [
        *("Project", "Document", "Language", "Step", "Person", *map(str, Band.labels)),
        *("Words", "Weighted words", "Rate", "Currency", "Amount"),
    ]
    for line in costs.lines:
        names = line.project.name, line.document, language_name(line.language), line.step
        rate, currency = line.price[:2] if line.price else (None, "No rate")
        words: list[Value] = [line.words[band] for band in Band]
        words += [line.word_count, line.weighted_words]
        yield [*names, str(line.person or ""), *words, rate, currency, line.amount]
    for currency, total in costs.totals.items():
        yield ["Total", *[None] * (7 + len(Band)), currency, total]


def _people(costs: Costs) -> Iterator[list[Value]]:
    yield ["Person", "Email", "Currency", "Amount"]
    for person, own in costs.by_person:
        for currency, total in own.totals.items():
            yield [str(person or "Not assigned"), person.email if person else None, currency, total]
