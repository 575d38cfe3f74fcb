"""The order in which a reader meets the stories: by page, then from the top and from the left."""

from collections.abc import Iterator
from typing import NamedTuple

from translation.formats.documents.overflow import number
from translation.formats.documents.packages import Package, part_name
from translation.formats.safe_xml import Element

MAP = "designmap.xml"
Point = tuple[float, float]


class Frame(NamedTuple):
    story: str  # its id
    place: str
    is_hidden: bool


def listed_parts(package: Package, kind: str) -> list[str]:
    links = package.root(MAP).iterchildren(f"{{*}}{kind}")
    return [part_name(link.get("src", "")) for link in links if link.get("src")]


def frames_in_order(package: Package) -> Iterator[Frame]:
    layers = package.root(MAP).iter("Layer")
    hidden = {layer.get("Self") for layer in layers if layer.get("Visible") == "false"}
    for kind, word in (("Spread", "Page"), ("MasterSpread", "Master")):
        for spread in map(package.root, listed_parts(package, kind)):
            pages = [
                (_placed(page, (0, 0))[0], page.get("Name", "")) for page in spread.iter("Page")
            ]
            found = []
            for frame in spread.iter("TextFrame", "TextPath"):
                holders = [frame, *frame.iterancestors()]
                left, top = _corner(frame)
                edges = [(edge, at) for at, (edge, _) in enumerate(pages) if edge <= left + 1]
                page = max(edges)[1] if edges else 0
                place = f"{word} {pages[page][1] if pages else ''}".strip()
                is_hidden = any(
                    each.get("ItemLayer") in hidden or each.get("Visible") == "false"
                    for each in holders
                )
                found.append(
                    (page, round(top), left, Frame(frame.get("ParentStory", ""), place, is_hidden))
                )
            yield from (frame for *_, frame in sorted(found))


def _corner(frame: Element) -> Point:
    anchors = (
        point.get("Anchor", "").split() for point in frame.iterfind("Properties//PathPointType")
    )
    points = [
        _placed(frame, (number(each[0]), number(each[1]))) for each in anchors if len(each) == 2
    ]
    return min((x for x, _ in points), default=0), min((y for _, y in points), default=0)


def _placed(element: Element, point: Point) -> Point:
    """A point of an item in the coordinates of its spread."""
    x, y = point
    for each in (element, *element.iterancestors("Group")):
        if len(matrix := list(map(number, each.get("ItemTransform", "").split()))) == 6:
            x, y = (
                matrix[0] * x + matrix[2] * y + matrix[4],
                matrix[1] * x + matrix[3] * y + matrix[5],
            )
    return x, y
