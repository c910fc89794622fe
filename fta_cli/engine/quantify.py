"""The probability of the top event, by any method, with its standing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from fta_cli.engine.measures.estimate import Estimate
from fta_cli.engine.messages.caveats import (
    APPROXIMATE,
    EXACT,
    LOWER,
    non_coherent,
    standing_of,
    underflow,
)
from fta_cli.engine.solved_model import SolvedModel, solve
from fta_cli.model.diagnostics import Diagnostic, LimitError, UsageError, counted, listed, warning

if TYPE_CHECKING:
    from fta_cli.engine.sets.minimal_family import MinimalFamily

ON_CUT_SETS = ("cut", "inclusion-exclusion", "rare-event", "mcub")
ON_PATH_SETS = ("path", "path-bound")
METHODS = (
    *("exact", "cut", "path", "truth-table", "gate", "inclusion-exclusion", "pivotal"),
    *("rare-event", "mcub", "path-bound"),
)


NO_TRUNCATION = (
    "`--max-order` and `--cutoff` truncate the top event's cut sets",
    f"use them without `--gates`, and with `--method` {listed(('exact', *ON_CUT_SETS), 'or')}",
)


class Quantification(NamedTuple):
    top: str
    method: str
    time: float | None
    unavailability: float
    availability: float
    exact: bool
    bound: str | None  # "upper" or "lower", of the unavailability
    gates: Mapping[str, float] | None
    warnings: tuple[Diagnostic, ...]
    constant: bool | None  # whether the top event always or never occurs
    steps: Mapping[str, Any] | None


class Comparison(NamedTuple):
    results: list[Quantification]
    skipped: dict[str, str]  # the reason for each method


def quantify(
    solved: SolvedModel,
    method: str = "exact",
    gates: bool = False,
    steps: bool = False,
    max_order: int | None = None,
    cutoff: float | None = None,
) -> Quantification:
    """The unavailability and availability; with `gates`, that of each named gate too."""
    if method not in METHODS:
        raise UsageError(f"there is no method `{method}`", f"use {listed(METHODS, 'or', 10)}")
    _ = solved.probabilities  # missing data are reported before any work
    if max_order is None and cutoff is None:
        return _quantify(solved, method, gates, steps)
    if gates or method not in ("exact", *ON_CUT_SETS):
        raise UsageError(*NO_TRUNCATION)
    kept = _cut_sets_within(solved, max_order, cutoff)
    return _quantify(
        solved, "cut" if kept.partial and method == "exact" else method, False, steps, kept
    )


def compare(solved: SolvedModel, gates: bool = False, steps: bool = False) -> Comparison:
    """Every method that fits the model's size."""
    _ = solved.probabilities
    comparison = Comparison([], {})
    for method in METHODS:
        try:
            if gates and method == "exact":
                _ = solved.bdd  # if the top alone is hopeless, so is the diagram of every gate
            comparison.results.append(_quantify(solved, method, gates and method == "exact", steps))
        except LimitError as limit:
            comparison.skipped[method] = limit.diagnostics[0].message
    return comparison


def _cut_sets_within(
    solved: SolvedModel, max_order: int | None, cutoff: float | None
) -> MinimalFamily:
    from fta_cli.engine.sets.selection import Selection
    from fta_cli.engine.sets.truncation import truncated

    limits = Selection(max_order=max_order, cutoff=cutoff).checked(solved.model)
    minimal = truncated(solved, False, limits.max_order, limits.cutoff)
    kept = minimal.family.truncated(limits.max_order, limits.cutoff, solved.weights)
    return minimal._replace(
        family=kept, partial=minimal.partial or kept.root != minimal.family.root
    )


def _quantify(
    solved: SolvedModel, method: str, gates: bool, steps: bool, kept: MinimalFamily | None = None
) -> Quantification:
    """`kept` has the cut sets to use, if not all of them."""
    model, names = solved.model, []
    if gates:  # the top comes first, even if it has no name of its own
        names = [g.name for g in model.top_down() if not g.inline or g.name == model.top]
        if method == "exact":
            solved = solve(model, names)
    estimate = _estimate(solved, method, steps, kept)
    standing, notes = estimate.standing, list(estimate.notes)
    if kept and kept.partial:
        # Fewer sets lower the result, so what was an upper bound is no bound at all.
        standing = LOWER if standing.exact else APPROXIMATE
        message = f"the limits leave {counted(kept.family.size(), 'cut set')} to be used"
        notes.append(warning("truncated", message, "the probability of the others is left out"))
    values = {model.top: estimate.unavailability, **estimate.gates}
    for name in (name for name in names if name not in values):
        own = _estimate(SolvedModel(model._replace(top=name)), method, False, None)
        values[name] = own.unavailability
        # A gate may have negation that cancels out in the top, and one standing covers them all.
        if standing.exact and not own.standing.exact:
            standing = own.standing
            notes.append(non_coherent(method in ON_PATH_SETS))
    standing = standing.combined(standing_of(model))
    fails, works = estimate.unavailability, estimate.availability
    if standing.exact and min(fails, works) <= 1e-300:
        notes += underflow(solved.bdd, solved.probabilities, fails, works)
    return Quantification(
        top=model.top,
        method=method,
        time=model.time,
        unavailability=fails,
        availability=works,
        exact=standing.exact,
        bound=standing.bound,
        gates={name: values[name] for name in names} if gates else None,
        warnings=(*model.warnings, *notes),
        constant=solved.bdd.constant if solved.is_built else None,
        steps=estimate.steps if steps else None,
    )


def _estimate(
    solved: SolvedModel, method: str, steps: bool, kept: MinimalFamily | None
) -> Estimate:
    if method == "exact":
        return _exact(solved)
    from fta_cli.engine.textbook.methods import ON_SETS, ON_TREE

    if method in ON_TREE:
        return ON_TREE[method](solved, steps)
    path = method in ON_PATH_SETS
    minimal = kept or solved.minimal_family(path)
    estimate = ON_SETS[method](minimal, solved.probabilities, steps)
    if minimal.coherent:
        return estimate
    return estimate._replace(notes=(*estimate.notes, non_coherent(path)))


def _exact(solved: SolvedModel) -> Estimate:
    bdd = solved.bdd
    works, *values = bdd.evaluate(*solved.probabilities, [bdd.roots[0] ^ 1, *bdd.roots])
    steps = {"events": len(bdd.events), "modules": len(bdd.edges), "nodes": bdd.diagram.size()}
    return Estimate(values[0], works, EXACT, steps, (), dict(zip(solved.tops, values, strict=True)))
