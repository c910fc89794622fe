"""The methods of `fta quantify`, other than the exact one. Each takes its own way to the number."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from fta_cli.engine.gate_by_gate import gate_by_gate, repeats
from fta_cli.engine.measures.estimate import Estimate
from fta_cli.engine.measures.probabilities import Probabilities
from fta_cli.engine.messages.caveats import APPROXIMATE, EXACT, LOWER, UPPER
from fta_cli.engine.sets.family import by_literal
from fta_cli.engine.sets.minimal_family import MinimalFamily, step_limit
from fta_cli.engine.sets.ranking import product
from fta_cli.engine.sets.set_product import none_of
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.engine.textbook import inclusion_exclusion as series
from fta_cli.engine.textbook.pivotal import pivotal
from fta_cli.engine.textbook.polynomial import Algebra, terms_of
from fta_cli.engine.truth_table import truth_table
from fta_cli.model.diagnostics import listed, warning

MAX_SHOWN = 64  # sets, terms or states in the working
_ADVICE = "`--method exact` will work"


class Product(NamedTuple):
    events: list[str]
    factors: list[float]
    value: float
    coefficient: int = 1


def _set_steps(minimal: MinimalFamily, probabilities: Probabilities, show: bool) -> dict[str, Any]:
    """The most probable sets, with their numbers."""
    if not show:
        return {}
    weights = by_literal(*probabilities)
    rows = minimal.family.batches(range(len(weights)), "probability", MAX_SHOWN, weights)
    sets = [
        Product([minimal.events[i >> 1] for i in row], factors, product(factors))
        for batch in rows
        for row in batch
        for factors in [[weights[i] for i in row]]
    ]
    return {"sets": sets, "count": minimal.family.size()}


def _expanded_steps(
    minimal: MinimalFamily, probabilities: Probabilities, show: bool, path: bool
) -> dict[str, Any]:
    """The steps of `_set_steps`, with the terms of 1 - Π(1 - set) if they are few."""
    steps = _set_steps(minimal, probabilities, show)
    if not steps or steps["count"] > 12:
        return steps
    algebra, none = Algebra(), {0: 1}
    for row in minimal.family.sets(range(2 * len(minimal.events))):
        none = algebra.times(none, algebra.complement({sum(1 << (i >> 1) for i in row): 1}))
    terms = terms_of(algebra.complement(none))
    if len(terms) <= MAX_SHOWN:
        steps["terms"] = [
            Product([minimal.events[i] for i in events], factors, c * product(factors), c)
            for c, events in terms
            for factors in [[probabilities[path][i] for i in events]]
        ]
    return steps


def _cut(minimal: MinimalFamily, probabilities: Probabilities, show: bool) -> Estimate:
    advice = "lower `--max-order` or raise `--cutoff`" if minimal.partial else _ADVICE
    with step_limit(minimal.family, "the minimal cut representation", advice):
        fails, works = minimal.family.probability(*probabilities)
    steps = _expanded_steps(minimal, probabilities, show, False)
    return Estimate(fails, works, EXACT if minimal.coherent else UPPER, steps)


def _path(minimal: MinimalFamily, probabilities: Probabilities, show: bool) -> Estimate:
    with step_limit(minimal.family, "the minimal path representation", _ADVICE):
        works, fails = minimal.family.probability(*probabilities)
    steps = _expanded_steps(minimal, probabilities, show, True)
    return Estimate(fails, works, EXACT if minimal.coherent else LOWER, steps)


def _truth_table(solved: SolvedModel, show: bool) -> Estimate:
    table = truth_table(solved)
    steps: dict[str, Any] = {}
    if show:
        failed = (state for state in table.states() if state.top)
        shown = [state for _, state in zip(range(MAX_SHOWN), failed, strict=False)]
        steps = {"events": table.events, "states": shown, "count": sum(table.tops)}
    return Estimate(table.total(1) or 0.0, table.total(0) or 0.0, EXACT, steps)


def _gate(solved: SolvedModel, show: bool) -> Estimate:
    steps, repeated = gate_by_gate(solved), repeats(solved.model)
    message = (
        f"{listed(repeated)} {'feeds' if len(repeated) == 1 else 'feed'} more than one gate, "
        "so gate by gate is not exact: it takes inputs that share an event as independent"
    )
    notes = [warning("repeated-events", message, _ADVICE)] if repeated else []
    values = {step.gate: step.unavailability for step in steps}
    standing = APPROXIMATE if repeated else EXACT
    return Estimate(*steps[-1][-2:], standing, {"gates": steps}, notes, values)


def _inclusion_exclusion(
    minimal: MinimalFamily, probabilities: Probabilities, show: bool
) -> Estimate:
    rows = minimal.literals(series.MAX_SETS, "inclusion-exclusion", _ADVICE)
    total, terms = series.inclusion_exclusion(rows, by_literal(*probabilities))
    steps = {**_set_steps(minimal, probabilities, show), "series": terms}
    return Estimate(float(total), float(1 - total), EXACT if minimal.coherent else UPPER, steps)


def _pivotal(solved: SolvedModel, show: bool) -> Estimate:
    branch = pivotal(solved)
    return Estimate(branch.unavailability, branch.availability, EXACT, {"branch": branch})


def _rare_event(minimal: MinimalFamily, probabilities: Probabilities, show: bool) -> Estimate:
    total = minimal.family.total(by_literal(*probabilities))
    message = f"the cut sets' probabilities add up to {total:.6g}, so the bound is just 1"
    notes = [warning("not-rare", message, _ADVICE)] if total > 1 else []
    return Estimate(
        min(1.0, total), max(0.0, 1 - total), UPPER, _set_steps(minimal, probabilities, show), notes
    )


def _mcub(minimal: MinimalFamily, probabilities: Probabilities, show: bool) -> Estimate:
    works, fails = none_of(minimal.family, by_literal(*probabilities))
    return Estimate(fails, works, UPPER, _set_steps(minimal, probabilities, show))


def _path_bound(minimal: MinimalFamily, probabilities: Probabilities, show: bool) -> Estimate:
    fails, works = none_of(minimal.family, by_literal(*probabilities))
    return Estimate(fails, works, LOWER, _set_steps(minimal, probabilities, show))


ON_TREE: dict[str, Callable[[SolvedModel, bool], Estimate]] = {
    "truth-table": _truth_table,
    "gate": _gate,
    "pivotal": _pivotal,
}
ON_SETS: dict[str, Callable[[MinimalFamily, Probabilities, bool], Estimate]] = {
    "cut": _cut,
    "path": _path,
    "inclusion-exclusion": _inclusion_exclusion,
    "rare-event": _rare_event,
    "mcub": _mcub,
    "path-bound": _path_bound,
}
