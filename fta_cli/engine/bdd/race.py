"""Finds a variable order that works, by letting several compete.

Every contender builds the same gates in the same sequence, so the one that has come furthest on
the same number of steps is the likeliest to win, and gets the most of the next round. One more
contender sifts as it goes, for the trees that no static order serves.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from fta_cli import kernel
from fta_cli.engine.messages import progress
from fta_cli.model.diagnostics import LimitError

if TYPE_CHECKING:
    from fta_cli.engine.bdd.variable_orders import Netlist
    from fta_cli.kernel.interface import Builder

TRIAL = 10_000  # steps
HEAD_START = 60_000  # steps in which the first order runs alone; most trees need no more
FIRST_ROUND = 20_000
SIFTING_FROM = 400_000  # the size of a round
NARROWING_FROM = 8_000_000  # only the two best static orders go on, to save memory
SHARES = (1.0, 0.4, 0.15, 0.1, 0.1, 0.1)  # of a round, by rank
SIFTING_SHARE = 0.3
MAX_SIFTED = 20_000  # variables
GUIDED_FACTOR = 3
# An order that has worked for a similar circuit, and the steps that it took there.
Guide: TypeAlias = Callable[[], tuple[list[int], int]]


class TooHard(LimitError):
    pass


def trial_steps(max_steps: int | None) -> int:
    """What the kernel may spend on a module's first order, before it calls for a race."""
    return min(TRIAL, HEAD_START, max_steps or progress.step_budget.get())


def build(net: Netlist, max_steps: int | None = None, guide: Guide | None = None) -> Builder:
    """`guide` is asked only if the first order does not succeed at once."""
    from fta_cli.engine.bdd.variable_orders import static_orders

    core, max_steps = kernel.choice().kernel, max_steps or progress.step_budget.get()

    def contender(order: list[int], sifts: bool = False) -> Builder:
        return core.builder(order, net.gates, net.outputs, sifts)

    progress.note("building the decision diagram")
    if len(net.gates) < 2:  # one gate over independent inputs: every order is as good
        only = contender(list(range(net.inputs)))
        core.advance([only], [kernel.UNLIMITED])
        return only
    orders = static_orders(net)
    field = [contender(next(orders))]
    if core.advance(field, [min(HEAD_START, max_steps)]) == 0:
        return field[0]
    if guide:
        order, steps = guide()
        field.append(contender(order))
        if core.advance(field[1:], [min(GUIDED_FACTOR * steps + HEAD_START, max_steps)]) == 0:
            return field[1]
    for order in orders:
        if all(order != other.order() for other in field):
            field.append(contender(order))
    sifting: list[Builder] = []
    shares, size, spent = [1.0] * len(field), FIRST_ROUND, HEAD_START
    operands = sum(len(gate) - 1 for gate in net.gates)
    while spent < max_steps:
        budgets = [int(size * share) for share in shares[: len(field)]]
        budgets += [int(size * SIFTING_SHARE)] * len(sifting)
        winner = core.advance(field + sifting, budgets)
        if winner >= 0:
            return (field + sifting)[winner]
        spent += sum(budgets)
        field = _ranked(field)
        if size >= SIFTING_FROM and not sifting and net.inputs <= MAX_SIFTED:
            sifting = [contender(field[0].order(), sifts=True)]
        if size >= NARROWING_FROM:
            del field[2:]
        shares, size = list(SHARES), size + size // 2
        done = max(len(builder.trail()) for builder in field + sifting)
        progress.note(f"building the decision diagram: {100 * done // operands}% of its gates")
    raise TooHard(
        f"this tree is too hard for an exact result: a part with {net.inputs:,} events and "
        f"modules was not solved in {spent:,} steps",
        "for its likeliest cut sets and a bound, use `cutsets` or `quantify` with `--max-order N` "
        "or `--cutoff P`; to keep trying, give `--timeout SECONDS`",
    )


def _ranked(field: list[Builder]) -> list[Builder]:
    from bisect import bisect_right

    common = min(builder.work() for builder in field)

    def standing(builder: Builder) -> tuple[int, int]:
        trail = builder.trail()
        done = bisect_right(trail, common)
        return -done, trail[done - 1] if done else 0

    return sorted(field, key=standing)
