"""Which minimal sets are wanted, in what order, and by which algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from fta_cli.engine.measures.probabilities import require_data
from fta_cli.engine.sets.limits import Limits, as_count
from fta_cli.model.arguments import as_list, as_text
from fta_cli.model.diagnostics import UsageError, listed
from fta_cli.model.tree import Model

SORTS = ("probability", "order", "none")
ALGORITHMS = ("bdd", "mocus", "micsup")


class Options(TypedDict, total=False):
    limit: int | None
    max_order: int | None
    cutoff: float | str | None
    containing: str | Sequence[str]
    sort: str
    algorithm: str | None
    steps: bool
    prime_implicants: bool


class Selection(NamedTuple):
    limit: int | None = None
    max_order: int | None = None
    cutoff: float | str | None = None
    containing: Sequence[str] = ()
    sort: str = "probability"
    algorithm: str | None = None
    steps: bool = False
    prime_implicants: bool = False

    def checked(self, model: Model) -> Selection:
        """The same with its defaults filled in, or an error."""
        limit, (max_order, cutoff) = (
            as_count("limit", self.limit),
            Limits.of(self.max_order, self.cutoff),
        )
        if cutoff is not None:
            require_data(model, model.events_under())
        algorithm = self.algorithm or ("mocus" if self.steps else "bdd")
        for choice, choices in ((self.sort, SORTS), (algorithm, ALGORITHMS)):
            if not isinstance(choice, str) or choice not in choices:
                raise UsageError(f"`{choice}` is not known", f"use {listed(choices, 'or')}")
        if self.prime_implicants and algorithm != "bdd":
            raise UsageError("prime implicants come only from `--algorithm bdd`, without `--steps`")
        if self.steps and algorithm == "bdd":
            raise UsageError("`bdd` has no steps to show", "use `--algorithm mocus` or `micsup`")
        containing = [as_text("containing", name) for name in as_list(self.containing)]
        for name in containing:
            model.basic_event(name)
        return Selection(
            limit,
            max_order,
            cutoff,
            containing,
            self.sort,
            algorithm,
            bool(self.steps),
            bool(self.prime_implicants),
        )
