"""The probability of the top event, by any method, with its standing."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from fta_cli.engine.measures.estimate import Estimate
from fta_cli.engine.measures.measure import (
    FREQUENCY,
    INSTANT,
    MEAN,
    band_of,
    measured,
    takes_no_time,
)
from fta_cli.engine.messages.caveats import (
    APPROXIMATE,
    EXACT,
    UPPER,
    Standing,
    negation_in_sets,
    underflow,
)
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, LimitError, UsageError, listed

if TYPE_CHECKING:
    from fta_cli.engine.truncated_model import Step

ON_CUT_SETS = ("cut", "inclusion-exclusion", "rare-event", "mcub")
OVER_MISSION = ("exact", "rare-event", "mcub")
ON_PATH_SETS = ("path", "path-bound")
METHODS = (
    *("exact", "cut", "path", "truth-table", "gate", "inclusion-exclusion", "pivotal"),
    *("rare-event", "mcub", "path-bound"),
)


SIMULATION = "simulation"  # not among those that `all` compares


class Quantification(NamedTuple):
    top: str
    method: str
    time: float | None
    unavailability: float
    availability: float
    exact: bool
    bound: str | None  # "upper" or "lower", of `value`
    gates: Mapping[str, float | None] | None  # by the measure
    warnings: tuple[Diagnostic, ...]
    constant: bool | None  # whether the top event always or never occurs
    steps: Mapping[str, Any] | None
    measure: str
    value: float
    gate_means: Mapping[str, float] | None = None  # beside their frequencies
    sil: int | None = None  # the band of `value`, where that means something
    bounds: tuple[float, float] | None = None  # proven, where cut sets are left out
    convergence: Sequence[Step] | None = None
    # Of a simulation:
    interval: tuple[float, float] | None = None
    samples: int | None = None
    seed: int | None = None
    # In the steady state:
    frequency: float | None = None
    mtbf: float | None = None
    mdt: float | None = None
    mttf: float | None = None


class Comparison(NamedTuple):
    results: list[Quantification]
    skipped: dict[str, str]  # the reason for each method


def quantify(
    solved: SolvedModel,
    method: str = "exact",
    gates: bool = False,
    steps: bool = False,
    samples: int | None = None,
    seed: int | None = None,
) -> Quantification:
    """The top event's value by the measure; with `gates`, that of each named gate too."""
    if method not in (*METHODS, SIMULATION):
        known = listed((*METHODS, SIMULATION), "or", 11)
        raise UsageError(f"there is no method `{method}`", f"use {known}")
    _ = solved.probabilities  # missing data are reported before any work
    if method == SIMULATION:
        return _simulated(solved, gates or steps, samples, seed)
    if (samples, seed) != (None, None):
        raise UsageError("`--samples` and `--seed` are for `--method simulation`")
    result = _by_measure(
        solved, "cut" if solved.partial and method == "exact" else method, gates, steps
    )
    if result.method in ("exact", "cut"):
        result = result._replace(bounds=solved.bounds)
    return result._replace(convergence=solved.convergence or None)


def check_truncation(method: str, gates: bool) -> None:
    if gates or method not in ("exact", *ON_CUT_SETS):
        raise UsageError(
            "`--max-order` and `--cutoff` truncate the top event's cut sets",
            f"use them with no `--gates`, and `--method` {listed(('exact', *ON_CUT_SETS), 'or')}",
        )


def _simulated(
    solved: SolvedModel, more: bool, samples: int | None, seed: int | None
) -> Quantification:
    from fta_cli.engine.measures.simulation import DEFAULT_SAMPLES, simulate

    if more or solved.measure != INSTANT:
        message = "`--method simulation` gives the top event's unavailability at one instant"
        raise UsageError(
            message, "use it with `--measure unavailability`, and no `--gates` or `--steps`"
        )
    estimate = simulate(
        solved, DEFAULT_SAMPLES if samples is None else samples, 1 if seed is None else seed
    )
    result = _result(
        solved, SIMULATION, estimate, APPROXIMATE, [*estimate.notes, *takes_no_time(solved)], False
    )
    counts = estimate.steps
    return result._replace(
        interval=counts["interval"], samples=counts["samples"], seed=counts["seed"]
    )


def compare(solved: SolvedModel, gates: bool = False, steps: bool = False) -> Comparison:
    """Every method that fits the model's size."""
    _ = solved.probabilities
    comparison = Comparison([], {})
    for method in METHODS:
        try:
            if gates and method == "exact":
                _ = solved.bdd  # if the top alone is hopeless, so is the diagram of every gate
            own_steps = steps and (method == "exact" or solved.measure == INSTANT)
            comparison.results.append(
                _by_measure(solved, method, gates and method == "exact", own_steps)
            )
        except (LimitError, UsageError) as limit:
            comparison.skipped[method] = limit.diagnostics[0].message
    if not comparison.results:
        _ = solved.bdd  # raises the reason
    return comparison


def _by_measure(solved: SolvedModel, method: str, gates: bool, steps: bool) -> Quantification:
    if solved.measure == INSTANT:
        result = _quantify(solved, method, gates, steps)
    else:
        result = _over_mission(solved, method, gates, steps)
    if solved.model.time != math.inf:
        return result
    from fta_cli.engine.measures.steady_state import never_repaired, steady_state

    notes = never_repaired(solved)
    if method == "exact" or (method == "cut" and solved.partial):
        figures, more = steady_state(solved)
        result, notes = result._replace(**figures._asdict()), notes + more
    return result._replace(warnings=tuple(dict.fromkeys([*result.warnings, *notes])))


def _over_mission(solved: SolvedModel, method: str, gates: bool, steps: bool) -> Quantification:
    """The mean or the frequency, beside the unavailability at the mission's end."""
    from fta_cli.engine.measures.gate_values import gate_values

    model, measure, named = solved.model, solved.measure, method
    if solved.partial and method == "cut":  # the diagram is then that of the cut sets
        method = "exact"
    if method not in OVER_MISSION or (method != "exact" and (gates or steps)):
        what = f"`--method {method}`" + (
            " with `--gates` or `--steps`" if method in OVER_MISSION else ""
        )
        advice = f"give `--measure unavailability`, or use {listed(OVER_MISSION, 'or')}"
        raise UsageError(f"{what} works at one instant, and the measure is the {measure}", advice)
    value, standing, notes = measured(solved, measure)
    instant = _estimate(solved, method, steps)
    if method != "exact":
        value, standing = _bound_over_mission(solved, method), standing.combined(UPPER)
    result = _result(solved, named, instant, standing, [*notes, *instant.notes], steps)
    result = result._replace(measure=measure, value=value, sil=band_of(solved, value))
    if not gates:
        return result
    names = model.named_gates()
    values = gate_values(solved.with_tops(names), names if measure == FREQUENCY else ())
    means = {name: gate.mean for name, gate in values.items()}
    if measure == MEAN:
        return result._replace(gates={**means, model.top: value})
    frequencies = {name: gate.frequency for name, gate in values.items()}
    return result._replace(gates={**frequencies, model.top: value}, gate_means=means)


def _bound_over_mission(solved: SolvedModel, method: str) -> float:
    values, family = solved.set_values(solved.measure), solved.minimal_family(False).family
    assert values
    if method == "rare-event":
        return min(values.total(family), 1.0 if solved.measure == MEAN else math.inf)
    if solved.measure == FREQUENCY and not solved.mission.by_initiator:
        message = "`--method mcub` gives a frequency only where each cut set has an initiator"
        raise UsageError(message, "`--method rare-event` will work")
    return values.min_cut_bound(family)


def _quantify(solved: SolvedModel, method: str, gates: bool, steps: bool) -> Quantification:
    model, names = solved.model, []
    if gates:
        names = model.named_gates()
        if method == "exact":
            solved = solved.with_tops(names)
    estimate = _estimate(solved, method, steps)
    standing, notes = estimate.standing, list(estimate.notes)
    values = {model.top: estimate.unavailability, **estimate.gates}
    for name in (name for name in names if name not in values):
        own = _estimate(SolvedModel(model._replace(top=name)), method, False)
        values[name] = own.unavailability
        # A gate may have negation that cancels out in the top, and one standing covers them all.
        if standing.exact and not own.standing.exact:
            standing = own.standing
            notes.append(negation_in_sets(model, method in ON_PATH_SETS))
    standing = standing.combined(solved.standing)
    fails, works = estimate.unavailability, estimate.availability
    if standing.exact and min(fails, works) <= 1e-300:
        notes += underflow(solved.bdd, solved.probabilities, fails, works)
    result = _result(solved, method, estimate, standing, notes + takes_no_time(solved), steps)
    return result._replace(gates={name: values[name] for name in names}) if gates else result


def _result(
    solved: SolvedModel,
    method: str,
    estimate: Estimate,
    standing: Standing,
    notes: list[Diagnostic],
    steps: bool,
) -> Quantification:
    return Quantification(
        top=solved.model.top,
        method=method,
        time=solved.model.time,
        unavailability=estimate.unavailability,
        availability=estimate.availability,
        exact=standing.exact,
        bound=standing.bound,
        gates=None,
        warnings=tuple(dict.fromkeys([*solved.model.warnings, *notes, *solved.warnings])),
        constant=solved.bdd.constant if solved.is_built else None,
        steps=estimate.steps if steps else None,
        measure=INSTANT,
        value=estimate.unavailability,
    )


def _estimate(solved: SolvedModel, method: str, steps: bool) -> Estimate:
    if method == "exact":
        return _exact(solved)
    if method == "cut" and solved.partial and not steps:  # that is the diagram which it has
        return _exact(solved)._replace(steps={})
    from fta_cli.engine.textbook.methods import ON_SETS, ON_TREE

    if method in ON_TREE:
        return ON_TREE[method](solved, steps)
    path = method in ON_PATH_SETS
    minimal = solved.minimal_family(path)
    estimate = ON_SETS[method](minimal, solved.probabilities, steps)
    if minimal.coherent:
        return estimate
    return estimate._replace(notes=(*estimate.notes, negation_in_sets(solved.model, path)))


def _exact(solved: SolvedModel) -> Estimate:
    bdd = solved.bdd
    works, *values = bdd.evaluate(*solved.probabilities, [bdd.roots[0] ^ 1, *bdd.roots])
    steps = {"events": len(bdd.events), "modules": len(bdd.edges), "nodes": bdd.diagram.size()}
    return Estimate(values[0], works, EXACT, steps, (), dict(zip(solved.tops, values, strict=True)))
