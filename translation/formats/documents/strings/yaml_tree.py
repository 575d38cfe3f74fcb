"""YAML as a tree that knows where each value lies. No object is built, and no alias followed."""

import re
from dataclasses import dataclass, field

import yaml

from engine.errors import InputError

MAX_NESTING = 100
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_STRING = "tag:yaml.org,2002:str"
_PROPERTIES = re.compile(r"(?:[&!]\S*\s+)*")  # an anchor and a tag
_resolver = yaml.resolver.Resolver()


@dataclass(slots=True)
class Node:
    """A value, with its key or index."""

    start: int
    end: int
    text: str | None = None  # of a string
    style: str = ""  # the sign that opens a quoted or block scalar
    children: list["Node"] = field(default_factory=list)
    is_mapping: bool = False
    is_in_flow: bool = False  # inside brackets or braces
    is_null: bool = False
    key: str = ""
    key_start: int = 0
    key_end: int = 0


def is_plain_string(text: str) -> bool:
    """Whether it needs no quotation marks to be a string: `no`, `1.5` and Ruby's `:name` do."""
    tag = _resolver.resolve(yaml.ScalarNode, text, (True, False))
    return tag == _STRING and not re.fullmatch(r":\S+", text)


def parse(text: str, name: str) -> list[Node]:
    """The root of each document."""
    stream = Node(0, 0)
    stack: list[tuple[Node, list[Node], bool]] = [(stream, [], False)]
    try:
        for event in yaml.parse(text, _LOADER):
            _, items, in_flow = stack[-1]
            if isinstance(event, yaml.CollectionEndEvent):
                _close(*stack.pop(), event.end_mark.index if event.end_mark else 0)
            elif isinstance(event, yaml.NodeEvent):
                items.append(node := _node(event, text, in_flow))
                if isinstance(event, yaml.CollectionStartEvent):
                    stack.append((node, [], bool(event.flow_style)))
            if len(stack) > MAX_NESTING:
                raise InputError(f"{name} is nested beyond the limit of {MAX_NESTING} deep.")
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        cause = f"{problem}, line {mark.line + 1}" if mark else "it holds a control character"
        raise InputError(f"{name} is not valid YAML: {cause}.") from None
    return stack[0][1]


def _node(event: yaml.NodeEvent, text: str, in_flow: bool) -> Node:
    start, end = (mark.index if mark else 0 for mark in (event.start_mark, event.end_mark))
    node = Node(start, end, is_in_flow=in_flow, key_start=start)
    node.is_mapping = isinstance(event, yaml.MappingStartEvent)
    if isinstance(event, yaml.ScalarEvent):
        node.key, node.style = event.value, event.style or ""
        is_plain = not node.style and event.tag is None
        node.is_null = is_plain and event.value in ("", "~", "null")
        if is_plain_string(event.value) if is_plain else event.tag in (None, "!", _STRING):
            node.text = event.value
        properties = _PROPERTIES.match(text, start, end) if event.anchor or event.tag else None
        node.start = properties.end() if properties else start
        if node.style in ("|", ">"):  # The empty lines after a block stay where they are.
            node.end = node.start + len(text[node.start : end].rstrip())
    return node


def _close(node: Node, items: list[Node], is_flow: bool, end: int) -> None:
    node.end = end if is_flow else items[-1].end
    node.children = items[1::2] if node.is_mapping else items
    for number, child in enumerate(node.children):
        if node.is_mapping:
            key = items[2 * number]
            child.key, child.key_start, child.key_end = key.key, key.key_start, key.end
        else:
            child.key = str(number)
