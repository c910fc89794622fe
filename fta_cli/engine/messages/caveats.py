"""What a reader of any result must be told about the model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.probabilities import Probabilities, timed, without_law
from fta_cli.model.diagnostics import Diagnostic, listed, warning
from fta_cli.model.tree import Model


class Standing(NamedTuple):
    """How far a result can be trusted."""

    exact: bool
    bound: str | None = None  # "upper" or "lower", of the unavailability

    def combined(self, other: Standing) -> Standing:
        """That of a result which errs in both ways."""
        if self.exact or self == other:
            return other
        return self if other.exact else APPROXIMATE


EXACT, APPROXIMATE = Standing(True), Standing(False)
UPPER, LOWER = Standing(False, "upper"), Standing(False, "lower")


def ignores_sequence(model: Model) -> bool:
    """Whether a priority AND, which is analysed as AND, feeds the top."""
    return any(gate.logic.sequential for gate in model.gates_under())


def over_priority(model: Model) -> dict[str, Standing]:
    """The gates that a priority AND makes an upper bound, or past a negation no bound."""
    inexact: dict[str, Standing] = {}
    for gate in model.gates_under() if ignores_sequence(model) else ():
        below = {inexact[name] for name in gate.inputs if name in inexact}
        if APPROXIMATE in below or (below and not gate.logic.monotone):
            inexact[gate.name] = APPROXIMATE
        elif below or gate.logic.sequential:
            inexact[gate.name] = UPPER
    return inexact


def constant_top(bdd: TreeDiagram) -> list[Diagnostic]:
    if bdd.constant is None:
        return []
    message = (
        f"the top event {'always' if bdd.constant else 'never'} occurs, whatever the events do"
    )
    return [warning("constant", message, "check the house events")]


def non_coherent(path: bool) -> Diagnostic:
    meaning = (
        "a path set is working events that prevent the top event when all else fails"
        if path
        else "a cut set is failures that cause the top event when all else works"
    )
    return warning("non-coherent", "the tree has negation, so it may not be coherent", meaning)


def negates_only_successes(model: Model) -> bool:
    """Whether the top's only negation is that of the barriers that work in its sequences."""
    if not model.sequence_gates:
        return False
    negating = {gate.name for gate in model.gates_under() if not gate.logic.monotone}
    return bool(negating) and negating <= model.sequence_gates


def negation_in_sets(model: Model, path: bool) -> Diagnostic:
    """For a result that is made of the minimal sets of a tree with negation."""
    if not negates_only_successes(model):
        return non_coherent(path)
    if path:
        message = "path sets leave out that a barrier's failure also prevents a sequence"
        return warning("success-terms", message, non_coherent(path).advice)
    advice = "their values have no success terms, so they may add up to more than the exact one"
    return warning("success-terms", "cut sets leave out the barriers that work", advice)


def negation_in_exact(model: Model) -> list[Diagnostic]:
    """For an exact result on a tree with negation. A sequence's successes need no warning."""
    return [] if negates_only_successes(model) else [non_coherent(False)]


def empty_set(path: bool) -> Diagnostic:
    if path:
        message = "the empty path set means that the top event does not occur when all has failed"
        return warning("empty-set", message, "with negation, an event that works can cause it")
    message = "the empty cut set means that the top event occurs when nothing has failed"
    advice = "some failures prevent it, so it is not certain; `--prime-implicants` shows which"
    return warning("empty-set", message, advice)


def lacking_data(model: Model, events: Sequence[str], effect: str) -> list[Diagnostic]:
    """Warnings on the events that have no probability, unless the model is qualitative."""
    notes, missing = [], without_law(model, events)
    if 0 < len(missing) < len(events):
        message = f"there is no probability for {listed(missing)}"
        notes.append(warning("no-probability", message, effect))
    if model.time is None and (waiting := timed(model, events)):
        message = f"no time is given, so there is no probability for {listed(waiting)}"
        advice = f"{effect}; give `--time T`, or `mission_time` in the model"
        notes.append(warning("no-time", message, advice))
    return notes


def standing_of(model: Model) -> Standing:
    """That of an analysis which is itself exact."""
    return over_priority(model).get(model.top, EXACT)


def underflow(
    bdd: TreeDiagram, given: Probabilities, fails: float, works: float
) -> list[Diagnostic]:
    """A warning if a probability is too small for a float, and so looks like 0 when it is not."""
    if min(fails, works) > 1e-300:
        return []
    # With every uncertain event taken as certain both ways, only a true 0 stays 0.
    p, q = ([float(value > 0) for value in values] for values in given)
    if bdd.evaluate(p, q, [bdd.roots[0] ^ (works < fails)])[0] == 0:
        return []
    what = "availability" if works < fails else "unavailability"
    message = f"the {what} is above 0 but below 1e-300, where numbers lose their digits"
    return [warning("underflow", message)]


def by_primes() -> Diagnostic:
    advice = "its prime implicants take their place, so that the function stays the same"
    return warning(
        "non-coherent", "minimal sets alone do not describe a tree with negation", advice
    )
