"""What the compiled kernel and its Python twin both offer.

An *edge* names a BDD: 0 is true, 1 is false, and ``edge ^ 1`` is the complement. A *family* names
a set of sets: 0 has no set, 1 has only the empty set. The members of a set are *literals*:
``2 * variable`` for the variable, plus one for its negation. Work is counted in steps, never in
seconds, so that the same input always takes the same course.

Threads may share any object. Calls on one builder, or on one store of families and its listings,
take turns; a diagram is read by many at once. What `allow` and `weigh` set, and what a store's
`work` counts, is each thread's own. A signal handler that calls the very object which it
interrupted gets a RuntimeError.

After an interrupt, a spent budget or a lack of memory, diagrams and families are whole. A builder
goes on only after a spent budget, and a listing after none of these: they raise RuntimeError.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

Label = TypeVar("Label")
# A contiguous buffer of doubles (array.array or NumPy): for each variable in turn, a run of cases.
Doubles: TypeAlias = Any


class Diagram(Protocol):
    """Finished BDDs over numbered, independent variables."""

    def size(self) -> int:
        """The number of nodes."""

    def define(self, variable: int, edge: int, /) -> None:
        """Let a variable stand for a BDD that shares no variable with those that will use it."""

    def inline(
        self,
        source: Diagram,
        roots: Sequence[int],
        variables: Sequence[int],
        order: Sequence[int],
        /,
    ) -> list[int]:
        """Copy BDDs from another diagram, with these variables replaced by their definitions.

        `order` is as for `Kernel.families`. Returns the edges of the copies.
        """

    def evaluate(self, p: Doubles, q: Doubles, roots: Sequence[int], /) -> Sequence[float]:
        """For each root, its probability in each case. `q` is 1 - `p`, with digits of its own."""

    def gradient(self, p: Doubles, q: Doubles, root: int, /) -> Sequence[float]:
        """For each variable, the derivative of the root's probability by its own, in each case."""

    def frequency_gradient(
        self, p: Doubles, q: Doubles, w: Doubles, root: int, /
    ) -> Sequence[float]:
        """The same for the root's frequency: the sum of each frequency `w` times its gradient."""


class Builder(Protocol):
    """The BDDs of one circuit under one order, on their way to being built."""

    def trail(self) -> list[int]:
        """For each operand of a gate that it has taken in, the steps spent by then."""

    def size(self) -> int:
        """The nodes that it holds, garbage included."""

    def work(self) -> int:
        """The steps that it has taken."""

    def order(self) -> list[int]:
        """The input at each level, after any sifting."""

    def finish(self, into: Diagram, variables: Sequence[int], /) -> list[int]:
        """Copy the outputs to a diagram, where input i is `variables[i]`; return their edges."""


class Listing(Protocol):
    def take(self, most: int, labels: tuple[Label, ...], /) -> list[tuple[Label, ...]]:
        """The next sets, with about `most` members in all, each as the label of its rank."""


class Families(Protocol):
    """Families of sets in one zero-suppressed diagram. Lists of values are indexed by literal."""

    def allow(self, steps: int, /) -> None:
        """Raise OverflowError once this many further steps are spent."""

    def work(self) -> int:
        """The steps taken so far."""

    def solutions(self, edge: int, /) -> int:
        """The minimal solutions or prime implicants of a BDD, over the variables that it tests."""

    def expand(self, family: int, /) -> int:
        """Replace defined variables by their own solutions, until none is left."""

    def collect(self, sets: Sequence[Sequence[int]], /) -> int:
        """The family of the given sets of literals."""

    def set_costs(
        self, sizes: Sequence[int], costs: Sequence[int], weights: Sequence[float], /
    ) -> None:
        """Say, once, what each literal adds to a set's size and cost, and its probability."""

    def dropped(self, family: int, other: int, size: int, cost: int, /) -> list[float]:
        """Upper bounds on two probabilities: that a set of each holds and none of their `join`
        does, and that one of their `join` does."""

    def join(self, family: int, other: int, size: int, cost: int, /) -> int:
        """The minimal unions of a set of each, up to a size and a cost of at most MAX_ROOM.

        None has a literal with its negation. Here and below, the families hold minimal sets.
        """

    def merge(self, family: int, other: int, /) -> int:
        """The minimal sets of both together."""

    def strike(self, family: int, sign: int, /) -> int:
        """The minimal sets that are left without the variables (0) or their negations (1)."""

    def subtract(self, family: int, other: int, /) -> int:
        """The sets that are not in `other`."""

    def containing(self, family: int, literal: int, /) -> int:
        """The sets that have the literal."""

    def within(self, family: int, costs: Sequence[int], limit: int, /) -> int:
        """The sets whose costs add up to `limit` or less. All costs together stay below 2**63."""

    def total(self, family: int, weights: Sequence[float], /) -> float:
        """The sum over the sets of the product of their weights."""

    def weigh(self, p: Sequence[float], q: Sequence[float], /) -> None:
        """Set the probabilities for `chance`. They go by variable, defined ones included."""

    def chance(self, family: int, edge: int, /) -> list[float]:
        """The probability that some set holds together with a BDD, and its complement."""

    def chances(self, family: int, edge: int, p: Doubles, q: Doubles, /) -> Sequence[float]:
        """The first number of `chance`, in each case."""

    def entering(
        self, family: int, edge: int, p: Doubles, q: Doubles, w: Doubles, /
    ) -> Sequence[float]:
        """In each case, how often a failure makes some set hold while the BDD did not."""

    def totals(
        self, family: int, frequency: bool, p: Doubles, q: Doubles, w: Doubles, /
    ) -> Sequence[float]:
        """In each case, the sum of the sets' probabilities, or else of their frequencies."""

    def export(self, family: int, into: Diagram, /) -> int:
        """Copy the BDD of "some set holds" to a diagram with as many variables; return its edge."""

    def count(self, family: int, /) -> dict[int, int]:
        """How many sets there are of each size."""

    def listing(
        self, family: int, ranks: Sequence[int], costs: Sequence[int], limit: int, /
    ) -> Listing:
        """The best `limit` sets (-1: all) by cost, then size, then ranks.

        With no costs it gives every set, unsorted, in constant memory.
        """


class Kernel(Protocol):
    def builder(
        self,
        order: Sequence[int],
        gates: Sequence[Sequence[int]],
        outputs: Sequence[int],
        sifts: bool,
        /,
    ) -> Builder:
        """Start on a circuit, with input `order[level]` at each level.

        Signal 0 is true; then come the inputs, then the gates. An operand is twice a signal, plus
        one if negated. A gate is ``[k, *operands]``: at least k hold, or for k = 0 an odd number.
        """

    def advance(self, builders: Sequence[Builder], budgets: Sequence[int], /) -> int:
        """Give each its budget of steps. Return which ends on the least share of it, or -1."""

    def simulate(
        self,
        p: Sequence[float],
        gates: Sequence[Sequence[int]],
        output: int,
        first: int,
        trials: int,
        seed: int,
        /,
    ) -> int:
        """In how many random trials a circuit's output holds. They start at trial 64 × `first`."""

    def diagram(self, variables: int, /) -> Diagram:
        """An empty diagram."""

    def families(
        self, diagram: Diagram, order: Sequence[int], kind: int, monotone: bool, /
    ) -> Families:
        """Families for a diagram as it is now.

        `order` has every variable, with those of a definition directly after the one it defines.
        """
