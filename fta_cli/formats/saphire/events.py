"""From the rows of a `.BEI` file to events. `FdT`, the calculation type, is the failure law."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from fta_cli.formats.plant import per_year, plant_of
from fta_cli.formats.saphire.words import CONSTANTS, HOUSE_TYPES, IGNORED, process_flag_note
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft
from fta_cli.model.expression import Call, Expression
from fta_cli.model.numbers import BadValue, parse_number
from fta_cli.model.tree import Event

ROUNDING = 2e-3  # the calculated probability, and each number that it comes from, has four digits
ERROR_FACTOR_LEVEL = 0.95
_TITLES = {"calcprob": "Calc. Prob", "udvalue": "UdValue"}
Notes = list[tuple[str, str]]  # each a code and a message


class Row(NamedTuple):
    cells: dict[str, str]
    location: Location

    def code(self, column: str) -> str:
        return self.cells.get(column, "").upper()

    def number(self, column: str, highest: float = math.inf) -> float:
        title = _TITLES.get(column, column.title())
        try:
            value = parse_number(self.cells.get(column, ""))
        except BadValue as bad:
            raise BadValue(f"in `{title}`, {bad.message}", bad.advice) from None
        if not 0 <= value <= highest:
            fault = "negative" if value < 0 else f"above {highest:g}"
            raise BadValue(f"`{title}` is {fault}: {self.cells[column]}")
        return value

    @property
    def is_random(self) -> bool:
        """Whether it is for ordinary failures, and not for fire, earthquake or the like."""
        return (self.code("analysistype") or self.code("modeltype")) in ("", "RANDOM")


def read_events(table: Iterable[Row], draft: Draft) -> None:
    plant, rows = plant_of(draft), list(table)
    random = {row.cells["name"] for row in rows if row.is_random}
    for row in rows:
        name = row.cells["name"]
        notes: Notes = []
        if name in random and not row.is_random:
            notes.append(("analysis-type", "only the data of the RANDOM analysis type are used"))
        else:
            if flag := row.code("pf"):  # the row may turn out to be a tree's
                draft.event_notes.append(process_flag_note(name, flag))
                draft.gate_notes.append(process_flag_note(name, flag))
            try:
                plant.add_row(draft, _event(name, row, notes))
            except BadValue as bad:
                draft.error("bad-value", f"`{name}`: {bad.message}", row.location, bad.advice)
        draft.event_notes += [(name, code, message) for code, message in notes]


def _event(name: str, row: Row, notes: Notes) -> Event:
    house = CONSTANTS.get(name, HOUSE_TYPES.get(row.code("fdt")))
    if house is not None:
        return Event(name, house=house, location=row.location)
    law: Expression | None = None
    if row.code("fdt") == "I":
        notes.append(("ignored-event", IGNORED))
    elif row.code("fdt") == "N" or row.code("init") == "I":
        law = _frequency(row, notes)
    else:
        law = _kept_law(row, notes)
        if law is None:
            law = _calculated(row, 1, notes)
    return Event(name, law, location=row.location)


def _frequency(row: Row, notes: Notes) -> Call | None:
    if row.code("freq") not in ("", "Y"):
        message = f"the frequency unit `{row.code('freq')}` is not read, so there are no data"
        notes.append(("no-data", message))
        return None
    if row.code("fdt") not in ("N", "1"):
        value = _calculated(row, math.inf, notes)
        return None if value is None else per_year(value, row.location)
    _note_lost_distribution(row, notes)
    return per_year(row.number("prob"), row.location)


def _kept_law(row: Row, notes: Notes) -> Expression | None:
    """The law, if it is one of ours. A mission of 0 stands for the project's, which no row has."""
    calculation, where = row.code("fdt"), row.location
    law: Expression
    if calculation == "1":
        probability = row.number("prob", 1)
        law = _uncertain(probability, row, notes)
    elif calculation == "3" and row.number("mission"):
        rate, mission = row.number("lambda"), row.number("mission")
        probability = -math.expm1(-rate * mission)
        law = Call("exponential", _uncertain(rate, row, notes), mission, location=where)
    elif calculation == "5" and row.number("mission") and row.number("tau"):
        rate, repair, mission = row.number("lambda"), 1 / row.number("tau"), row.number("mission")
        probability = -math.expm1(-(rate + repair) * mission) * rate / (rate + repair)
        law = Call("GLM", 0.0, _uncertain(rate, row, notes), repair, mission, location=where)
    else:
        return None
    calculated = row.number("calcprob") if row.code("calcprob") else probability
    if not math.isclose(probability, calculated, rel_tol=ROUNDING):
        message = "`Calc. Prob` does not follow from the row's other numbers, which are used"
        notes.append(("stale-probability", message))
    return law


def _calculated(row: Row, highest: float, notes: Notes) -> float | None:
    """SAPHIRE's own result. A value event (`V`) may hold any number, and is then no probability."""
    if not row.code("calcprob") or row.number("calcprob") > highest:
        message = f"calculation type `{row.code('fdt')}` needs a probability in `Calc. Prob`"
        notes.append(("no-data", message))
        return None
    message = "SAPHIRE's calculated probability is taken as a fixed value, in place of the law"
    notes.append(("calculated-probability", message))
    _note_lost_distribution(row, notes)
    return row.number("calcprob")


def _uncertain(mean: float, row: Row, notes: Notes) -> Expression:
    """A lognormal is kept, unless a correlation class ties it to other events."""
    is_lognormal = row.code("udt") == "L" and row.code("udc") in ("", "0")
    if is_lognormal and mean and row.code("udvalue") and row.number("udvalue") >= 1:
        factor = row.number("udvalue")
        return Call("lognormal-deviate", mean, factor, ERROR_FACTOR_LEVEL, location=row.location)
    _note_lost_distribution(row, notes)
    return mean


def _note_lost_distribution(row: Row, notes: Notes) -> None:
    if row.code("udt") not in ("", "0"):
        message = "the uncertainty distribution is not read, so the point value is used"
        notes.append(("distribution-not-read", message))
