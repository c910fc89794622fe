"""The unavailability by Monte Carlo, for trees whose events are too likely for cut sets."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fta_cli import kernel
from fta_cli.engine.measures.estimate import Estimate
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import APPROXIMATE
from fta_cli.engine.numerics.binomial import interval
from fta_cli.model.diagnostics import LimitError, UsageError, counted, warning

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

DEFAULT_SAMPLES = 1_000_000
MAX_SAMPLES = 10**12
WORDS = 1 << 14  # of 64 trials, between two notes of progress
FEW_HITS = 100


def simulate(solved: SolvedModel, samples: int, seed: int) -> Estimate:
    """`steps` has the interval, and the counts behind it."""
    if samples < 1 or not 0 <= seed < 1 << 64:
        raise UsageError(
            "there must be at least 1 sample, and the seed must be from 0 to 2**64 - 1"
        )
    if samples > MAX_SAMPLES:
        raise LimitError(f"the limit is {MAX_SAMPLES:,} trials")
    circuit, core, hits = solved.circuit, kernel.choice().kernel, 0
    signals = range(circuit.events + 1, len(circuit.operands))
    gates = [[circuit.thresholds[signal], *circuit.operands[signal]] for signal in signals]
    for first in range(0, (samples + 63) // 64, WORDS):
        progress.note(f"simulating: {6400 * first // samples}%")
        trials = min(64 * WORDS, samples - 64 * first)
        hits += core.simulate(
            solved.probabilities.p, gates, circuit.outputs[0], first, trials, seed
        )
    notes = []
    if hits < FEW_HITS:
        message = (
            f"the top event occurred in {counted(hits, 'trial')}, so only the interval says much"
        )
        notes.append(warning("few-hits", message, "for a rare top event, use `--cutoff auto`"))
    steps = {"samples": samples, "seed": seed, "hits": hits, "interval": interval(hits, samples)}
    return Estimate(hits / samples, (samples - hits) / samples, APPROXIMATE, steps, notes)
