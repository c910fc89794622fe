"""Where in time the laws jump or change fast, so that an integral can respect it."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from fta_cli.engine.numerics.quadrature import Array
from fta_cli.model.diagnostics import LimitError
from fta_cli.model.evaluate import COMPARISONS, Evaluator
from fta_cli.model.expression import TIME, Call, calls, needs_time, resolved
from fta_cli.model.laws import Law, law_of, without_enabler
from fta_cli.model.tree import Model

MAX_TESTS = 100_000
_UNEVEN = (*COMPARISONS, "floor", "ceil", "mod", "sin", "cos", "tan")


class Timeline:
    def __init__(self, model: Model, events: Sequence[str]) -> None:
        self._model, self._events = model, events
        self._evaluator = Evaluator(model.parameters, None)
        by_id = {
            id(call): call
            for name in events
            for call in calls(model.events[name].law, model.parameters)
        }
        self._calls = [call for call in by_id.values() if needs_time(call, model.parameters)]
        self._laws = {
            (record, self._values(call)) for call in self._calls if (record := self._plain(call))
        }

    def _values(self, call: Call) -> tuple[float, ...]:
        return (*self._evaluator.arguments(call)[:-1], 0.0)

    def _plain(self, call: Call) -> Law | None:
        """The record of a law that runs on the time itself, with constant arguments."""
        record, parameters = law_of(call), self._model.parameters
        if not (record and record.timed and resolved(call.args[-1], parameters) is TIME):
            return None
        return None if any(needs_time(value, parameters) for value in call.args[:-1]) else record

    def _switch_time(self, call: Call) -> float | None:
        """When a comparison of the time with a constant changes."""
        if call.op in COMPARISONS and any(
            resolved(a, self._model.parameters) is TIME for a in call.args
        ):
            return next((v for v in self._evaluator.arguments(call) if not math.isnan(v)), None)
        return None

    def has_hidden_jumps(self) -> bool:
        """Whether some law jumps at times that `jumps` cannot tell."""
        return any(
            (call.op in _UNEVEN and self._switch_time(call) is None)
            or ((record := law_of(call)) and record.tested and not self._plain(call))
            for call in self._calls
        )

    def jumps(self, end: float) -> Array:
        """0, `end`, and every test instant and other break between them."""
        pieces = [np.array([0.0, end, *filter(None, map(self._switch_time, self._calls))])]
        pieces += [np.array([*law.jumps(values)]) for law, values in self._laws]
        schedules = {pair for law, values in self._laws for pair in law.schedules(values)}
        if sum(max(0, end - first) / interval for interval, first in schedules) > MAX_TESTS:
            message = f"the mission has more than the limit of {MAX_TESTS:,} test instants"
            raise LimitError(message, "take a shorter time, or give fast tests as a repair rate")
        pieces += [
            first + interval * np.arange(max(0, end - first) // interval + 1)
            for interval, first in schedules
        ]
        times = np.unique(np.clip(np.concatenate(pieces), 0, end))
        return np.asarray(times[np.r_[np.diff(times) > 1e-12 * times[1:], True]])

    def edges(self, jumps: Array) -> Array:
        """The jumps, and ever wider panels after each, so that no fast transient slips through."""
        finest = min(self._time_scales(), default=math.inf)
        start, width = jumps[:-1], np.diff(jumps)
        pieces = [jumps, np.linspace(0, jumps[-1], 17)[1:-1]]
        step = max(finest, 1e-13 * jumps[-1])
        while step < width.max():
            pieces.append(start[step < width] + step)
            step *= 4
        pieces += [np.array([*law.steep_times(values)]) for law, values in self._laws]
        times = np.unique(np.clip(np.concatenate(pieces), 0, jumps[-1]))
        return np.asarray(times[np.r_[np.diff(times) > 1e-12 * times[1:], True]])

    def _time_scales(self) -> list[float]:
        scales = [law.time_scale(values) for law, values in self._laws]
        return [scale for scale in scales if scale < math.inf]

    def lifetime_edges(self) -> Array | None:
        """Panels up to when all that can fail has failed; None unless each law is a lifetime."""
        end = 1.0
        for name in self._events:
            law = without_enabler(self._model.events[name].law or 0.0)
            law = resolved(law, self._model.parameters)
            if not (isinstance(law, Call) and (record := self._plain(law))):
                return None
            lifetime = record.lifetime(self._values(law))
            if lifetime is None:
                return None
            end = max(end, lifetime)
        end = min(end, 1e300)
        start = min(self._time_scales(), default=1.0) / 1000
        ladder = np.geomspace(start, end, 2 + max(0, int(math.log2(end) - math.log2(start))))
        return np.unique(np.r_[ladder[ladder < end], self.edges(self.jumps(end))])
