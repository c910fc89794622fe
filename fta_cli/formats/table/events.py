"""A table's rows as events. Each row goes through the grammar of `events:`."""

from __future__ import annotations

import math
import re
from collections.abc import Collection

from fta_cli.formats.native.events import read_event
from fta_cli.formats.native.nodes import Pairs, Scalar
from fta_cli.formats.table.decimals import decimal_marks, is_aligned, with_point
from fta_cli.formats.table.header import (
    LAWS,
    NUMBERS,
    OTHER_LAWS,
    REMARKS,
    Column,
    Row,
    filled,
    header_columns,
    read_columns,
)
from fta_cli.formats.table.remarks import Statement, statements
from fta_cli.formats.table.units import TableUnits, Units, Values
from fta_cli.model.diagnostics import ModelError, error, listed
from fta_cli.model.draft import Draft
from fta_cli.model.numbers import NUMBER
from fta_cli.model.unit_mentions import mentions
from fta_cli.model.units import parse_unit

_TOTAL = re.compile(r"(?:grand |overall )?(?:totals?|sum|summe|gesamt|σ|∑)(?: .*)?:?")
_REPAIR = ("mttr", "repair_rate")
_NEEDS: dict[str, list[tuple[str, ...]]] = {
    "dc": [("test_interval",), _REPAIR],
    "test_coverage": [("test_interval",)],
    "demand": [("rate", "mttf")],
}


def read_event_rows(
    above: list[Row],
    titles: Row,
    rows: list[Row],
    draft: Draft,
    delimiter: str = "",
    typed: Collection[str] = (),
) -> None:
    """Events from a header row, and the rows above and below it. `delimiter` is for CSV text.

    The rows named in `typed` say that they are events, so none is taken for a remark or a total.
    """
    header = header_columns(cell.text for cell in titles)
    if header is None:
        raise ModelError(error("no-header", "this row is not a header", "", titles[0].location))
    draft.implies_events = True
    mistakes = _mistakes(draft)
    table = _Table(header, titles, rows, draft, delimiter, typed)
    table.read(above)
    # The grammar of events saw each number after its unit was applied, and so took it for bare.
    draft.bare_frequencies = [
        (name, value, where)
        for name, value, where in draft.bare_frequencies
        if where not in table.units.cells_with_unit
    ]
    if _mistakes(draft) > mistakes:
        # With a doubt about a whole column, no event of this table is sure of its data.
        file = titles[0].location.file
        draft.faulty.update(name for name, e in draft.events.items() if e.location.file == file)


def _mistakes(draft: Draft) -> int:
    return sum(diagnostic.severity == "error" for diagnostic in draft.diagnostics)


class _Table:
    def __init__(
        self,
        header: list[Column],
        titles: Row,
        rows: list[Row],
        draft: Draft,
        delimiter: str,
        typed: Collection[str],
    ) -> None:
        self.header, self.draft, self.delimiter = header, draft, delimiter
        self.typed = typed
        self.name_place = [column.key for column in header].index("name")
        self.remarks: list[Row] = []
        self.rows: list[Row] = []
        self.has_sections = False  # the header comes again
        for row in (row for row in rows if any(cell.text for cell in row)):
            if _texts(row) == _texts(titles):
                self.has_sections = True
            else:
                (self.remarks if self._is_remark(row) else self.rows).append(row)
        self.columns = read_columns(header, titles, self.rows, draft)
        self.units = TableUnits(header, titles, self.columns, self.rows, draft)

    def read(self, above: list[Row]) -> None:
        rows: list[Row] = []
        for row in self.rows:
            name = self._name(row)
            if name not in self.typed and self.units.is_units_row(row, name):
                self.units.read_units_row(row, after_data=bool(rows))
            else:
                rows.append(row)
        if len(rows) > 1 and self._is_total(rows[-1], rows[:-1]):
            self.remarks.append([cell for cell in rows.pop() if not NUMBER.match(cell.text)])
        seen = decimal_marks(rows, self.columns)
        marks = seen or ({"."} if self.delimiter in (",", "") else set())
        rows = [r for r in rows if is_aligned(r, self.header, self.delimiter, seen, self.draft)]
        numbers = []
        for row in rows:
            values = {
                column.key: with_point(row[i], column, marks, self.draft)
                for i, column in self.columns.items()
                if column.key in NUMBERS and filled(row, i)
            }
            numbers.append((values, self.units.read_row(row, values)))
        for statement in self._table_statements(above, rows) if rows else ():
            self.units.read_remark(statement, numbers)
        for row, (values, units) in zip(rows, numbers, strict=True):
            self._read_row(row, values, units)

    def _name(self, row: Row) -> str:
        return row[self.name_place].text if filled(row, self.name_place) else ""

    def _is_used(self, name: str) -> bool:
        if name in self.typed:
            return True
        return any(name == used.name for inputs in self.draft.inputs.values() for used in inputs)

    def _is_remark(self, row: Row) -> bool:
        if self._name(row) in self.typed:
            return False
        first, *others = [cell.text for cell in row if cell.text]
        if first.startswith("# ") or (first[0] == "#" and not others):
            return True
        if any(NUMBER.match(text) for text in others) or first != (self._name(row) or first):
            return False
        # A footer, which has no mark but its words.
        if not others and first == self._name(row) and next(mentions(first), None):
            return not self._is_used(first)
        if " " in first and next(mentions(first), None):
            return bool(self._name(row)) or not (others or NUMBER.match(first) or _is_unit(first))
        is_heading = first.lower().rstrip(":") in REMARKS or first.endswith(":")
        return is_heading and any(" " in text and next(mentions(text), None) for text in others)

    def _table_statements(self, above: list[Row], rows: list[Row]) -> list[Statement]:
        """The units in titles, remarks and footers."""
        collected = list(self.units.of_table)
        first, last = rows[0][0].location.line, rows[-1][0].location.line
        names = [self._name(row).casefold() for row in rows]
        for row in (*above, *self.remarks):
            cells = [cell for cell in row if cell.text]
            if not cells:
                continue
            text, where = ", ".join(cell.text for cell in cells), cells[0].location
            is_title = where.line < first and not _names_some(text, names)
            stated = list(statements(text, where, is_title))
            covers_all = not (self.has_sections or first < where.line < last)
            # A unit alone in a cell may head one column, or several that were merged.
            for cell in row[1:]:
                if _is_unit(cell.text):
                    covers_all = False
                    stated += statements(cell.text, cell.location)
            collected += [s._replace(firm=s.firm and covers_all) for s in stated]
        return collected

    def _is_total(self, row: Row, others: list[Row]) -> bool:
        """Whether the last row adds up the others, and is not an event called `Total`."""
        name = self._name(row)
        if self._is_used(name):
            return False
        words = [name] if name else [cell.text for cell in row]
        is_called_total = any(_TOTAL.fullmatch(word.casefold()) for word in words)
        places = [i for i in self.units.keys if filled(row, i)]
        adds_up = any(
            math.isclose(_size(row, i), sum(_size(other, i) for other in others), rel_tol=0.01)
            for i in places
        )
        if not name:
            return is_called_total or (adds_up and len(others) > 1)
        if not is_called_total or (self.draft.gates and adds_up):
            return is_called_total
        # A file that is read later may use it as an event, if it can be one.
        keys = {self.units.keys[i]: _size(row, i) for i in places}
        laws = keys.keys() & {*LAWS, *OTHER_LAWS}
        return len(laws) != 1 or (adds_up and keys.get("probability", 0) > 1)

    def _read_row(self, row: Row, values: Values, units: Units) -> None:
        node = Pairs(row[0].location)
        for i, column in self.columns.items():
            if not filled(row, i):
                continue
            key, cell = column.key, row[i]
            if reason := _why_unread(key, values):
                message = f"this `{key}` is not read, as {reason}"
                self.draft.warn("unknown-column", message, cell.location)
                continue
            if key in values:
                key, cell = self.units.applied(key, values[key], units)
            if key in node.pairs:
                message = "this row has both a probability and a rate per demand"
                self.draft.error("conflict", message, cell.location, "keep one")
            node.pairs[key] = (Scalar(key, False, cell.location), cell)
        if "name" in node.pairs:
            name = node.pairs.pop("name")[1]
            assert isinstance(name, Scalar)
            read_event(name.text, name.location, node, self.draft)
        elif node.pairs:
            self.draft.error("missing-key", "this row has data, but no name", node.location)


def _why_unread(key: str, values: Values) -> str:
    """Why a row cannot use a figure that data sheets list whether or not a model needs it."""
    if key in OTHER_LAWS and not values.keys().isdisjoint(LAWS):
        return "another column gives the row's data"
    # The grammar of events refuses these rows. Without its coverage, one with a repair time would
    # pass for a component whose every failure is detected.
    if values.keys().isdisjoint(LAWS) or not values.keys().isdisjoint(_REPAIR):
        return ""
    for needed in _NEEDS.get(key, ()):
        if values.keys().isdisjoint(needed):
            return f"the row has no {listed(needed, 'or')}"
    return ""


def _texts(row: Row) -> list[str]:
    return [" ".join(cell.text.casefold().split()) for cell in row if cell.text]


def _is_unit(text: str) -> bool:
    return parse_unit(text) is not None


def _size(row: Row, place: int) -> float:
    """The number that a cell starts with, or 0."""
    match = NUMBER.match(row[place].text.replace(",", ".")) if place < len(row) else None
    return float(match[0]) if match else 0.0


def _names_some(text: str, names: list[str]) -> bool:
    """Whether a title such as "Pumps: rates per year" may be about only some of the rows."""
    words = {word.removesuffix("s") for word in re.findall(r"\w{3,}", text.casefold()[:500])}
    return any(0 < sum(word in name for name in names) < len(names) for word in words)
