"""The analyses in the report of a model that has event trees and no top event of its own."""

from __future__ import annotations

from fta_cli.engine.check import Outcome, run_checks
from fta_cli.engine.event_tree_pictures import Pictures, less_work
from fta_cli.engine.report import Report
from fta_cli.engine.sets.limits import Limits
from fta_cli.engine.solved_model import solve
from fta_cli.engine.truncated_model import truncate
from fta_cli.model.diagnostics import Diagnostic, LimitError, ModelError, warning
from fta_cli.model.tree import Model

QUICK_STEPS = 3_000_000  # for the diagram of the one end state


class EventTreeReport:
    """`end_state` is the usual report, if there is one end state and it comes quickly."""

    def __init__(self, model: Model, limit: int, limits: Limits) -> None:
        self.model, self.limit, self.limits = model, limit, limits
        self.pictures = Pictures(model, limits=limits)
        self.warnings = list(self.pictures.warnings)
        self.end_state = self._of_end_state() if model.top else None
        if self.end_state:
            self.checks = self.end_state.checks
            self.warnings += self.end_state.warnings
        else:
            self.checks = self._checks()
        self.warnings = list(dict.fromkeys(self.warnings))

    def _of_end_state(self) -> Report | None:
        try:
            with less_work():
                solved = solve(self.model)
                solved.bdd_within(QUICK_STEPS)
                return Report(truncate(solved, self.limits) if self.limits else solved, self.limit)
        except (LimitError, ModelError) as problem:
            top = self.model.top
            why = problem.diagnostics[0].message
            if isinstance(problem, LimitError):
                why = "they do not come quickly"
            message = f"the fault tree, cut sets and importance of `{top}` are left out: {why}"
            self.warnings.append(warning("left-out", message, f"ask for them with `--top {top}`"))
            return None

    def _checks(self) -> list[Outcome]:
        if not self.model.checks:
            return []
        try:
            outcomes = run_checks(self.model, (), self.limits)
        except (LimitError, ModelError) as problem:
            self.warnings.append(_not_run(problem.diagnostics[-1]))
            return []
        self.warnings += [note for outcome in outcomes for note in outcome.warnings]
        return outcomes


def _not_run(cause: Diagnostic) -> Diagnostic:
    return warning("left-out", f"the checks were not run: {cause.message}", cause.advice)


def pictures_beside(report: Report) -> Pictures | None:
    """The event trees for a report on the file's own top event, which they must not hold up."""
    try:
        with less_work():
            return Pictures(report.model)
    except LimitError as limit:
        message = f"the event trees are left out: {limit.diagnostics[0].message}"
        report.warnings.append(warning("left-out", message))
        return None
