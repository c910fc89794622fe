"""The probability of the top event, by any method, with its standing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from fta_cli.engine.caveats import non_coherent, over_priority, underflow
from fta_cli.engine.study import Estimate, Study
from fta_cli.model.arguments import as_model, as_text
from fta_cli.model.diagnostics import Diagnostic, LimitError, UsageError, counted, listed, warning
from fta_cli.model.tree import Model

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
    model: Model,
    *,
    method: str = "exact",
    gates: bool = False,
    steps: bool = False,
    max_order: int | None = None,
    cutoff: float | None = None,
) -> Quantification:
    """The unavailability and availability; with `gates`, that of each named gate too."""
    if as_text("method", method) not in METHODS:
        raise UsageError(f"there is no method `{method}`", f"use {listed(METHODS, 'or', 10)}")
    study = Study(as_model(model), steps)
    if max_order is not None or cutoff is not None:
        from fta_cli.engine.selection import Selection

        limits = Selection(max_order=max_order, cutoff=cutoff).checked(model)
        if gates or method not in ("exact", *ON_CUT_SETS):
            raise UsageError(*NO_TRUNCATION)
        if study.truncate(limits.max_order, limits.cutoff) and method == "exact":
            method = "cut"
    return _quantify(study, method, gates)


def compare(model: Model, *, gates: bool = False, steps: bool = False) -> Comparison:
    """Every method that fits the model's size."""
    study, found = Study(model, steps), Comparison([], {})
    for method in METHODS:
        try:
            found.results.append(_quantify(study, method, gates and method == "exact"))
        except LimitError as limit:
            found.skipped[method] = limit.diagnostics[0].message
    return found


def _quantify(study: Study, method: str, gates: bool) -> Quantification:
    model = study.model
    names = []
    if gates:  # the top comes first, even if it has no name of its own
        names = [g.name for g in model.top_down() if not g.inline or g.name == model.top]
    estimate = _estimate(study, method, names)
    standing, notes = estimate.standing, list(estimate.notes)
    if method in (*ON_CUT_SETS, *ON_PATH_SETS) and not study.sets(method in ON_PATH_SETS).coherent:
        notes.append(non_coherent(method in ON_PATH_SETS))
    if method in ON_CUT_SETS and (found := study.sets(False)).partial:
        # Fewer sets lower the result, so what was an upper bound is no bound at all.
        standing = "lower" if standing == "exact" else "approximate"
        message = f"the limits leave {counted(found.family.size(), 'cut set')} to be used"
        notes.append(warning("truncated", message, "the probability of the others is left out"))
    values = dict(estimate.gates or {})
    for name in (name for name in names if name not in values):
        # A gate may have negation that cancels out in the top, and one standing covers them all.
        own = _estimate(Study(model._replace(top=name)), method, [])
        values[name] = own.fails
        if standing == "exact" != own.standing:
            standing = own.standing
            notes.append(non_coherent(method in ON_PATH_SETS))
    if rough := over_priority(model).get(model.top):
        standing = rough if standing in ("exact", "upper") else "approximate"
    if standing == "exact" and min(estimate.fails, estimate.works) <= 1e-300:
        notes += underflow(study.solution, study.given, estimate.fails, estimate.works)
    return Quantification(
        top=model.top,
        method=method,
        time=model.time,
        unavailability=estimate.fails,
        availability=estimate.works,
        exact=standing == "exact",
        bound=standing if standing in ("upper", "lower") else None,
        gates={name: values[name] for name in names} if gates else None,
        warnings=(*model.warnings, *notes),
        constant=study.constant,
        steps=estimate.steps if study.steps else None,
    )


def _estimate(study: Study, method: str, gates: list[str]) -> Estimate:
    if method != "exact":
        from fta_cli.engine.methods import BY_NAME

        return BY_NAME[method](study)
    solution = study.solve(gates)
    works, *values = solution.chances(*study.given, [solution.roots[0] ^ 1, *solution.roots])
    steps = {
        "events": len(solution.events),
        "modules": len(solution.edges),
        "nodes": solution.diagram.size(),
    }
    return Estimate(values[0], works, "exact", steps, (), dict(zip(gates, values, strict=False)))
