"""What the pictures of a model's event trees show: each layout, with its numbers if it has any."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fta_cli.engine.event_trees.layout import Layout
from fta_cli.engine.measures.probabilities import without_law
from fta_cli.engine.messages import progress
from fta_cli.engine.sequences import Sequences, sequences
from fta_cli.engine.sets.limits import NO_LIMITS, Limits
from fta_cli.engine.show import BUDGET_DIVISOR
from fta_cli.model.diagnostics import LimitError, ModelError, warning
from fta_cli.model.tree import Model


class Picture:
    """One event tree. Without a `result`, `lacks` says why it has no numbers."""

    def __init__(
        self, model: Model, name: str, limits: Limits, result: Sequences | None, lacks: str
    ) -> None:
        self.model, self.result, self.lacks = model, result, lacks
        self.by_cut_sets = bool(limits)
        written = model.as_written()
        self.tree = written.event_trees[name]
        self.initiator_label = written.label_of(self.tree.initiator)
        self.layout = Layout(self.tree, written.label_of)
        rows, trees = (result.sequences, result.trees) if result else ([], [])
        self.values = {row.name: row for row in rows if row.tree == name}
        self.total = next((tree for tree in trees if tree.name == name), None)
        self.has_frequencies = self.total is not None and self.total.frequency is not None


class Pictures:
    """Of the named event trees, or of all. `result` is None unless every one has numbers."""

    def __init__(self, model: Model, names: Sequence[str] = (), limits: Limits = NO_LIMITS) -> None:
        self.model, self.limits = model, limits
        self.warnings = list(model.warnings)
        names = names or list(model.event_trees)
        self.result, lacks = self._solved(names)
        if self.result or len(names) == 1:
            self.trees = [Picture(model, name, limits, self.result, lacks) for name in names]
        else:
            self.trees = [Picture(model, name, limits, *self._solved([name])) for name in names]
        self.warnings = list(dict.fromkeys(self.warnings))

    def _solved(self, names: Sequence[str]) -> tuple[Sequences | None, str]:
        """The numbers, or why there are none."""
        model = self.model
        trees = {name: model.event_trees[name] for name in names}
        try:
            result = sequences(model._replace(event_trees=trees), limits=self.limits)
        except LimitError as limit:
            message = f"an event tree has no numbers: {limit.diagnostics[0].message}"
            advice = "try `fta sequences`, with `--cutoff` or `--timeout`"
            self.warnings.append(warning("too-hard", message, advice))
            return None, "the event tree is too hard to solve"
        except ModelError as problem:
            events = model.events_under(*[gate for t in trees.values() for gate in t.gates])
            events = [n for n in events if all(n != tree.initiator for tree in trees.values())]
            if len(without_law(model, events)) == len(events):  # qualitative, which is no fault
                return None, "its events have no data"
            if len(names) == 1:
                self.warnings += [d._replace(severity="warning") for d in problem.diagnostics]
            return None, problem.diagnostics[0].message
        self.warnings += result.warnings
        return result, ""


@contextmanager
def less_work() -> Iterator[None]:
    """For a part that a report can do without."""
    token = progress.step_budget.set(progress.step_budget.get() // BUDGET_DIVISOR)
    try:
        yield
    finally:
        progress.step_budget.reset(token)
