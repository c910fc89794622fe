"""A model with its circuit, its decision diagram and its minimal sets, each built at most once."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fta_cli import kernel
from fta_cli.engine.bdd.circuit import circuit_of
from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, has_tests, initiators_among
from fta_cli.engine.measures.probabilities import Probabilities, probabilities_of, weights_of
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import Standing, standing_of
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.tree import Model

if TYPE_CHECKING:
    from fta_cli.engine.measures.mission import Mission
    from fta_cli.engine.measures.set_values import SetValues
    from fta_cli.engine.sets.minimal_family import MinimalFamily
    from fta_cli.engine.truncated_model import Step


class _Logic:
    """All that depends on the gates alone. It does not refer to the model, so both go together."""

    def __init__(self, model: Model, tops: Sequence[str]) -> None:
        if model.event_trees and tops[0] == model.top:
            from fta_cli.engine.event_trees.initiators import check_top

            check_top(model)
        self.definitions = model.gates, model.events  # kept alive, since their ids are its key
        self.circuit, self.events = circuit_of(model, tops)
        self.lock = threading.RLock()
        self.bdd: TreeDiagram | None = None
        self.failure: tuple[int, TooHard] | None = None  # the largest budget that was too small
        self.families: dict[tuple[int, bool, bool], MinimalFamily] = {}


class SolvedModel:
    """What every analysis takes. Its diagram has a root for each of `tops`, the top first."""

    partial = False  # whether cut sets are left out
    convergence: Sequence[Step] = ()  # the steps by which the cutoff was chosen

    def __init__(self, model: Model, tops: Sequence[str] = (), logic: _Logic | None = None) -> None:
        self.model, self.tops = model, tuple(tops) or (model.top,)
        self._logic = logic or _Logic(model, self.tops)
        self.circuit, self.events = self._logic.circuit, self._logic.events

    def __reduce__(self) -> tuple[Any, ...]:
        """The kernel's diagrams cannot be pickled, so another process builds them again."""
        return solve, (self.model, self.tops)

    def at(self, gate: str) -> SolvedModel:
        """With another gate as the top."""
        return self if self.tops == (gate,) else solve(self.model._replace(top=gate))

    def with_tops(self, gates: Sequence[str], model: Model | None = None) -> SolvedModel:
        """With a root for each of these gates. `model` may differ from this one in its time."""
        return solve(model or self.model, gates)

    @cached_property
    def probabilities(self) -> Probabilities:
        """Of `events`, at the mission time. An event that has none is an error."""
        return probabilities_of(self.model, self.events)

    @cached_property
    def weights(self) -> list[float]:
        """The same by literal, with NaN for an event that has none."""
        return weights_of(self.model, self.events)

    @cached_property
    def initiators(self) -> list[str]:
        return initiators_among(self.model, self.events)

    @property
    def measure(self) -> str:
        """The one that was chosen, or else the one that suits the events."""
        return self.model.measure or (FREQUENCY if self.initiators else INSTANT)

    @property
    def is_one_instant(self) -> bool:
        """Whether a model with proof tests gets the value at one instant, without asking for it."""
        unchosen = self.model.measure is None and self.measure == INSTANT
        return unchosen and bool(self.model.time) and has_tests(self.model, self.events)

    @cached_property
    def mission(self) -> Mission:
        from fta_cli.engine.measures.mission import Mission

        return Mission(self)

    def set_values(self, measure: str, events: Sequence[str] = ()) -> SetValues | None:
        """What values cut sets by a measure over the mission; None for the instant."""
        if measure == INSTANT:
            return None
        from fta_cli.engine.measures.set_values import SetValues

        return SetValues(self, measure, events or self.events)

    @cached_property
    def standing(self) -> Standing:
        """That of what the diagram gives."""
        return standing_of(self.model)

    @cached_property
    def bounds(self) -> tuple[float, float] | None:
        """Proven, on the measure, where the diagram gives less than the whole."""
        return None

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Those that every result carries."""
        return self.model.warnings

    def with_numbers(self, model: Model) -> SolvedModel:
        """For a model with other numbers. The diagram is shared if the logic is the same."""
        same = model.gates == self.model.gates and _constants(model) == _constants(self.model)
        return SolvedModel(model, self.tops, self._logic if same else None)

    @property
    def bdd(self) -> TreeDiagram:
        return self.bdd_within(progress.step_budget.get())

    @property
    def is_built(self) -> bool:
        return self._logic.bdd is not None

    def bdd_within(self, max_steps: int) -> TreeDiagram:
        """Raises TooHard if it takes more steps, and at once if that is already known."""
        logic = self._logic
        with logic.lock:
            if logic.bdd is None:
                if logic.failure and max_steps <= logic.failure[0]:
                    raise copy(logic.failure[1])
                try:
                    with progress.building(self):
                        logic.bdd = TreeDiagram(
                            self.circuit, self.events, max_steps, self._guide(max_steps)
                        )
                except TooHard as problem:
                    # A copy, as the traceback would keep gigabytes of unfinished diagrams alive.
                    logic.failure = max_steps, copy(problem)
                    raise
            return logic.bdd

    def _guide(self, max_steps: int) -> Callable[[], TreeDiagram] | None:
        """The top alone simplifies better, and the order that wins for it serves its gates too."""
        if len(self.tops) == 1 or self.model.events_under(self.tops[0]) != self.events:
            return None
        return lambda: self.at(self.tops[0]).bdd_within(max_steps)

    def minimal_family(self, path: bool, primes: bool = False, root: int = 0) -> MinimalFamily:
        """The minimal cut sets or path sets of `tops[root]`, or its prime implicants."""
        from fta_cli.engine.sets.minimal_family import minimal_family

        logic, key = self._logic, (root, path, primes and not self.bdd.coherent)
        with logic.lock:
            if key not in logic.families:
                logic.families[key] = minimal_family(self.bdd, path, primes, root)
            return logic.families[key]


def _constants(model: Model) -> dict[str, bool]:
    return {name: event.house for name, event in model.events.items() if event.house is not None}


def solve(model: Model, tops: Sequence[str] = ()) -> SolvedModel:
    """As `SolvedModel`, but the work stays with the model, for the next call to go on from."""
    if model.cache is None:
        return SolvedModel(model, tops)
    tops = tuple(tops) or (model.top,)
    key = id(model.gates), id(model.events), tops, kernel.choice().name
    logic = model.cache.get(key) or model.cache.setdefault(key, _Logic(model, tops))
    return SolvedModel(model, tops, logic)
