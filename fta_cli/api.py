"""The public analyses. Each checks its arguments, and hands the solved model to the engine."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from fta_cli.engine.measures.measure import with_measure
from fta_cli.engine.sets.limits import Limits
from fta_cli.engine.solved_model import SolvedModel, solve
from fta_cli.model.arguments import as_integer, as_list, as_model, as_number, as_text, wrong_type
from fta_cli.model.tree import NOTHING, Model

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from fta_cli.engine.curve import Curve
    from fta_cli.engine.importance import Importance
    from fta_cli.engine.quantify import Quantification
    from fta_cli.engine.sequences import Sequences
    from fta_cli.engine.sets.minimal_sets import MinimalSets
    from fta_cli.engine.sets.selection import Options
    from fta_cli.engine.sweep import Sweep
    from fta_cli.engine.uncertainty import Uncertainty


def _solved(
    model: Model,
    measure: str | None,
    max_order: object = None,
    cutoff: object = None,
    over_time: bool = False,
) -> SolvedModel:
    solved, limits = solve(with_measure(as_model(model), measure)), Limits.of(max_order, cutoff)
    if not limits:
        return solved
    from fta_cli.engine.truncated_model import truncate

    return truncate(solved, limits, over_time)


def cut_sets(
    model: Model, *, measure: str | None = None, **options: Unpack[Options]
) -> MinimalSets:
    """The smallest sets of events that together cause the top event."""
    from fta_cli.engine import cut_sets as engine

    return engine.cut_sets(_solved(model, measure), **options)


def path_sets(model: Model, **options: Unpack[Options]) -> MinimalSets:
    """The smallest sets of events whose absence prevents the top event."""
    from fta_cli.engine import path_sets as engine

    return engine.path_sets(solve(as_model(model)), **options)


def quantify(
    model: Model,
    *,
    method: str = "exact",
    gates: bool = False,
    steps: bool = False,
    max_order: int | None = None,
    cutoff: float | str | None = None,
    measure: str | None = None,
    samples: int | None = None,
    seed: int | None = None,
) -> Quantification:
    """The unavailability and availability; with `gates`, that of each named gate too."""
    from fta_cli.engine import quantify as engine

    method = as_text("method", method)
    if max_order is not None or cutoff is not None:
        engine.check_truncation(method, gates)
    samples = None if samples is None else as_integer("samples", samples)
    seed = None if seed is None else as_integer("seed", seed)
    return engine.quantify(
        _solved(model, measure, max_order, cutoff), method, bool(gates), bool(steps), samples, seed
    )


def curve(
    model: Model,
    *,
    points: int | None = None,
    at: Sequence[float] = (),
    gates: bool = False,
    max_order: int | None = None,
    cutoff: float | str | None = None,
) -> Curve:
    """Over the mission time. `points` evenly spaced times are listed, and those in `at`."""
    from fta_cli.engine import curve as engine

    count = None if points is None else as_integer("points", points)
    return engine.curve(
        _solved(model, None, max_order, cutoff, over_time=True),
        count,
        [as_number("at", t) for t in as_list(at)],
        bool(gates),
    )


def importance(
    model: Model,
    *,
    sort: str = "fussell_vesely",
    measure: str | None = None,
    max_order: int | None = None,
    cutoff: float | str | None = None,
) -> Importance:
    """Each measure of each event under the top, the most important first."""
    from fta_cli.engine import importance as engine

    return engine.importance(_solved(model, measure, max_order, cutoff), as_text("sort", sort))


def uncertainty(
    model: Model,
    *,
    samples: int = 10_000,
    seed: int = 1,
    measure: str | None = None,
    max_order: int | None = None,
    cutoff: float | str | None = None,
) -> Uncertainty:
    """The spread of the result. The same seed gives the same samples."""
    from fta_cli.engine import uncertainty as engine

    solved = _solved(model, measure, max_order, cutoff)
    return engine.uncertainty(solved, as_integer("samples", samples), as_integer("seed", seed))


def sweep(
    model: Model,
    *,
    vary: Mapping[str, object] = NOTHING,
    points: int | None = None,
    measure: str | None = None,
    max_order: int | None = None,
    cutoff: float | str | None = None,
) -> Sweep:
    """The result for each combination of values. A name has a list, or `--vary`'s text."""
    from fta_cli.engine import sweep as engine

    if not isinstance(vary, Mapping):
        raise wrong_type("vary", "a mapping of names to values", vary)
    lists = {
        as_text("a name in vary", n): v if isinstance(v, str) else as_list(v)
        for n, v in vary.items()
    }
    return engine.sweep(
        _solved(model, measure, max_order, cutoff),
        lists,
        None if points is None else as_integer("points", points),
    )


def sequences(
    model: Model, *, method: str = "exact", cutoff: float | str | None = None
) -> Sequences:
    """The frequency of each sequence, end state and event tree, the largest first."""
    from fta_cli.engine import sequences as engine

    return engine.sequences(as_model(model), as_text("method", method), Limits.of(None, cutoff))
