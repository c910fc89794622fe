"""Expressions with each distribution drawn, once a sample for all who use it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

import numpy as np

from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import RANGES, Call, Expression
from fta_cli.model.laws import Number, ranges_of


class Sampler(Evaluator):
    def __init__(
        self,
        parameters: Mapping[str, Expression],
        time: Number,
        rng: np.random.Generator,
        size: int,
    ) -> None:
        super().__init__(parameters, time, np)
        self.rng, self.size = rng, size
        self.clipped: Counter[str] = Counter()  # draws out of range, by what they were
        self._counted: dict[int, Number] = {}  # kept, so that no other array gets the same id

    def clip(self, value: Number, what: str, limits: tuple[float, float]) -> Number:
        if not isinstance(value, np.ndarray):
            return value
        outside = int(np.count_nonzero((value < limits[0]) | (value > limits[1])))
        if outside and id(value) not in self._counted:
            self._counted[id(value)] = value
            self.clipped[what] += outside
        # A time just above 0 must not be so short that its reciprocal overflows a formula.
        low = max(limits[0], 1e-30) if limits[0] > 0 else limits[0]
        return np.clip(value, low, limits[1]) if outside else value

    def arguments(self, call: Call) -> list[Number]:
        args = super().arguments(call)
        for i, (what, limits) in enumerate(ranges_of(call)):
            args[i] = self.clip(args[i], f"a {what}", RANGES[limits])
        return args

    def deviate(self, op: str, args: list[Number]) -> Number:
        rng, size, (a, b) = self.rng, self.size, args[:2]
        if op.startswith("lognormal"):
            mu, sigma = self.logarithm(op, args)
            return np.exp(mu + sigma * rng.standard_normal(size))
        if op == "uniform-deviate":
            return a + (b - a) * rng.random(size)
        if op != "histogram":
            return getattr(rng, op.removesuffix("-deviate"))(a, b, size)
        edges, weights = (
            np.array([np.broadcast_to(value, size) for value in values])
            for values in ([a, *args[1::2]], args[2::2])
        )
        totals, samples = weights.cumsum(axis=0), np.arange(size)
        bins = (rng.random(size) * totals[-1] >= totals[:-1]).sum(axis=0)
        low, high = edges[bins, samples], edges[bins + 1, samples]
        return low + (high - low) * rng.random(size)
