"""What a picture of a tree shows: which gates are open, how likely each is, and what is lit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, initiator_frequencies
from fta_cli.engine.measures.probabilities import probabilities_of, without_data
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import lacking_data, over_priority, underflow
from fta_cli.engine.solved_model import SolvedModel, solve
from fta_cli.model.diagnostics import warning
from fta_cli.model.tree import Gate

BUDGET_DIVISOR = 6  # a picture is useful without its numbers, so they get this much less work
QUICK_STEPS = 3_000_000  # for the other gates, beside a top event that is truncated
SMALL_GATE = 60  # events


class Highlight(NamedTuple):
    events: Sequence[str] = ()
    lit: frozenset[str] = frozenset()  # the events, and the gates on their way up
    causes_top: bool = False


class Outline:
    def __init__(
        self, solved: SolvedModel, depth: int | None = None, as_diagram: bool = False
    ) -> None:
        model = solved.model
        self.model, self.depth, self.as_diagram = model, depth, as_diagram
        self.gates = model.gates_under()
        self.uses = Counter(name for gate in self.gates for name in set(gate.inputs))
        self.levels = {model.top: 0}  # of each gate and event, where it stands highest
        for gate in model.top_down():
            for name in gate.inputs:
                self.levels.setdefault(name, self.levels[gate.name] + 1)
        self.solved, self.measure = solved, solved.measure
        self.frequencies: dict[str, float] = {}  # shown in place of a probability
        self.averaged = False  # whether the probabilities are means over the mission
        self.inexact = over_priority(model)
        if not solved.standing.exact:
            self.inexact[model.top] = solved.standing
        self.warnings = list(solved.warnings)

    def is_open(self, name: str) -> bool:
        """Whether it is a gate whose inputs are shown."""
        return name in self.model.gates and (self.depth is None or self.levels[name] < self.depth)

    def size(self) -> int:
        """The number of boxes, but for those that paging adds."""
        return 1 + sum(len(gate.inputs) for gate in self.gates if self.is_open(gate.name))

    @cached_property
    def shown(self) -> list[str]:
        whole = self.depth is None or self.as_diagram
        return [name for name, level in self.levels.items() if whole or level <= (self.depth or 0)]

    @cached_property
    def hidden(self) -> int:
        return sum(not self.is_open(gate.name) for gate in self.gates)

    @cached_property
    def stand_ins(self) -> dict[str, str]:
        """For a member of a common-cause group, the gate for its failure from any cause."""
        written = self.model.as_written().gates
        return {gate.inputs[0]: gate.name for gate in self.gates if gate.name not in written}

    def failure_of(self, block: str) -> str:
        """The event or gate that occurs when a block of a diagram fails."""
        return self.stand_ins.get(block, block)

    @cached_property
    def probabilities(self) -> dict[str, tuple[float, float]]:
        """That each event and shown gate has occurred, and has not, where the data allow."""
        model, events = self.model, self.model.events_under()
        lacking = set(without_data(model, events))
        known = [name for name in events if name not in lacking]
        notes = lacking_data(model, events, "the gates above them have none either")
        self.warnings += [note for note in notes if note.code == "no-time"]
        values = dict(zip(known, zip(*probabilities_of(model, known), strict=True), strict=True))
        for gate in self.gates:
            if not lacking.isdisjoint(gate.inputs):
                lacking.add(gate.name)
        wanted = [name for name in self.shown if name in model.gates and name not in lacking]
        if self.as_diagram:
            extra = set(self.stand_ins.values())
            wanted = [name for name in wanted if name in extra or not model.gates[name].inline]
        if lacking:  # a mean needs the whole tree's data
            self.measure = INSTANT
        self.frequencies.update(initiator_frequencies(model, self.solved.initiators))
        if self.solved.partial:
            return values | self._beside_truncation(wanted)
        try:
            values.update(self._of_gates(wanted))
        except TooHard:
            message = "the tree is too hard to give each gate's probability, so some have none"
            advice = "show less with `--depth` or `--top`, or keep trying with `--timeout`"
            self.warnings.append(warning("too-hard", message, advice))
            with suppress(TooHard):
                values.update(self._of_gates(wanted[:1]))
        return values

    def _beside_truncation(self, gates: list[str]) -> dict[str, tuple[float, float]]:
        """The top by its cut sets, and the other gates exactly where that comes easily."""
        others = [name for name in gates if name != self.model.top]
        values = {}
        try:
            values = self._of_gates(others, QUICK_STEPS)
        except TooHard:
            message = "the tree is too hard to give each gate's probability, so some have none"
            self.warnings.append(warning("too-hard", message, "choose one with `--top`"))
            support = {name: frozenset([name]) for name in self.model.events}
            for gate in self.gates:
                if all(name in support for name in gate.inputs):
                    events = frozenset().union(*[support[name] for name in gate.inputs])
                    if len(events) <= SMALL_GATE:
                        support[gate.name] = events
            with suppress(TooHard):
                values = self._of_gates([name for name in others if name in support], QUICK_STEPS)
        return self._of_roots(self.solved) | values

    def _of_gates(
        self, gates: Sequence[str], max_steps: int | None = None
    ) -> dict[str, tuple[float, float]]:
        if not gates:
            return {}
        solved = solve(self.model, gates)
        solved.bdd_within(max_steps or progress.step_budget.get() // BUDGET_DIVISOR)
        return self._of_roots(solved)

    def _of_roots(self, solved: SolvedModel) -> dict[str, tuple[float, float]]:
        bdd, gates = solved.bdd, solved.tops
        if self.measure != INSTANT or solved.initiators:
            return self._over_mission(solved)
        values = bdd.evaluate(
            *solved.probabilities, [r ^ sign for r in bdd.roots for sign in (0, 1)]
        )
        self.warnings += underflow(bdd, solved.probabilities, *values[:2])
        return dict(zip(gates, zip(values[::2], values[1::2], strict=True), strict=True))

    def _over_mission(self, solved: SolvedModel) -> dict[str, tuple[float, float]]:
        """Means, for the events too. Gates over an initiator, or of a PFH, get frequencies."""
        from fta_cli.engine.measures.frequency import uncounted_sets
        from fta_cli.engine.measures.gate_values import above, gate_values

        model, mission = self.model, solved.mission
        wanted = above(model, solved.initiators)
        if self.measure == FREQUENCY and not solved.initiators:
            wanted = set(solved.tops)
        gates = gate_values(solved, wanted)
        self.frequencies.update(
            {n: g.frequency for n, g in gates.items() if g.frequency is not None}
        )
        if (
            self.model.top in solved.tops
            and not gates[self.model.top].frequency
            and solved.initiators
        ):
            self.warnings += uncounted_sets(self.solved)
        self.averaged = len(mission.grid.times) > 1
        p, q = (rows[: len(solved.events)] @ mission.grid.weights for rows in mission.states[:2])
        values = dict(zip(solved.events, zip(p.tolist(), q.tolist(), strict=True), strict=True))
        return values | {name: (gate.mean, gate.mean_availability) for name, gate in gates.items()}

    def _occurring(self, events: Iterable[str]) -> set[str]:
        occurring = {*events, *[event.name for event in self.model.events.values() if event.house]}
        for gate in self.gates:
            count = sum(name in occurring for name in gate.inputs)
            holds = count % 2 == 1 if gate.logic.needs == "odd" else count >= gate.threshold
            if holds != gate.logic.negates:
                occurring.add(gate.name)
        return occurring

    @cached_property
    def _at_rest(self) -> set[str]:
        return self._occurring(())

    def highlight(self, events: Sequence[str]) -> Highlight:
        """What follows when these events occur, and no others."""
        if not events:
            return Highlight()
        now, before, lit = self._occurring(events), self._at_rest, set(events)

        def causes(gate: Gate) -> list[str]:
            """The lit inputs that help to put the gate in its present state."""
            state = (gate.name in now) != gate.logic.negates
            return [
                n
                for n in gate.inputs
                if n in lit and (gate.logic.needs == "odd" or (n in now) == state)
            ]

        for gate in self.gates:
            # Under a negation the way up may lead through a gate that stops occurring.
            if (gate.name in now or gate.name in before) and causes(gate):
                lit.add(gate.name)
        causes_top = self.model.top in now
        reached = now  # in a diagram, or short of the top, all that has failed is of interest
        if causes_top and not self.as_diagram:
            reached = {self.model.top, *events}
            for gate in reversed(self.gates):
                reached.update(causes(gate) if gate.name in reached else ())
        return Highlight(events, frozenset(lit & reached), causes_top)
