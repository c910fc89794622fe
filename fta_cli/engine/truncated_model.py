"""A model seen through the cut sets within some limits. Every analysis takes it as a solved one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN, measured
from fta_cli.engine.measures.peaks import peaks
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import APPROXIMATE, LOWER, UPPER, Standing, negation_in_sets
from fta_cli.engine.sets.family import by_literal
from fta_cli.engine.sets.limits import AUTO, Limits
from fta_cli.engine.sets.minimal_family import MinimalFamily, step_limit
from fta_cli.engine.sets.truncation import Search
from fta_cli.engine.sets.union_diagram import UnionDiagram
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.kernel import EMPTY, UNLIMITED
from fta_cli.model.diagnostics import Diagnostic, LimitError, UsageError, counted, warning
from fta_cli.model.tree import Model

PROVEN = 1e-4  # `auto` stops once what is dropped is proven to be below this share
SETTLED = 1e-3  # or, failing proof, once the last FLAT_STEPS changed the value by less than this
FLAT_STEPS = 3
DECADES = 2  # from one cutoff to the next
COSTLY = 3_000_000  # steps, after which the next cutoff would take many times as long
AUTO_STEPS = 20_000_000  # for one cutoff
UNION_STEPS = 5_000_000
MAX_THINNED = 10_000
ROUNDING = 1e-12


class Step(NamedTuple):
    cutoff: float
    count: int  # type: ignore[assignment]
    value: float
    upper: float | None

    @property
    def unavailability(self) -> float:
        return self.value


class TruncatedModel(SolvedModel):
    def __init__(
        self, search: Search, limits: Limits, measure: str, max_steps: int | None = None
    ) -> None:
        """`measure` says which of their values the cutoff is on."""
        self.whole = whole = search.solved
        self.model, self.tops, self.circuit, self.events = (
            whole.model,
            whole.tops,
            whole.circuit,
            whole.events,
        )
        self.limits = self.asked = limits
        self.notes: list[Diagnostic] = []
        self._chosen_by, self._peaks = measure, peaks(whole, measure)
        weights, factor, probabilities, _ = self._peaks
        cutoff = min(1.0, limits.number / factor) if limits.cutoff else None
        minimal, self._pruned = search.within(
            limits.max_order, cutoff, weights, probabilities, max_steps
        )
        kept = minimal.family.truncated(limits.max_order, cutoff, weights)
        nothing_dropped = self._pruned is None or not (self._pruned.dropped or 0.0 in probabilities)
        self.partial = kept.root != minimal.family.root or not nothing_dropped
        self.kept = minimal._replace(family=kept, partial=self.partial)

    def fit_union(self, max_steps: int, may_thin: bool) -> None:
        """Builds the diagram of the kept sets. With `may_thin`, of as many as it can."""
        while not self._is_whole:
            try:
                self._union = UnionDiagram(self.kept, max_steps)
                return
            except LimitError:
                family = self.kept.family
                if not may_thin:
                    raise
            count, weights = min(family.size() * 2 // 3, MAX_THINNED), self._peaks.weights
            best = family.batches(range(len(weights)), "probability", count, weights)
            family = family._replace(
                root=family.store.collect([row for rows in best for row in rows])
            )
            self.kept, self.partial = self.kept._replace(family=family, partial=True), True
            self.notes = [
                warning(
                    "thinned",
                    f"the sets at this cutoff are too tangled, so only the best {count:,} are used",
                )
            ]

    def __reduce__(self) -> tuple[Any, ...]:
        return truncate, (self.whole, self.asked, self._chosen_by != self.measure)

    def with_numbers(self, model: Model) -> SolvedModel:
        """Other numbers put other sets within a cutoff, so the sets are chosen anew."""
        return truncate(self.whole.with_numbers(model), self.asked)

    def with_tops(self, gates: Sequence[str], model: Model | None = None) -> SolvedModel:
        message = "`--max-order` and `--cutoff` truncate the top event's cut sets"
        raise UsageError(message, "use them without `--gates`")

    @cached_property
    def standing(self) -> Standing:
        own = self.whole.standing
        if not self.partial and (self.kept.coherent or self._is_whole):
            return own
        if not self.partial:
            return own.combined(UPPER)
        return own.combined(LOWER if self.kept.coherent else APPROXIMATE)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        if self._is_whole:
            return self.model.warnings
        notes = [] if self.kept.coherent else [negation_in_sets(self.model, False)]
        if self.partial:
            sets = counted(self.kept.family.size(), "cut set")
            message = f"the limits leave {sets} to be used"
            if self.convergence:
                message = f"`--cutoff auto` chose {self.limits.number:g}, which leaves {sets}"
            notes.append(warning("truncated", message, "the probability of the others is left out"))
        return (*self.model.warnings, *notes, *self.notes)

    @property
    def _is_whole(self) -> bool:
        return self._pruned is None and not self.partial

    @property
    def is_built(self) -> bool:
        return self._is_whole

    @cached_property
    def _union(self) -> TreeDiagram:
        return self.whole.bdd if self._is_whole else UnionDiagram(self.kept)

    def bdd_within(self, max_steps: int) -> TreeDiagram:
        return self._union

    def minimal_family(self, path: bool, primes: bool = False, root: int = 0) -> MinimalFamily:
        assert not (path or primes or root)
        return self.kept

    @cached_property
    def value(self) -> float:
        return measured(self, self.measure).value

    @cached_property
    def bounds(self) -> tuple[float, float] | None:
        """Proven, on the tree's own value by the measure."""
        own = self.whole.standing
        bounds = self._bounds() if own.exact or own == UPPER else None
        if bounds is None:
            return None
        upper = bounds[1] * (1 + ROUNDING) if self.partial else bounds[1]
        return bounds[0] if own.exact else 0.0, upper if self.measure == FREQUENCY else min(
            1.0, upper
        )

    def _bounds(self) -> tuple[float, float] | None:
        pruned, measure = self._pruned, self.measure
        if pruned is None:  # the whole diagram came easily
            exact = measured(self.whole, measure).value
            is_lower = self.kept.coherent and measured(self, measure).standing.bound == "lower"
            return min(self.value, exact) if is_lower else exact, exact
        if measure == FREQUENCY and not self._needs_initiator():
            return None
        if not self.kept.coherent and measure == INSTANT:
            with step_limit(pruned.implicants, "the bounds", "raise `--cutoff`"):
                lower = pruned.implicants.probability(*self.probabilities)[0]
            return lower, lower + pruned.dropped
        upper = self.value + self._peaks.scale * self._left_out()
        return self.value if self.kept.coherent else 0.0, upper

    def _needs_initiator(self) -> bool:
        """Whether the tree itself, and not just its kept sets, cannot occur without one."""
        if not self.initiators or not self.mission.by_initiator:
            return False
        from fta_cli.engine.sets.network import Network

        network, initiators = Network(self.circuit, self.circuit.outputs), set(self.initiators)
        costs = by_literal(
            [float(name in initiators) for name in self.events], [0.0] * len(self.events)
        )
        return network.least_costs(costs)[network.roots[0]] > 0

    @property
    def gap(self) -> float:
        """How far the value may yet rise as the cutoff falls, as a share of itself."""
        if not self.partial:
            return 0.0
        if self.bounds is None or not self.value:
            return math.inf
        if self.kept.coherent:
            return self.bounds[1] / self.value - 1
        return self._peaks.scale * self._left_out() / self.value

    def _left_out(self) -> float:
        pruned = self._pruned
        found = pruned.minimal if pruned else self.whole.minimal_family(False).family
        filtered = found.minus(self.kept.family).total(self._peaks.probabilities)
        return filtered + (pruned.dropped if pruned else 0.0)


def truncate(solved: SolvedModel, limits: Limits, over_time: bool = False) -> SolvedModel:
    """The model itself if there are no limits. With `over_time`, sets count at their highest."""
    if not limits:
        return solved
    limits.check(solved.measure)
    search, measure = Search(solved), solved.measure
    if over_time and measure == INSTANT and solved.model.time:
        measure = MEAN
    elif over_time and measure == INSTANT:
        raise UsageError("a truncated curve needs a mission time", "give `--time T`")
    if limits.cutoff != AUTO:
        return TruncatedModel(search, limits, measure)
    result = _converged(search, limits, measure)
    result.asked = limits
    return result


def _converged(search: Search, limits: Limits, measure: str) -> TruncatedModel:
    """Lowers the cutoff from the most probable cut set's, until the value is proven or settles."""
    weights, factor, _, _ = peaks(search.solved, measure)
    first = math.floor(math.log10(max(1e-300, factor * search.bottom_up.ceiling(weights))) + 1e-9)
    steps: list[Step] = []
    last, max_steps = None, None
    for exponent in range(min(0, first), -301, -1):
        if steps and exponent > round(math.log10(steps[-1].cutoff)) - DECADES:
            continue
        progress.note(f"trying the cutoff 1e{exponent}")
        try:
            new = TruncatedModel(
                search, limits._replace(cutoff=float(f"1e{exponent}")), measure, max_steps
            )
            if new.kept.family.root == EMPTY and new.partial and exponent > -300:
                last = new
                continue
            new.fit_union(UNION_STEPS, may_thin=not steps)
            upper = new.bounds[1] if new.bounds else None
            if new.bounds and steps and steps[-1].upper:  # an earlier bound may be the tighter
                upper = min(new.bounds[1], steps[-1].upper)
                new.bounds = min(new.bounds[0], upper), upper
        except LimitError:
            if not steps:
                raise
            break
        last = new
        steps.append(Step(new.limits.number, new.kept.family.size(), new.value, upper))
        is_costly = new.kept.family.store.work() > COSTLY
        if (
            new.gap <= PROVEN
            or new.notes
            or (_is_flat(steps) and (is_costly or limits.max_order is not None or not new.bounds))
        ):
            break
        max_steps = AUTO_STEPS if progress.step_budget.get() < UNLIMITED else None
    assert last is not None
    last.convergence = steps
    if last.gap > SETTLED and not _is_flat(steps):
        message = "the value had not settled when a lower cutoff became too hard"
        advice = (
            "`fta quantify --method simulation` gives an estimate, unless the top event is rare"
        )
        last.notes.append(warning("unsettled", message, advice))
    return last


def _is_flat(steps: Sequence[Step]) -> bool:
    """Several steps have changed little, though they added sets. One flat step means nothing."""
    if len(steps) <= FLAT_STEPS:
        return False
    before, now = steps[-1 - FLAT_STEPS], steps[-1]
    return now.count > before.count and now.value <= before.value * (1 + SETTLED)
