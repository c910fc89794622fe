"""Which columns of a gate table hold the name, the type, and the inputs or the parent."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fta_cli.formats.table.cells import cells_at, text_at
from fta_cli.formats.table.header import Row, filled
from fta_cli.formats.table.node_types import OPEN_VOTE, node_type, role_of
from fta_cli.model.numbers import NUMBER

_NODE = "(?:gate|node|event|element|item|component|basic event|be|gate event|event gate)"
_ID = "(?:id|name|code|tag|no|number|ref|identifier)"
_INPUT = "(?:input|child|branch|operand|cause|in|sub event|eingang|entrée|entrada)"
_INPUTS = (
    "(?:inputs|children|branches|operands|causes|sub events|depends on|dependencies|eingänge"
    "|entrées|entradas)"
)
# The first that fits a title gives its role.
_TITLES = {
    "gate": "gate|gates|porte|puerta|gatter",  # holds names in some tables, and types in others
    "name": rf"{_NODE}(?: ?{_ID})?|{_ID}|key|output|top event|intermediate event|nom|nombre",
    "type": rf"(?:{_NODE} ?|logic |logical )?(?:type|kind|logic|operator|operation)"
    "|logic(?:al)? gate|op|relation|relationship|typ|tipo|logik",
    "parent": rf"parents?(?: ?{_NODE})?(?: ?{_ID}s?)?|feeds(?: into)?|input (?:to|of)",
    "input": rf"(?:{_INPUT}|{_NODE}) ?(?:[0-9]+|(?<= )[a-z])(?: {_ID})?|[0-9]+|left|right",
    "inputs": rf"(?:{_NODE} )?(?:{_INPUTS}|{_INPUT})(?: ?{_NODE}s?)?(?: ?(?:{_ID}s?|list))?"
    "(?: ?(?:space|comma|semicolon) separated)?",
    "k": "k|m|k value|votes?|voting|threshold|min|at ?least|vote (?:number|count|k)|k (?:of )?n",
    "n": "n|(?:number|no|num) (?:of )?(?:inputs|children)",
    "value": "value|data",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _TITLES.items()}


class Layout(NamedTuple):
    name: int
    types: Sequence[int]
    inputs: Sequence[int]
    has_lists: bool  # a cell of `inputs` may hold several names
    parent: int | None = None
    k: int | None = None
    n: int | None = None
    value: int | None = None
    is_edge_list: bool = False  # a row is a gate and one input, and any data are the input's

    def places(self) -> set[int]:
        single = (self.name, self.parent, self.k, self.n, self.value)
        return {*self.types, *self.inputs, *(i for i in single if i is not None)}


@lru_cache(maxsize=4096)
def title_role(title: str) -> str:
    if len(title) > 80 or not title.strip():
        return ""
    if title.startswith("Unnamed: "):  # how pandas saves a column with no title
        return "untitled"
    words = " ".join(re.sub(r"\(.*\)|[_#:./*-]", " ", title.casefold()).split())
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(words)), "")


def is_typed_row(texts: Sequence[str]) -> bool:
    """Whether it reads as `TOP, AND, G1` or `B1, PE, 0.01`, with no need of a header."""
    cells = [text.strip() for text in texts if text.strip()]
    known = node_type(cells[1]) if len(cells) > 2 and not cells[0].startswith(("#", "//")) else None
    if known is None or known.role not in ("gate", "dynamic", "event"):
        return False
    return known.role != "event" or NUMBER.match(cells[2]) is not None


def is_node_header(texts: Sequence[str]) -> bool:
    """Whether it has titles for a name and a type."""
    roles = [title_role(text) for text in texts]
    if "type" not in roles and "gate" not in roles:
        return False
    if any(map(is_data, texts)):
        return False
    return sum(role in ("name", "gate", "type", "parent") for role in roles) > 1 and not (
        {"name", "gate", "parent"}.isdisjoint(roles)
    )


def is_data(text: str) -> bool:
    """Whether a cell shows that its row is no header."""
    known = node_type(text.strip())
    if known is None or title_role(text):
        return text.lower() in ("true", "false")
    return known.role == "gate" or known.kind in ("basic", "undeveloped", "setting", "group")


def headerless_layout(rows: Sequence[Row]) -> Layout:
    name = next(i for i, cell in enumerate(rows[0]) if cell.text)
    kind = next(i for i, cell in enumerate(rows[0]) if cell.text and i > name)
    inputs = range(kind + 1, max(map(len, rows)))
    return Layout(name, [kind], inputs, has_lists=not _is_spread(rows, [kind], inputs))


def headed_layout(titles: Row, rows: Sequence[Row]) -> Layout | None:
    """None if no column holds types, so that it is a table of event data."""
    roles = [title_role(cell.text) if cell.text else "untitled" for cell in titles]
    roles += ["untitled"] * (max(map(len, rows), default=0) - len(roles))
    for i in _with(roles, "gate"):
        roles[i] = "type" if _holds_types(rows, i) else "name"
    for i in _with(roles, "type"):
        if not any(role_of(text_at(row, i)) for row in rows):
            roles[i] = ""  # such as the type of a component
    types = _with(roles, "type")
    if not types:
        types = _with([title_role(cell.text) for cell in titles], "type")
        if not types or not {"input", "inputs"}.intersection(roles):
            return None
    has_links = not {"input", "inputs", "parent"}.isdisjoint(roles)
    for i in range(1, len(roles)):
        follows = roles[i - 1] in ("input", "inputs") or (roles[i - 1] == "type" and not has_links)
        if roles[i] == "untitled" and follows:
            roles[i] = "input"
    inputs, lists = _with(roles, "input", "inputs"), _with(roles, "inputs")
    has_lists = len(lists) == len(inputs) or not _is_spread(rows, types, inputs)
    if not lists and any(titles[i].text for i in inputs if i < len(titles)):
        has_lists = False
    parent, k, n, value = (next(iter(_with(roles, r)), None) for r in ("parent", "k", "n", "value"))
    layout = Layout(0, types, inputs, has_lists, parent, k, n, value)
    if names := _with(roles, "name"):
        links = {cell.text for row in rows for cell in cells_at(row, _links(layout, row))}
        links.update(word for text in list(links) for word in re.split(r"[\s,;|]+", text))
        return layout._replace(name=name_column(names, titles, rows, links))
    if parent is None or not inputs:
        return None
    has_events = any(role_of(text_at(row, i)) == "event" for row in rows for i in types)
    if has_events and len(inputs) == 1:  # `Parent, Child, Type`, where the type is the child's
        return layout._replace(name=inputs[0], inputs=())
    return layout._replace(name=parent, parent=None, is_edge_list=True)


def name_column(places: Sequence[int], titles: Row, rows: Sequence[Row], used: set[str]) -> int:
    """Of columns such as `ID` and `Name`, the one whose words the gates use."""

    def merit(place: int) -> tuple[int, bool]:
        is_row_number = titles[place].text.casefold().strip(".") in ("no", "number", "item")
        return len(used.intersection(text_at(row, place) for row in rows)), not is_row_number

    return max(places, key=merit)


def input_cells(layout: Layout, row: Row) -> Row:
    cells = []
    for i in layout.inputs:
        if i >= len(row):
            break
        if filled(row, i):
            cells.append(row[i])
    return cells


def _links(layout: Layout, row: Row) -> list[int | None]:
    return [*layout.inputs[: len(row)], layout.parent]


def _with(roles: Sequence[str], *wanted: str) -> list[int]:
    return [i for i, role in enumerate(roles) if role in wanted]


def _holds_types(rows: Sequence[Row], place: int) -> bool:
    texts = [row[place].text for row in rows if filled(row, place)]
    return 2 * sum(role_of(text) in ("gate", "event") for text in texts) > len(texts)


def _is_spread(rows: Sequence[Row], types: Sequence[int], inputs: Sequence[int]) -> bool:
    """Whether some gate has its inputs in several cells."""
    for row in rows:
        kinds = [node_type(text_at(row, i)) for i in types]
        cells = cells_at(row, inputs[: len(row)])
        if OPEN_VOTE in kinds and cells and cells[0].text.isdigit():
            del cells[0]  # its k
        if len(cells) > 1 and any(kind and kind.role == "gate" for kind in kinds):
            return True
    return False
