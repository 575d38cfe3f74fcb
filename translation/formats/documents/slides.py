"""PowerPoint: slides in the order of the show, each with its title first and its notes last."""

from collections.abc import Iterator
from functools import partial

from translation.formats.documents.drawings.shapes import ShapeReader, own_lists
from translation.formats.documents.drawings.text import first_value, level_properties, run_defaults
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.omissions import HIDDEN, MASTERS
from translation.formats.documents.overflow import Box, Line, number
from translation.formats.documents.packages import Places
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.safe_xml import Element, local_name

_EMUS_A_POINT = 12_700
_INSETS = {"lIns": "91440", "rIns": "91440", "tIns": "45720", "bIns": "45720"}
# A master has one placeholder for all titles, and one for all content.
_ON_MASTER = {"ctrTitle": "title"} | {kind: kind for kind in ("title", "dt", "ftr", "sldNum")}


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Presentation(OfficePackage(data, spec.name, "a PowerPoint presentation"), spec)


class _Presentation:
    def __init__(self, package: OfficePackage, spec: ReadSpec) -> None:
        self._package, self._spec, self._places = package, spec, Places(package, spec)
        self._shapes, main = ShapeReader(self._places, package), package.main_part("presentation")
        self._defaults = package.root(main).findall("{*}defaultTextStyle")
        self._boxes: list[tuple[Box, str, Element]] = []
        self._masters: dict[str, None] = {}  # and layouts, that some slide uses
        links = package.root(main).iterfind("{*}sldIdLst/{*}sldId")
        slides = dict.fromkeys(part for link in links for _, part in package.linked(main, link))
        for position, part in enumerate(slides, 1):
            if package.root(part).get("show") in ("0", "false") and not spec.options.hidden:
                spec.omissions.add(HIDDEN, f"slide {position}")
            else:
                self._read_slide(part, f"Slide {position}")
        self._read_masters(main)
        self.segments = self._places.segments

    def _read_slide(self, part: str, place: str) -> None:
        package, root = self._package, self._package.root(part)
        self._masters |= dict.fromkeys(self._models(part))
        shapes = root.findall("{*}cSld/{*}spTree/*")
        for shape in sorted(shapes, key=lambda shape: _role(shape) != "title"):
            context = f"{place}, title" if _role(shape) == "title" else place
            self._shapes.read(part, shape, context, partial(self._lists, part))
        self._boxes += [(self._box(place, part, body), part, body) for body in _bodies(root)]
        for notes in package.related_by(part, "notesSlide"):
            self._shapes.read(notes, package.root(notes), f"{place}, notes")
        for comments in package.related_by(part, "comments"):
            self._shapes.read(comments, package.root(comments), f"{place}, comment")
            for at, text in enumerate(package.root(comments).iter("{*}text"), 1):
                self._places.add_text(comments, f"{comments}/{at}", text, f"{place}, comment")

    def _read_masters(self, main: str) -> None:
        masters = self._package.related_by(main, "slideMaster")
        layouts = [
            part for each in masters for part in self._package.related_by(each, "slideLayout")
        ]
        for part in (*masters, *layouts) if self._spec.options.masters else self._masters:
            root = self._package.root(part)
            name = first_value(root.iterchildren("{*}cSld"), "name")
            place = f"Layout {name}".strip() if local_name(root) == "sldLayout" else "Master"
            if self._spec.options.masters:
                self._shapes.read(part, root, place, partial(self._lists, part))
            # A placeholder's prompt never shows on a slide.
            elif any(_has_words(shape) for shape in root.iter("{*}sp") if not _role(shape)):
                self._spec.omissions.add(MASTERS, place)

    def _models(self, part: str) -> list[str]:
        """The layout and the master that a slide takes its look from."""
        is_slide = local_name(self._package.root(part)) == "sld"
        layouts = self._package.related_by(part, "slideLayout")[:1] if is_slide else []
        return layouts + self._package.related_by([part, *layouts][-1], "slideMaster")[:1]

    def _inherited(self, part: str, shape: Element) -> Iterator[Element]:
        """A shape, and then the placeholders that it fills."""
        yield shape
        for model in self._models(part) if _role(shape) else ():
            root = self._package.root(model)
            others = [other for other in root.iter("{*}sp") if _role(other)]
            by_index = [other for other in others if _index(other) == _index(shape)]
            by_role = [other for other in others if _role(other) == _role(shape)]
            yield from (by_index + by_role if local_name(root) == "sldLayout" else by_role)[:1]

    def _lists(self, part: str, body: Element) -> list[Element]:
        shape = next(body.iterancestors(), body)
        bodies = (each.find(body.tag) for each in self._inherited(part, shape))
        lists = [found for each in bodies if each is not None for found in own_lists(each)]
        if _role(shape) in ("title", "body"):
            path = f"{{*}}txStyles/{{*}}{_role(shape)}Style"
            models = map(self._package.root, [part, *self._models(part)])
            lists += [found for model in models for found in model.iterfind(path)]
        return lists + self._defaults

    def _box(self, place: str, part: str, body: Element) -> Box:
        shapes = list(self._inherited(part, next(body.iterancestors())))
        sizes = [found for shape in shapes for found in shape.iterfind("{*}spPr/{*}xfrm/{*}ext")]
        layouts = [found for shape in shapes for found in shape.iterfind("{*}txBody/{*}bodyPr")]
        inset = {name: number(first_value(layouts, name, usual)) for name, usual in _INSETS.items()}
        width = (
            number(first_value(sizes, "cx")) * _scale(shapes[0], "cx")
            - inset["lIns"]
            - inset["rIns"]
        )
        height = (
            number(first_value(sizes, "cy")) * _scale(shapes[0], "cy")
            - inset["tIns"]
            - inset["bIns"]
        )
        if first_value(layouts, "vert", "horz") != "horz":
            width, height = height, width
        wraps = first_value(layouts, "wrap") != "none"
        return Box(place, width / _EMUS_A_POINT, height / _EMUS_A_POINT, wraps)

    def _lines(self, part: str, body: Element) -> list[Line]:
        lines, lists = list[Line](), self._lists(part, body)
        scale = number(first_value(body.iter("{*}normAutofit"), "fontScale"), 100_000) / 100_000
        for paragraph in body.iterchildren("{*}p"):
            runs = [*paragraph.iter("{*}rPr"), *run_defaults(level_properties(paragraph, lists))]
            size = number(first_value(runs, "sz"), 1800) / 100 * scale
            parts = paragraph.iter("{*}t", "{*}br")
            text = "".join("\n" if local_name(each) == "br" else each.text or "" for each in parts)
            lines += [Line(line, size) for line in text.split("\n")]
        return lines

    def write(self, targets: Targets) -> bytes:
        sources = [self._lines(part, body) for _, part, body in self._boxes]
        self._places.write(targets)
        self._shapes.write()
        for (box, part, body), source in zip(self._boxes, sources, strict=True):
            if warning := box.warning(source, self._lines(part, body)):
                self._spec.warn(warning)
        return self._package.to_bytes()


def _bodies(slide: Element) -> list[Element]:
    return slide.findall(".//{*}sp/{*}txBody")


def _role(shape: Element) -> str:
    """The kind of placeholder that a shape is, as a master names it, or nothing."""
    placeholder = shape.find("*/{*}nvPr/{*}ph")
    return "" if placeholder is None else _ON_MASTER.get(placeholder.get("type", ""), "body")


def _index(shape: Element) -> str:
    return first_value(shape.iterfind("*/{*}nvPr/{*}ph"), "idx", "0")


def _scale(shape: Element, axis: str) -> float:
    """A group measures its members in units of its own."""
    scale = 1.0
    for group in shape.iterancestors("{*}grpSp"):
        outer, inner = (
            number(first_value(group.iterfind(f"{{*}}grpSpPr/{{*}}xfrm/{{*}}{name}"), axis))
            for name in ("ext", "chExt")
        )
        scale *= outer / inner if outer > 0 and inner >= 1 else 1
    return scale


def _has_words(shape: Element) -> bool:
    return any(map(str.isalpha, "".join(t.text or "" for t in shape.iterfind(".//{*}r/{*}t"))))
