"""What the compiled kernel and its twin do with circuits. Both give the very same output."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

from fta_cli.kernel.boolean_circuit import Circuit
from fta_cli.kernel.interface import Builder, Diagram

# The number of inputs, the gates and the outputs, as `Kernel.builder` takes them.
Net: TypeAlias = tuple[int, list[list[int]], list[int]]
# From the three parts of a netlist, and the variable of each input, to a builder that has finished.
Race: TypeAlias = Callable[[int, list[list[int]], list[int], list[int]], Builder]


class CircuitKernel(Protocol):
    def simplify(self, circuit: Circuit, /) -> Circuit:
        """A circuit with the same outputs, whose decision diagram is cheaper to build."""

    def isolate(self, circuit: Circuit, /) -> Circuit:
        """Make modules of those operands of an AND that are independent only as a group."""

    def find_modules(self, circuit: Circuit, /) -> list[tuple[int, list[int], list[int]]]:
        """The root, leaves and gates of each module, inner ones first. The last has root 0."""

    def solve_modules(
        self, circuit: Circuit, members: dict[int, list[int]], budget: int, race: Race, /
    ) -> tuple[Diagram, list[int], list[int], int]:
        """The diagram, the edge of each output, that of each module but the last, and the steps.

        The variables are the events and then the modules. As each module is solved, `members` gets
        the variables that it tests, from the top down. The kernel may spare a module the `race` if
        its first order succeeds within `budget` steps.
        """

    def largest_first(self, net: Net, sign: int, /) -> list[int]:
        """The inputs, depth first, by the leaves that each operand would have in a tree.

        With a `sign` of -1 the smallest operand comes first.
        """

    def most_familiar_first(self, net: Net, /) -> list[int]:
        """Depth first; next comes the operand with the least share of inputs not yet placed."""

    def closed_up(self, net: Net, order: Sequence[int], /) -> list[int]:
        """Move an input that one gate alone uses to where that gate's other operands end.

        The diagram then need not remember the gate's state until the input is reached. Plant
        trees, whose trains each add a few events to shared supports, gain a hundredfold.
        """

    def balanced(self, net: Net, order: Sequence[int], rounds: int, /) -> list[int]:
        """FORCE (Aloul, Markov and Sakallah, 2003): each signal moves to its gates' mean centre."""
