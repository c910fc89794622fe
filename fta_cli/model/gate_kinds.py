"""The kinds of gate. What fta knows of a kind, it reads from this table."""

from __future__ import annotations

from typing import Literal, NamedTuple


class GateKind(NamedTuple):
    # How many inputs must occur: `all`, `any`, at least `k`, or an `odd` number.
    needs: Literal["all", "any", "k", "odd"]
    meaning: str
    dual: str  # the kind that stands for it in the success tree
    negates: bool = False  # it occurs when `needs` is not met
    min_inputs: int = 1
    max_inputs: int | None = None
    ordered: bool = False  # the order of the inputs means something
    has_condition: bool = False  # the last input is a condition, not a failure
    sequential: bool = False  # the inputs must occur in order, which the analysis ignores

    @property
    def monotone(self) -> bool:
        """Whether one more failed input can never end it."""
        return not self.negates and self.needs != "odd"

    @property
    def counts_inputs(self) -> bool:
        """Whether an input that is listed twice would count twice."""
        return self.needs in ("k", "odd")


GATE_KINDS = {
    "and": GateKind("all", "Occurs when all inputs occur.", dual="or"),
    "or": GateKind("any", "Occurs when any input occurs.", dual="and"),
    "atleast": GateKind("k", "Occurs when this many of the inputs in `of` fail.", dual="atleast"),
    "not": GateKind("all", "Occurs when its input does not.", "not", negates=True, max_inputs=1),
    "nand": GateKind("all", "Occurs unless all inputs occur.", dual="nor", negates=True),
    "nor": GateKind("any", "Occurs when no input occurs.", dual="nand", negates=True),
    "xor": GateKind("odd", "Occurs when an odd number of inputs occur.", dual="xor"),
    "inhibit": GateKind(
        "all",
        "As `and`; the last input is the condition.",
        dual="or",
        min_inputs=2,
        ordered=True,
        has_condition=True,
    ),
    "priority_and": GateKind(
        "all",
        "Analysed as `and`; the result is not called exact.",
        dual="or",
        ordered=True,
        sequential=True,
    ),
}
