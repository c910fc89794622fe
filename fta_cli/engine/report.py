"""Every analysis that a model allows, for a report."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeVar

from fta_cli.engine.check import run_checks
from fta_cli.engine.curve import curve
from fta_cli.engine.cut_sets import cut_sets
from fta_cli.engine.importance import Importance, importance
from fta_cli.engine.measures import fussell_vesely
from fta_cli.engine.measures.probabilities import timed, without_data
from fta_cli.engine.path_sets import path_sets
from fta_cli.engine.quantify import quantify
from fta_cli.engine.sets.limits import NO_LIMITS
from fta_cli.engine.sets.top_sets import failure_costs, single_points, top_sets
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.engine.truncated_model import TruncatedModel
from fta_cli.engine.uncertainty import has_distributions, uncertainty
from fta_cli.model.diagnostics import LimitError, warning

T = TypeVar("T")
MAX_SINGLE_POINTS = 100


class Report:
    """A result is None where the model has no data for it, or it passed a limit."""

    def __init__(self, solved: SolvedModel, limit: int) -> None:
        model, events = solved.model, solved.events
        self.solved, self.model, self.limit = solved, model, limit
        self.warnings = list(model.warnings)
        whole, limits = solved, NO_LIMITS
        if isinstance(solved, TruncatedModel):
            whole, limits = solved.whole, solved.asked
        self.cut_sets = cut_sets(solved, limit=limit)
        self.path_sets = path_sets(whole, limit=limit) if whole.is_built else None
        family, costs = self.cut_sets.family, failure_costs(model, events)
        singles = [single_points(family, costs)]
        self.needs_no_failure = family.within(costs, 0).size() > 0
        self.single_points = top_sets(
            singles, events, solved.weights, "probability", MAX_SINGLE_POINTS, self.cut_sets.values
        )
        self.checks = run_checks(whole.model, (), limits) if model.checks else []
        self.result = self.importance = self.curve = self.uncertainty = None
        if not without_data(model, events):
            self.result = quantify(solved)
            if events:
                self.importance = self._within_limits("importance", self._brief_importance)
            if model.time and model.time < math.inf and timed(model, events):
                self.curve = self._within_limits("curve", curve)
            if has_distributions(model):
                self.uncertainty = self._within_limits("uncertainty", uncertainty)
        sets = (self.cut_sets, self.path_sets)
        for part in (
            self.result,
            *sets,
            self.importance,
            self.curve,
            self.uncertainty,
            *self.checks,
        ):
            if part:
                self.warnings += part.warnings
        self.warnings = list(dict.fromkeys(self.warnings))

    def _brief_importance(self, solved: SolvedModel) -> Importance:
        """A report does not wait for Fussell-Vesely measures that are unlikely to come."""
        token = fussell_vesely.is_brief.set(True)
        try:
            result = importance(solved)
        finally:
            fussell_vesely.is_brief.reset(token)
        if not all(row.fussell_vesely_exact for row in result.events):
            message = "on a large tree, a report spends little on exact Fussell-Vesely measures"
            advice = "`fta importance` may find more of those marked ≤"
            self.warnings.append(warning("left-out", message, advice))
        return result

    def _within_limits(self, what: str, analyse: Callable[[SolvedModel], T]) -> T | None:
        try:
            return analyse(self.solved)
        except LimitError as limit:
            message = f"the {what} is left out: {limit.diagnostics[0].message}"
            self.warnings.append(warning("left-out", message))
            return None
