"""The public analyses. Each checks its arguments, and hands the solved model to the engine."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fta_cli.engine.solved_model import solve
from fta_cli.model.arguments import as_integer, as_list, as_model, as_number, as_text
from fta_cli.model.tree import Model

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from fta_cli.engine.curve import Curve
    from fta_cli.engine.importance import Importance
    from fta_cli.engine.quantify import Quantification
    from fta_cli.engine.sets.minimal_sets import MinimalSets
    from fta_cli.engine.sets.selection import Options
    from fta_cli.engine.uncertainty import Uncertainty


def cut_sets(model: Model, **options: Unpack[Options]) -> MinimalSets:
    """The smallest sets of events that together cause the top event."""
    from fta_cli.engine import cut_sets as engine

    return engine.cut_sets(solve(as_model(model)), **options)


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
    cutoff: float | None = None,
) -> Quantification:
    """The unavailability and availability; with `gates`, that of each named gate too."""
    from fta_cli.engine import quantify as engine

    solved, method = solve(as_model(model)), as_text("method", method)
    return engine.quantify(solved, method, bool(gates), bool(steps), max_order, cutoff)


def curve(model: Model, *, points: int | None = None, at: Sequence[float] = ()) -> Curve:
    """Over the mission time. `points` evenly spaced times are listed, and those in `at`."""
    from fta_cli.engine import curve as engine

    count = None if points is None else as_integer("points", points)
    return engine.curve(solve(as_model(model)), count, [as_number("at", t) for t in as_list(at)])


def importance(model: Model, *, sort: str = "fussell_vesely") -> Importance:
    """Each measure of each event under the top, the most important first."""
    from fta_cli.engine import importance as engine

    return engine.importance(solve(as_model(model)), as_text("sort", sort))


def uncertainty(model: Model, *, samples: int = 10_000, seed: int = 1) -> Uncertainty:
    """The spread of the result. The same seed gives the same samples."""
    from fta_cli.engine import uncertainty as engine

    solved = solve(as_model(model))
    return engine.uncertainty(solved, as_integer("samples", samples), as_integer("seed", seed))
