"""How large a set of each gate can be and still matter to a truncated result.

Under an AND, the operands that share no event with one operand must add their own events to each
of its sets, so it needs that much less than the whole limit.
"""

from __future__ import annotations

from collections.abc import Sequence

from fta_cli.engine.bdd.circuit import ODD, Circuit

MAX_EVENTS = 20_000  # above this, the supports take more memory than they save
MAX_COMPARED = 32  # operands of one gate


def order_limits(circuit: Circuit, root: int, costs: Sequence[int], limit: int) -> list[int]:
    """For each operand the limit on its sets, or -1 if it is not needed. `costs` go by literal."""
    gates, count = circuit.live(circuit.uses()), len(circuit.operands)
    support = [1 << s if 0 < s <= circuit.events <= MAX_EVENTS else -1 for s in range(count)]
    # For each operand, a lower bound on the cost of any of its sets.
    least = [0, 0, *costs] + [0] * (2 * count - len(costs) - 2)

    def apart(operands: Sequence[int], taken: int) -> int:
        """The least cost of those that share no event with each other, or with `taken`."""
        total = 0
        for operand in operands:
            if not support[operand >> 1] & taken:
                total, taken = total + least[operand], taken | support[operand >> 1]
        return total

    def costliest(signal: int) -> list[int]:
        return sorted(circuit.operands[signal], key=least.__getitem__, reverse=True)[:MAX_COMPARED]

    for signal in gates:
        k, operands = circuit.thresholds[signal], circuit.operands[signal]
        support[signal] = 0
        for operand in operands:
            support[signal] |= support[operand >> 1]
        if k != ODD:
            for sign, needed in ((0, k), (1, len(operands) - k + 1)):
                least[2 * signal + sign] = sorted([least[o ^ sign] for o in operands])[needed - 1]
        if k == len(operands):
            least[2 * signal] = apart(costliest(signal), 0)

    allowed = [-1] * (2 * count)
    allowed[root] = limit
    for signal in reversed(gates):
        k, operands = circuit.thresholds[signal], circuit.operands[signal]
        for sign in (0, 1):
            room = allowed[2 * signal + sign]
            others = costliest(signal) if k == len(operands) and not sign and room >= 0 else []
            for operand in operands:
                left = room - apart(others, support[operand >> 1])
                for way in (0, 1) if k == ODD else (sign,):
                    allowed[operand ^ way] = max(allowed[operand ^ way], left)
    return allowed
