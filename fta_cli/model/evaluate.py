"""The value of an expression at a time, with each distribution at its mean."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from functools import reduce
from typing import Any

from fta_cli.model.arithmetic import SCALAR
from fta_cli.model.expression import DEVIATES, SEVERAL, TIME, Call, Expression, needs_time, resolved
from fta_cli.model.laws import Law, Number, State, law_of
from fta_cli.model.numbers import complement

Z95 = 1.6448536269514722  # the 95th percentile of the standard normal distribution
# Open-PSA's functions of one argument, by their names in NumPy.
UNARY = {
    **{name: name for name in ("exp", "log", "log10", "sqrt", "ceil", "floor")},
    **{name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "abs": "fabs",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
}
FOLDED = {"div": "divide", "min": "minimum", "max": "maximum", "pow": "power", "mod": "fmod"}
PLAIN = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}
COMPARISONS = {
    "eq": operator.eq,
    "df": operator.ne,
    "lt": operator.lt,
    "gt": operator.gt,
    "leq": operator.le,
    "geq": operator.ge,
}


class Evaluator:
    """`time` may be an array if `xp` is NumPy. A subclass may draw from the distributions."""

    def __init__(
        self, parameters: Mapping[str, Expression], time: Number, xp: Any = SCALAR
    ) -> None:
        self.parameters, self.xp = parameters, xp
        self._known: dict[int, Number] = {id(TIME): math.nan if time is None else time}
        self._kept: list[Call] = []  # so that no later expression gets the id of a known one
        self._states: dict[int, State] = {}  # of the laws that stand inside other expressions
        self._named: dict[str, Number] = {}
        self._unnamed = iter(parameters)

    def value(self, expression: Expression) -> Number:
        if not isinstance(expression, Call):
            return expression
        if expression.name:
            # Each parameter follows those that it uses, so taking them in turn needs no recursion.
            while expression.name not in self._named:
                name = next(self._unnamed)
                self._named[name] = self.value(self.parameters[name])
            return self._named[expression.name]
        if id(expression) not in self._known:
            self._known[id(expression)] = self._call(expression)
            self._kept.append(expression)
        return self._known[id(expression)]

    def state(self, law: Expression) -> State:
        call = resolved(law, self.parameters)
        if not isinstance(call, Call):
            return State(call, complement(call), 0.0)
        if record := law_of(call):
            state = self._law_state(record, self._law_arguments(record, call))
            if record.role == "enabler" or self._has_frequency(record, call):
                return state
        else:
            p = self.value(call)
            state = State(p, 1 - p, 0.0)
        return state._replace(frequency=math.nan if needs_time(call, self.parameters) else 0.0)

    def _law_state(self, record: Law, args: list[Number]) -> State:
        """At an infinite time, the steady state."""
        xp, endless = self.xp, record.timed and args[-1] == math.inf
        if not xp.any(endless):
            return record.state(xp, *args)
        limit = record.steady(xp, *args[:-1])
        finite = record.state(xp, *args[:-1], xp.where(endless, 0.0, args[-1]))
        return State(*[xp.where(endless, *pair) for pair in zip(limit, finite, strict=True)])

    def _law_arguments(self, record: Law, call: Call) -> list[Number]:
        args = self.arguments(call)
        for i in record.inner:
            inner = resolved(call.args[i], self.parameters)
            state = self._states.get(id(inner)) or self.state(inner)
            args[i] = state._replace(p=args[i])  # which a subclass may have moved into range
        return args

    def _has_frequency(self, record: Law, call: Call) -> bool:
        """Whether the law's own w holds: it runs on the mission time, with constant arguments."""
        numbers = [argument for i, argument in enumerate(call.args) if i not in record.inner]
        if record.timed and resolved(numbers.pop(), self.parameters) is not TIME:
            return False
        return not any(needs_time(number, self.parameters) for number in numbers)

    def arguments(self, call: Call) -> list[Number]:
        return [self.value(argument) for argument in call.args]

    def deviate(self, op: str, args: list[Number]) -> Number:
        a, b = args[:2]
        if op == "histogram":
            edges, weights = [a, *args[1::2]], args[2::2]
            total = sum(w * (x + y) / 2 for w, x, y in zip(weights, edges, edges[1:], strict=False))
            return self.xp.divide(total, sum(weights))
        if op.startswith("lognormal") and len(args) == 2:
            mu, sigma = self.logarithm(op, args)
            return self.xp.exp(mu + sigma * sigma / 2)
        if op == "beta-deviate":
            return self.xp.divide(a, a + b)
        return (a + b) / 2 if op == "uniform-deviate" else a * b if op == "gamma-deviate" else a

    def logarithm(self, op: str, args: list[Number]) -> tuple[Number, Number]:
        """The mean and standard deviation of a lognormal variable's logarithm."""
        if op == "lognormal-median":
            return self.xp.log(args[0]), self.xp.log(args[1]) / Z95
        if len(args) == 2:
            return args[0], args[1]
        from statistics import NormalDist

        sigma = self.xp.log(args[1]) / NormalDist().inv_cdf(args[2])
        return self.xp.log(args[0]) - sigma * sigma / 2, sigma

    def _call(self, call: Call) -> Number:
        if law_of(call):
            self._states[id(call)] = self.state(call)
            return self._states[id(call)].p
        op, xp, args = call.op, self.xp, self.arguments(call)
        if op in DEVIATES:
            return self.deviate(op, args)
        if op in UNARY:
            return getattr(xp, UNARY[op])(*args)
        if op == "sub" and len(args) == 2 and call.args[0] == 1:
            taken = resolved(call.args[1], self.parameters)
            if isinstance(taken, Call) and taken.op == "exp":  # 1 - exp(-λt), spelt out
                return 0.0 - xp.expm1(self.value(taken.args[0]))
            if isinstance(taken, float) and 0.999 < taken <= 1:  # with the digits that were typed
                return complement(taken)
        if op == SEVERAL:
            return tuple(args)
        if op in FOLDED or op in PLAIN:
            return reduce(PLAIN.get(op) or getattr(xp, FOLDED[op]), args)
        if op in ("ite", "switch"):
            result = args[-1]
            for i in range(len(args) - 3, -1, -2):
                result = xp.where(
                    args[i] != args[i], math.nan, xp.where(args[i] != 0, args[i + 1], result)
                )
            return result
        if op in COMPARISONS or op in ("and", "or", "not"):
            if op in COMPARISONS:
                truth = COMPARISONS[op](*args)
            else:
                count = sum(xp.where(argument != 0, 1, 0) for argument in args)
                truth = {"and": count == len(args), "or": count > 0, "not": count == 0}[op]
            undefined = reduce(operator.or_, [argument != argument for argument in args])
            return xp.where(undefined, math.nan, xp.where(truth, 1.0, 0.0))
        if op == "reciprocal":
            return xp.divide(1.0, args[0])
        return -args[0] if op == "neg" else math.pi if op == "pi" else sum(args) / len(args)
