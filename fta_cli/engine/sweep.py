"""The result for each of a list of values, on one diagram."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from fta_cli.engine.measures.measure import (
    FREQUENCY,
    INSTANT,
    band_of,
    initiators_among,
    measured,
    within_limit,
)
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import EXACT
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, LimitError, UsageError
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.numbers import BadValue
from fta_cli.model.tree import Model
from fta_cli.model.units import parse_quantity
from fta_cli.model.validate import with_settings

DEFAULT_POINTS = 11
MAX_ROWS = 10_000
_LIMITS = {INSTANT: "max_probability", "mean": "max_pfd_avg", "frequency": "max_frequency"}
_BASE_UNITS = {"time": " h", "rate": "/h"}


class Row(NamedTuple):
    set: dict[str, float]  # in hours, or per hour; 1 or 0 for a house event
    value: float
    texts: dict[str, str]  # the values as they were given
    sil: int | None
    passed: bool | None  # whether the model's limits on this measure hold; None if it has none


class Sweep(NamedTuple):
    top: str
    time: float | None
    measure: str
    rows: list[Row]
    exact: bool
    bound: str | None
    limit: float | None  # the model's tightest on this measure, as the file has it
    meanings: dict[str, str]  # of each name: `time` or `rate`, if its values have such a unit
    warnings: tuple[Diagnostic, ...]


def sweep(
    solved: SolvedModel, vary: Mapping[str, str | Sequence[object]], points: int | None = None
) -> Sweep:
    """One row for each combination of the values. Text is a list with commas, or a range."""
    if not vary:
        raise UsageError(
            "there is nothing to vary", "give `--vary NAME=VALUES`, such as `tau=6mo,1y,2y`"
        )
    ranges = [values for values in vary.values() if isinstance(values, str) and ".." in values]
    if points is not None and (points < 2 or not ranges):
        raise UsageError("`--points` needs a range, such as `1e-6..1e-4`, and at least 2 points")
    if (points or 0) > MAX_ROWS:
        raise LimitError(f"a sweep has at most {MAX_ROWS:,} rows")
    lists = [_values(name, values, points or DEFAULT_POINTS) for name, values in vary.items()]
    if (count := math.prod(map(len, lists))) > MAX_ROWS:
        raise LimitError(f"a sweep has at most {MAX_ROWS:,} rows, and this has {count:,}")
    first = {name: texts[0] for name, texts in zip(vary, lists, strict=True)}
    base, standing = solved.model._replace(measure=_measure(solved, first)), EXACT
    rows: list[Row] = []
    notes = list(solved.warnings)
    for values in product(*lists):
        progress.note(f"sweeping: {100 * len(rows) // count}%")
        texts = dict(zip(vary, values, strict=True))
        solved = solved.with_numbers(with_settings(base, texts))
        value, own, warnings = measured(solved, solved.measure)
        standing, limit = standing.combined(own), _limit(solved.model)
        notes += [*solved.warnings, *warnings]
        numbers = {name: _number(solved.model, name) for name in texts}
        passed = None if limit is None else value <= limit
        if limit is not None and solved.partial:
            passed = within_limit(
                solved.bounds or (value if own.bound == "lower" else 0, math.inf), limit
            )
        elif passed and own.bound != "upper" and not own.exact:
            passed = None
        rows.append(Row(numbers, value, texts, band_of(solved, value), passed))
    meanings = {name: _meaning(texts[0]) for name, texts in zip(vary, lists, strict=True)}
    return Sweep(
        base.top,
        base.time,
        solved.measure,
        rows,
        *standing,
        _limit(base),
        meanings,
        tuple(dict.fromkeys(notes)),
    )


def _measure(solved: SolvedModel, first: Mapping[str, str]) -> str:
    """An event tree's initiator may get its frequency only from the sweep."""
    model = solved.model
    if model.measure is None and model.event_trees:
        initiators = initiators_among(with_settings(model, first), solved.events)
        return FREQUENCY if initiators else solved.measure
    return solved.measure


def _values(name: str, values: str | Sequence[object], points: int) -> list[str]:
    if isinstance(values, str) and ".." in values:
        try:
            first, _, last = values.partition("..")
            return _range(first, last, points)
        except BadValue as bad:
            raise UsageError(f"cannot vary `{name}`: {bad.message}", bad.advice) from None
    texts = [
        str(value).strip() for value in (values.split(",") if isinstance(values, str) else values)
    ]
    if not texts or not all(texts):
        raise UsageError(f"cannot vary `{name}`: a value is missing")
    return texts


def _range(first: str, last: str, points: int) -> list[str]:
    """Evenly spaced; on a logarithmic scale if it spans a factor of 100 or more."""
    (low, meaning), (high, other) = parse_quantity(first), parse_quantity(last)
    if _BASE_UNITS.get(meaning) != _BASE_UNITS.get(other):
        raise BadValue(
            "the ends of the range have different kinds of unit",
            "give each its unit, as in `1y..5y`",
        )
    shares = [i / (points - 1) for i in range(1, points - 1)]
    if is_wide(low, high):
        inner = [low * (high / low) ** share for share in shares]
    else:
        inner = [low + (high - low) * share for share in shares]
    return [
        first.strip(),
        *[f"{value:.14g}{_BASE_UNITS.get(meaning, '')}" for value in inner],
        last.strip(),
    ]


def _meaning(text: str) -> str:
    try:
        return parse_quantity(text)[1]
    except BadValue:  # `true`, or arithmetic
        return ""


def is_wide(a: float, b: float) -> bool:
    return min(a, b) > 0 and max(a, b) >= 99.999 * min(a, b)


def _number(model: Model, name: str) -> float:
    """What a setting came to."""
    evaluator = Evaluator(model.parameters, model.time)
    if name in model.parameters:
        return float(evaluator.value(model.parameters[name]))
    assert model.cache is not None
    events = model.as_written().events
    event = events.get(name) or events[model.cache.draft.aliases[name]]
    if event.house is not None:
        return float(event.house)
    state = evaluator.state(event.law or 0.0)
    return float(state.p or state.frequency)


def _limit(model: Model) -> float | None:
    evaluator, kind = Evaluator(model.parameters, None), _LIMITS[model.measure or INSTANT]
    own = (c for c in model.checks if c.kind == kind and c.gate in (None, model.top))
    return min((float(evaluator.value(check.limit)) for check in own), default=None)
