"""Monte Carlo on a circuit, with a trial in each bit of an integer."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import and_, xor


def simulate(
    p: Sequence[float],
    gates: Sequence[Sequence[int]],
    output: int,
    first: int,
    trials: int,
    seed: int,
    /,
) -> int:
    """It has a random stream of its own, so its trials are not those of the compiled kernel."""
    from random import Random

    random, every = Random(f"{seed} {first}"), (1 << trials) - 1

    def draw(probability: float) -> int:
        """Each trial takes the digit of the probability at the place of its first random 1."""
        undecided, occurs = every, 0
        while undecided and 0 < probability < 1:
            bits = undecided & random.getrandbits(trials)
            digit, probability = divmod(2 * probability, 1)
            undecided, occurs = undecided ^ bits, occurs | bits if digit else occurs
        return every if probability == 1 else occurs

    values = [every, *map(draw, p)]
    for k, *operands in gates:
        inputs = [values[o >> 1] ^ every if o & 1 else values[o >> 1] for o in operands]
        if k in (0, len(inputs)):
            values.append(reduce(and_ if k else xor, inputs))
            continue
        counts = [every] + [0] * k  # at least j so far
        for value in inputs:
            for j in range(k, 0, -1):
                counts[j] |= counts[j - 1] & value
        values.append(counts[k])
    hits = values[output >> 1].bit_count()
    return trials - hits if output & 1 else hits
