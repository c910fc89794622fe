"""The words and units for each measure."""

from __future__ import annotations

import math

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN, initiators_among
from fta_cli.model.tree import Model
from fta_cli.model.units import YEAR
from fta_cli.output.text import at_time, hours, number, probability

ARCHITECTURE = "A SIL band is read from that number alone: IEC 61508 also limits the architecture."


class Wording:
    """A hazard's frequency is shown per year, and a PFH per hour. Data are always per hour."""

    def __init__(self, model: Model, measure: str) -> None:
        self.model, self.measure = model, measure
        self.per_year = measure == FREQUENCY and bool(initiators_among(model, model.events_under()))
        self.unit = "/y" if self.per_year else "/h" if measure == FREQUENCY else ""
        frequency = "Frequency" if self.per_year else "Mean frequency (PFH)"
        self.title = {INSTANT: "Unavailability", MEAN: "Mean (PFDavg)"}.get(measure, frequency)
        self.symbol = {INSTANT: "Q_s", MEAN: "PFDavg"}.get(
            measure, "Frequency" if self.per_year else "PFH"
        )
        self.column = {INSTANT: "Probability", MEAN: "Mean"}.get(
            measure, f"Frequency ({self.unit})"
        )
        self.plural = {INSTANT: "probabilities", MEAN: "means"}.get(measure, "frequencies")

    @property
    def when(self) -> str:
        time = self.model.time
        if self.measure == INSTANT or not time or time == math.inf:
            return at_time(self.model)
        return f" over {hours(time)}"

    def scaled(self, value: float) -> float:
        return value * YEAR if self.per_year else value

    def cell(self, value: float | None, figures: int = 6) -> str:
        """For a column whose head has the unit."""
        if self.measure != FREQUENCY and figures == 6:
            return probability(value)
        return number(None if value is None else self.scaled(value), figures)

    def shown(self, scaled: float) -> str:
        """As `cell`, for a value that is already in the unit."""
        return number(scaled) if self.measure == FREQUENCY else probability(scaled)

    def amount(self, value: float | None, figures: int = 6) -> str:
        return self.cell(value, figures) + ("" if value is None else self.unit)


def both_units(frequency: float) -> str:
    return f"{number(frequency)} per hour, or {number(frequency * YEAR)} per year"


def band(level: int, measure: str, bound: str | None = None) -> tuple[str, str]:
    """A fact: the SIL band of a mean or of a PFH."""
    mode, figure = ("Low", "PFDavg") if measure == MEAN else ("High", "PFH")
    text = f"SIL {level}, by {figure} alone" if level else "below SIL 1"
    return f"{mode}-demand band", f"at best {text}" if bound == "lower" and level else text
