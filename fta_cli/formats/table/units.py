"""Gives each number of a table its unit, wherever that is written, or says why it cannot."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.table.header import (
    NUMBERS,
    REMARKS,
    UNIT,
    Column,
    Row,
    filled,
    is_blank,
)
from fta_cli.formats.table.remarks import RATES, TIMES, Statement, statements
from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import Draft
from fta_cli.model.expression import Call
from fta_cli.model.numbers import NUMBER, BadValue
from fta_cli.model.unit_mentions import mentions
from fta_cli.model.units import (
    ADVICE,
    BARE_ARITHMETIC,
    MEANINGS,
    PER_DEMAND,
    Unit,
    looks_numeric,
    may_be_arithmetic,
    parse_unit,
    split_quantity,
)

Values = dict[str, Scalar]  # a row's numbers, by their key
Units = dict[str, Statement]  # what gives each key its unit

_DAY_OR_DEMAND = re.compile(r"(?:/|per ) ?d\b", re.IGNORECASE)
_LIKE_A_UNIT = re.compile(
    r"^[(\[]?(?:1|f|failures?)? ?/|\bper\b|[%^⁻]|year|annu|hour"
    r"|^(?:cycles?|starts?|km|ms|[kM]hrs?|Mh|10[eE].*)$"
)
_ABOUT_SOMETHING_ELSE = re.compile("test|inspect|demand|maint|cost|flow|speed|usage|review")
_ABOUT_THE_UNIT = re.compile("unit|basis|^per$|scale|factor|type|dimension|measure")
_ABOUT_ALL_ROWS = re.compile(r"\b(?:all|rates|times|values|probabilities)\b", re.IGNORECASE)
_DITTO = ("ditto", "do.", "as above", "same", "same as above", '"', "〃")
_IN_THE_TITLE = "give each column its unit in its title, as in `Rate (1/y)` or `MTTR (h)`"


class TableUnits:
    """The units of a table's columns. It works on cells, whatever file they come from."""

    def __init__(
        self,
        header: list[Column],
        titles: Row,
        columns: dict[int, Column],
        rows: list[Row],
        draft: Draft,
    ) -> None:
        self.header, self.draft = header, draft
        self.keys = {i: column.key for i, column in columns.items() if column.key in NUMBERS}
        self.of_columns: Units = {}
        self.fractions = {key for i, key in self.keys.items() if "fraction" in header[i].title}
        self.of_table: list[Statement] = []  # from other titles, and notes about every row
        self.in_unit_columns: Units = {}  # the latest that converts, for each key
        self.above: Units = {}  # of the row before
        self.cells_with_unit: set[Location] = set()
        self.unit_columns: dict[int, tuple[str, ...]] = {}
        for i, (column, cell) in enumerate(zip(header, titles, strict=False)):
            if i in self.keys:
                self._read_title(self.keys[i], column.unit, cell.location)
            elif column.key in NUMBERS or column.key.startswith("x_"):
                continue
            elif column.key == UNIT and _holds_units(row[i] for row in rows if filled(row, i)):
                self.unit_columns[i] = column.unit_for or self._neighbour(i)
            else:
                self._read_other_title(column, cell.location)

    def _read_title(self, key: str, words: str, where: Location) -> None:
        if not words:
            return
        unit = parse_unit(words)
        if words.startswith("/") and not (unit and _fits(unit, key)):
            unit = parse_unit(words[1:]) or unit  # `MTTR / h` is how ISO 80000 heads a column
        self._assign(self.of_columns, key, Statement(words, unit, where), is_direct=True)

    def _read_other_title(self, column: Column, where: Location) -> None:
        if column.key == UNIT:
            message = f"column `{column.title}` holds no units of measure, and is not read"
            self.draft.warn("unknown-column", message, where, "call it `x-unit` to keep it")
        is_ours = column.key in ("name", UNIT, *REMARKS)
        stated = statements(column.unit if is_ours else column.title, where)
        self.of_table += [statement for statement in stated if is_ours or statement.firm]

    def _neighbour(self, place: int) -> tuple[str, ...]:
        """In `Rate, Unit, MTTR, Unit`, each unit belongs to the value on its left."""
        places = [i for i, column in enumerate(self.header) if column.key == UNIT]
        if len(places) > 1 and all(i - 1 in self.keys for i in places):
            return (self.keys[place - 1],)
        return ()

    def is_units_row(self, row: Row, name: str) -> bool:
        cells = [row[i] for i in self.keys if filled(row, i)]
        unnamed = re.fullmatch(r"[][()#: -]*(?:units?|uom|text|name)?[][():]*", name.lower())
        return bool(unnamed and cells) and all(map(_is_written_as_unit, cells))

    def read_units_row(self, row: Row, after_data: bool) -> None:
        for i, key in self.keys.items():
            if filled(row, i) and row[i].text.strip("[]()") not in ("-", "1"):
                statement = _statement(row[i])
                if after_data and key not in self.of_columns:
                    message = f"the unit `{statement.words}` may not cover the rows above it"
                    self._error(message, statement, _IN_THE_TITLE)
                self._assign(self.of_columns, key, statement)

    def read_row(self, row: Row, values: Values) -> Units:
        """The units that a row gives its own values: in unit columns, and in its text."""
        units: Units = {}
        for i, keys in self.unit_columns.items():
            if not filled(row, i) or not values or (keys and values.keys().isdisjoint(keys)):
                continue
            if row[i].text.strip("[]()") not in ("-", "1"):
                self._place(_statement(row[i])._replace(keys=keys), [(values, units)], units)
        self.in_unit_columns.update(_converting(units))
        for i, (column, cell) in enumerate(zip(self.header, row, strict=False)):
            if column.key in NUMBERS or i in self.unit_columns or is_blank(cell):
                continue
            if _ABOUT_SOMETHING_ELSE.search(column.key):
                continue
            is_note = column.key in REMARKS
            if is_note or _ABOUT_THE_UNIT.search(column.key) or next(mentions(cell.text), None):
                for statement in statements(cell.text, cell.location):
                    if column.key == "name" and statement.words == cell.text:
                        continue  # an event that is called `FIT`
                    if _repeats_a_value(statement, values):
                        continue
                    firm = statement.firm and is_note
                    self._place(statement._replace(firm=firm), [(values, units)], units)
                    if is_note and _ABOUT_ALL_ROWS.search(cell.text):
                        self.of_table.append(statement._replace(firm=False, quoted=True))
        # A blank under a unit may be what is left of a merged cell.
        is_ditto = any(cell.text.lower() in _DITTO for cell in row)
        for key, statement in (self.in_unit_columns | (self.above if is_ditto else {})).items():
            if key in values and self._is_bare(key, values[key], units):
                message = f"this `{key}` has no unit, and one above it has `{statement.words}`"
                self.draft.error("bad-value", message, values[key].location, "give it its unit")
        self.above = _converting(units)
        return units

    def _is_bare(self, key: str, cell: Scalar, of_row: Units) -> bool:
        has_unit = key in of_row or key in self.of_columns or key in self.fractions
        return not has_unit and NUMBER.fullmatch(cell.text) is not None

    def read_remark(self, statement: Statement, rows: list[tuple[Values, Units]]) -> None:
        """A unit in a title or a footer, which is about the whole table."""
        has_column = not set(statement.keys).isdisjoint(self.keys.values())
        if has_column and not any(key in values for values, _ in rows for key in statement.keys):
            return
        if statement.keys and not has_column and statement.unit and not statement.unit.converts:
            return
        self._place(statement, rows, self.of_columns)

    def _place(self, statement: Statement, rows: list[tuple[Values, Units]], units: Units) -> None:
        """Add the statement to `units` for the keys that it is about, or report the doubt."""
        present = {key for values, _ in rows for key in values}
        bare = {
            key
            for values, own in rows
            for key, cell in values.items()
            if self._is_bare(key, cell, own)
        }
        unit = statement.unit
        if statement.firm and unit is None:
            self._error(f"`{statement.words}` is not a known unit", statement, ADVICE)
            return
        keys = [key for key in statement.keys or _candidates(statement, bare) if key in present]
        if unit and unit.per_demand and "probability" in keys and "rate" not in bare:
            keys = ["probability"]
        changes = unit is None or unit.converts or (unit.per_demand and "rate" in keys)
        if not keys:
            harmless = unit and not changes and unit.meaning != "rate"
            if unit and unit.meaning == "time" and not statement.firm:
                harmless = bare.isdisjoint(RATES)  # such as the mission time
            if (bare or statement.firm) and present and not harmless and not statement.quoted:
                message = f"the unit `{statement.words}` fits none of {listed(sorted(present))}"
                advice = "put the values in the column that it describes, or remove the unit"
                self._error(message, statement, advice)
        elif statement.firm and (statement.keys or len(keys) == 1):
            for key in keys:
                self._assign(units, key, statement)
        elif changes and (doubtful := [key for key in keys if key in bare]):
            message = f"`{statement.words}` may be the unit of {listed(doubtful, 'or')}"
            self._error(f"{message}, but that is not certain", statement, _IN_THE_TITLE)
        elif statement.firm and unit and bare.isdisjoint(keys):
            given = [self.of_columns[key] for key in keys if key in self.of_columns]
            if len(given) == len(keys) and all(other.unit != unit for other in given):
                self._conflict(keys[0], given[0], statement)

    def _assign(self, units: Units, key: str, new: Statement, is_direct: bool = False) -> None:
        """`is_direct` is for a unit in the value's own cell or title."""
        unit, words = new.unit, new.words
        if NUMBERS[key] == "probability" and _DAY_OR_DEMAND.search(words) and unit:
            unit = PER_DEMAND._replace(power=unit.power)
        elif key == "rate" and _DAY_OR_DEMAND.search(words):
            advice = "write `per day` or `per demand`"
            if is_direct:
                message = f"`{words}` is read as per day, not per demand"
                self.draft.warn("day-or-demand", message, new.location, advice)
            else:
                self._error(f"`{words}` may be per day or per demand", new, advice)
        if unit is None:
            self._error(f"`{words}` is not a known unit", new, ADVICE)
        elif not _fits(unit, key):
            message = (
                f"`{words}` is the unit of {MEANINGS[unit.meaning]}, so `{key}` cannot have it"
            )
            self._error(message, new, "correct the unit, or the title of the column")
        elif unit.power < 0 if key in TIMES else unit.power > 0:
            message = f"`{words}` may mean that the values are to be multiplied, or have been"
            self._error(message, new, "write the unit itself, such as `per 1e6 h` or `1000 h`")
        else:
            new = new._replace(unit=unit)
            units[key] = self._joined(key, units[key], new) if key in units else new

    def _joined(self, key: str, old: Statement, new: Statement) -> Statement:
        """One unit from two places: they agree, or one gives only the other's multiplier."""
        assert old.unit and new.unit
        for scale, unit in ((old.unit, new.unit), (new.unit, old.unit)):
            if not scale.meaning and unit.meaning and unit.power == 0:
                return old._replace(unit=unit._replace(power=scale.power))
        if old.unit[:4] != new.unit[:4]:
            self._conflict(key, old, new)
        return old

    def _conflict(self, key: str, old: Statement, new: Statement) -> None:
        message = f"`{key}` has two units: `{new.words}` here, and `{old.words}` at {old.location}"
        self.draft.error("conflict", message, new.location, "make them agree, or remove one")

    def _error(self, message: str, statement: Statement, advice: str) -> None:
        self.draft.error("bad-value", message, statement.location, advice)

    def applied(self, key: str, cell: Scalar, of_row: Units) -> tuple[str, Scalar]:
        """The value in hours, under its key. A rate per demand is a probability."""
        units = dict(of_row)
        quantity = None
        is_number = looks_numeric(cell.text) and not may_be_arithmetic(cell.text)
        if is_number:
            quantity = self.draft.parse(split_quantity, cell.text, cell.location)
        number, own = quantity or (cell.text, None)
        if own:
            words = cell.text.removeprefix(number).strip()
            if own.meaning:
                self._assign(units, key, Statement(words, own, cell.location), is_direct=True)
            else:
                number = repr(self.draft.parse(own.convert, number, cell.location) or 0.0)
        # A unit in the cell itself is an exception to its column's.
        column = self.of_columns.get(key)
        if column and column.unit and not (own and own.meaning and column.unit.meaning):
            units[key] = self._joined(key, column, units[key]) if key in units else column
        unit = units[key].unit if key in units else None
        if unit is None:
            return key, cell
        if unit.meaning:
            self.cells_with_unit.add(cell.location)
        new_key = "probability" if unit.per_demand and key == "rate" else key
        if not is_number and BARE_ARITHMETIC.fullmatch(cell.text):
            # Checked as typed, since brackets would hide a date or a power of ten.
            parsed = self.draft.parse(_check_arithmetic, cell.text, cell.location)
            if parsed and unit.converts:
                cell = Scalar(f"({cell.text}) * {unit.convert('1')!r}", True, cell.location)
            return new_key, cell
        if not is_number:
            if unit.converts and cell.text not in self.draft.meanings:
                self._report_parameter(cell, units[key], key)
            return new_key, cell
        try:
            value = unit.convert(number)
        except BadValue:
            return new_key, cell  # the grammar of events reports it
        if value < 0 or (new_key == "probability" and value > 1):
            limits = "between 0 and 1" if new_key == "probability" else "0 or more"
            message = f"`{number} {units[key].words}` is not {limits}"
            self.draft.error("bad-value", message, cell.location)
        return new_key, Scalar(repr(value), True, cell.location)

    def _report_parameter(self, cell: Scalar, statement: Statement, key: str) -> None:
        if cell.text not in self.draft.parameter_places and re.search("[*/+^(]| - ", cell.text):
            words = set(re.findall(r"[\w-]+", cell.text))
            if words.isdisjoint(self.draft.meanings):
                message = f"the unit `{statement.words}` does not apply to `{cell.text[:60]}`"
                advice = "give the units in the cell or the parameters, and none to the column"
                report = (
                    self.draft.error if words & self.draft.parameters.keys() else self.draft.warn
                )
                report("bad-value", message, cell.location, advice)
            return
        message = f"the unit `{statement.words}` does not apply to the parameter `{cell.text[:60]}`"
        # A parameter of a file that is not read yet may have a unit of its own.
        is_bare = cell.text in self.draft.parameters and key != "probability"
        report = self.draft.error if is_bare else self.draft.warn
        report("bad-value", message, cell.location, "give the unit where the parameter is defined")


def _check_arithmetic(text: str) -> Call:
    from fta_cli.model.formula import parse_formula

    return parse_formula(text, (), Call)


def _statement(cell: Scalar) -> Statement:
    return Statement(cell.text, parse_unit(cell.text), cell.location)


def _repeats_a_value(statement: Statement, values: Values) -> bool:
    """Whether it is a note such as `1e-6/h` beside the hourly rate 1e-6."""
    quoted, unit = NUMBER.match(statement.words), statement.unit
    if not quoted or not unit or unit.hours != unit.parts:
        return False
    numbers = [float(cell.text) for cell in values.values() if NUMBER.fullmatch(cell.text)]
    return 10.0**unit.power == float(quoted[0]) and float(quoted[0]) in numbers


def _converts(statement: Statement) -> bool:
    unit = statement.unit
    return unit is not None and (unit.converts or unit.per_demand)


def _converting(units: Units) -> Units:
    """Those that change what a number means. A probability is per demand anyway."""
    return {
        key: statement
        for key, statement in units.items()
        if _converts(statement) and (key, statement.unit) != ("probability", PER_DEMAND)
    }


def _fits(unit: Unit, key: str) -> bool:
    return unit.meaning in ("", NUMBERS[key]) or (unit.per_demand and key == "rate")


def _candidates(statement: Statement, bare: Collection[str]) -> Iterable[str]:
    """The keys that a unit may be about, where it names none."""
    unit = statement.unit
    if unit is None or not unit.meaning:
        return [key for key in NUMBERS if unit is None or (key in TIMES) == (unit.power > 0)]
    if unit.per_demand or _DAY_OR_DEMAND.search(statement.words):
        return ("probability", "rate") if unit.per_demand else ("probability", "rate", "frequency")
    if unit.meaning == "time":
        # With "years" as the unit of time, a rate may well be per year.
        return (*TIMES, *(key for key in RATES if key in bare and unit.converts))
    return [key for key, meaning in NUMBERS.items() if meaning == unit.meaning]


def _is_written_as_unit(cell: Scalar) -> bool:
    text = cell.text
    if NUMBER.fullmatch(text):
        return text == "1"
    return bool(parse_unit(text) or _LIKE_A_UNIT.search(text) or text[0] in "([" or "/" in text)


def _holds_units(cells: Iterable[Scalar]) -> bool:
    """Whether a column called `Unit` is of measure, and not of the plant (`1`, `A`, `Boiler`)."""
    texts = {cell.text for cell in cells}
    letters = {text for text in texts if re.fullmatch("[A-Z]", text)}
    if not texts or (letters and letters == texts and letters <= set("HDY")):
        return True
    others = (
        text
        for text in texts - letters
        if not re.fullmatch("[0-9]+|(?!E-0?[3-9]$)[A-Z]-?[0-9]+", text)
    )
    return any(
        parse_unit(text) or _LIKE_A_UNIT.search(text) or next(mentions(text), None)
        for text in others
    )
