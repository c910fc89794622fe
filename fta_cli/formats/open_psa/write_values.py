"""Numbers and laws as Open-PSA expressions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement

from fta_cli.formats.losses import Spelling
from fta_cli.model.evaluate import Z95, Evaluator
from fta_cli.model.expression import DEVIATES, TIME, Call, Expression


class Values:
    def __init__(self, names: Spelling, written: Iterable[Expression | None]) -> None:
        self.names = names
        # A distribution in several places is one random variable, which takes a parameter.
        deviates = [call for value in written for call in _deviates(value)]
        uses = Counter(map(id, deviates))
        shared = {id(call): call for call in deviates if uses[id(call)] > 1}
        self.shared = {key: (names.fresh("shared"), call) for key, call in shared.items()}

    def add(self, parent: Element, value: Expression) -> None:
        if id(value) in self.shared:
            SubElement(parent, "parameter", name=self.shared[id(value)][0])
        else:
            self.spell_out(parent, value)

    def spell_out(self, parent: Element, value: Expression) -> None:
        if not isinstance(value, Call):
            SubElement(parent, "float", value=repr(value))
        elif value is TIME:
            SubElement(parent, "system-mission-time")
        elif value.name:
            SubElement(parent, "parameter", name=self.names[value.name])
        else:
            op, args = _standard(value)
            element = holder = SubElement(parent, op)
            for i, argument in enumerate(args):
                if op == "histogram" and i % 2:
                    holder = SubElement(element, "bin")
                elif op == "switch" and not i % 2:
                    holder = SubElement(element, "case") if i + 1 < len(args) else element
                self.add(holder, argument)


def _deviates(value: Expression | None) -> Iterator[Call]:
    """Each distribution, as often as it stands in the expression."""
    stack = [value]
    while stack:
        if isinstance(call := stack.pop(), Call):
            stack += reversed(call.args)
            if call.op in DEVIATES:
                yield call


def _standard(call: Call) -> tuple[str, tuple[Expression, ...]]:
    """An operation of our own, in Open-PSA's. SCRAM takes no sum or product of one term."""
    if call.op == "reciprocal":
        return "div", (1.0, *call.args)
    if call.op in ("add", "mul") and len(call.args) == 1:
        return "mul", (1.0, *call.args)
    if call.op == "lognormal-median":
        median, factor = call.args
        sigma = Call("div", Call("log", factor), Z95)
        mean: Expression = Call("mul", median, Call("exp", Call("mul", 0.5, sigma, sigma)))
        if Call not in map(type, call.args):
            mean = Evaluator({}, None).value(mean)
        return "lognormal-deviate", (mean, factor, 0.95)
    if (at := {"GLM": 1, "periodic-test": 0}.get(call.op)) is not None:
        rate = call.args[at]
        if isinstance(rate, Call) and rate.op == "mul":
            # SCRAM wants a rate above 0, and cannot see that a share of a lognormal one is.
            return call.op, (*call.args[:at], Call("max", rate, 1e-300), *call.args[at + 1 :])
    return call.op, call.args
