"""Where in time the laws jump or change fast, so that an integral can respect it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fta_cli.engine.numerics.quadrature import Array
from fta_cli.model.diagnostics import LimitError
from fta_cli.model.evaluate import COMPARISONS, Evaluator
from fta_cli.model.expression import LAWS, TIME, Call, calls, needs_time, resolved
from fta_cli.model.tree import Model

MAX_TESTS = 100_000
_UNEVEN = (*COMPARISONS, "floor", "ceil", "mod", "sin", "cos", "tan")


class Timeline:
    def __init__(self, model: Model, events: Sequence[str]) -> None:
        self._model, self._events = model, events
        self._evaluator = Evaluator(model.parameters, None)
        found = {
            id(call): call
            for name in events
            for call in calls(model.events[name].law, model.parameters)
        }
        self._calls = [call for call in found.values() if needs_time(call, model.parameters)]
        self._laws = {
            (call.op, tuple(self._numbers(call))) for call in self._calls if self._is_plain(call)
        }

    def _numbers(self, call: Call) -> list[float]:
        return self._evaluator.arguments(call)[:-1]

    def _is_plain(self, call: Call) -> bool:
        """A law of the time itself, with arguments that stay put."""
        running = call.op in LAWS and resolved(call.args[-1], self._model.parameters) is TIME
        return running and not any(map(math.isnan, self._numbers(call)))

    def _switch_time(self, call: Call) -> float | None:
        """When a comparison of the time with a constant changes."""
        if call.op in COMPARISONS and any(
            resolved(a, self._model.parameters) is TIME for a in call.args
        ):
            return next((v for v in self._evaluator.arguments(call) if not math.isnan(v)), None)
        return None

    def has_hidden_jumps(self) -> bool:
        return any(
            (call.op in _UNEVEN and self._switch_time(call) is None)
            or (call.op == "periodic-test" and not self._is_plain(call))
            for call in self._calls
        )

    def jumps(self, end: float) -> Array:
        """0, `end`, and every test instant and other break between them."""
        found = [np.array([0.0, end, *filter(None, map(self._switch_time, self._calls))])]
        schedules: set[tuple[float, float]] = set()
        for op, args in self._laws:
            if op == "Weibull":
                found.append(np.array([args[2]]))
            elif op == "periodic-test":
                interval, first = args[3:5] if len(args) == 10 else args[-2:]
                schedules.update(
                    (interval, first + lag) for lag in (0, args[6] if len(args) == 10 else 0)
                )
        if sum(max(0, end - first) / interval for interval, first in schedules) > MAX_TESTS:
            message = f"the mission has more than the limit of {MAX_TESTS:,} test instants"
            raise LimitError(message, "take a shorter time, or give fast tests as a repair rate")
        found += [
            first + interval * np.arange(max(0, end - first) // interval + 1)
            for interval, first in schedules
        ]
        times = np.unique(np.clip(np.concatenate(found), 0, end))
        return np.asarray(times[np.r_[np.diff(times) > 1e-12 * times[1:], True]])

    def edges(self, jumps: Array) -> Array:
        """The jumps, and ever wider panels after each, so that no fast transient slips through."""
        finest = min(self._time_scales(), default=math.inf)
        start, width = jumps[:-1], np.diff(jumps)
        found = [jumps, np.linspace(0, jumps[-1], 17)[1:-1]]
        step = max(finest, 1e-13 * jumps[-1])
        while step < width.max():
            found.append(start[step < width] + step)
            step *= 4
        for op, args in self._laws:  # a steep Weibull law is nearly a jump at its scale
            if op == "Weibull" and args[1] > 4:
                found.append(args[2] + args[0] * np.exp(np.arange(-24, 5, 2) / args[1]))
        times = np.unique(np.clip(np.concatenate(found), 0, jumps[-1]))
        return np.asarray(times[np.r_[np.diff(times) > 1e-12 * times[1:], True]])

    def _time_scales(self) -> Iterator[float]:
        for op, args in self._laws:
            rates = {"exponential": args[:1], "GLM": args[1:3], "Weibull": [1 / (args[0] or 1)]}
            total = sum(rates.get(op, args[:3] if len(args) == 10 else args[:-2]))
            if total:
                yield 1 / total

    def lifetime_edges(self) -> Array | None:
        """Panels up to when all that can fail has failed; None unless each law is a lifetime."""
        end = 1.0
        for name in self._events:
            law = resolved(self._model.events[name].law or 0.0, self._model.parameters)
            if not (isinstance(law, Call) and self._is_plain(law)):
                return None
            args = self._numbers(law)
            if law.op == "Weibull":
                end = max(end, args[2] + args[0] * math.exp(min(math.log(750) / args[1], 600)))
            elif law.op == "exponential" or (law.op == "GLM" and args[0] == args[2] == 0):
                end = max(end, 750 / (max(args) or math.inf))
            else:
                return None
        end = min(end, 1e300)
        start = min(self._time_scales(), default=1.0) / 1000
        ladder = np.geomspace(start, end, 2 + max(0, int(math.log2(end) - math.log2(start))))
        return np.unique(np.r_[ladder[ladder < end], self.edges(self.jumps(end))])
