"""The spread of the result under the distributions of the data, by Monte Carlo."""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, measured
from fta_cli.engine.measures.probabilities import out_of_range
from fta_cli.engine.measures.sampled_mission import Recorder, SampledMission
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import constant_top
from fta_cli.engine.numerics.batch import MAX_CELLS, Batch, batch_size
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.engine.numerics.sampling import Sampler
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, LimitError, UsageError, listed, warning
from fta_cli.model.expression import Expression, calls, is_random
from fta_cli.model.graph import dependency_order
from fta_cli.model.laws import State
from fta_cli.model.tree import Model, in_natural_order, natural_key

MAX_SAMPLES = 50_000_000
MISSION_STEP = 256  # samples in one task, so that an interruption never waits long
LEVELS = ("0.05", "0.5", "0.95")


class Uncertainty(NamedTuple):
    top: str
    time: float | None
    samples: int
    seed: int
    point: float  # with each distribution at its mean
    mean: float
    sd: float
    standard_error: float
    quantiles: Mapping[str, float]
    clipped: int  # draws that were out of range, and were moved to its edge
    warnings: tuple[Diagnostic, ...]
    values: Array
    exact: bool  # whether each sample's value is
    bound: str | None
    measure: str


def has_distributions(model: Model) -> bool:
    return any(is_random(model.events[n].law, model.parameters) for n in model.events_under())


def uncertainty(solved: SolvedModel, samples: int = 10_000, seed: int = 1) -> Uncertainty:
    """The same seed gives the same samples."""
    if samples < 2 or seed < 0:
        raise UsageError("there must be at least 2 samples, and the seed cannot be negative")
    if samples > MAX_SAMPLES:
        raise LimitError(f"the limit is {MAX_SAMPLES:,} samples")
    model, measure = solved.model, solved.measure
    _ = solved.probabilities  # missing data are reported before any work
    top, bdd = measured(solved, measure), solved.bdd
    values, clipped, notes = _sampled(solved, samples, seed)
    notes = [*constant_top(bdd), *top.warnings, *notes]
    if clipped:
        what = listed(clipped).replace("`", "").replace("'", "`")
        message = f"{clipped.total():,} draws were out of range, and were moved to its edge: {what}"
        notes.append(
            warning("clipped", message, "a beta distribution, or a narrower one, avoids it")
        )
    if not has_distributions(model):
        advice = "give one as in `probability: {lognormal: {mean: 1e-3, error_factor: 3}}`"
        notes.append(
            warning(
                "no-distributions", "no number has a distribution, so there is no spread", advice
            )
        )
    # Scaled and centred, so that tiny values do not vanish when squared, and equal ones give 0.
    scale = float(values.max()) or 1.0
    offsets = (values - values[0]) / scale
    mean, sd = float(values[0] + scale * offsets.mean()), scale * float(offsets.std(ddof=1))
    quantiles = dict(
        zip(LEVELS, np.quantile(values, list(map(float, LEVELS))).tolist(), strict=True)
    )
    return Uncertainty(
        top=model.top,
        time=model.time,
        samples=samples,
        seed=seed,
        point=top.value,
        mean=mean,
        sd=sd,
        standard_error=sd / samples**0.5,
        quantiles=quantiles,
        clipped=clipped.total(),
        warnings=(*solved.warnings, *notes),
        values=values,
        exact=top.standing.exact,
        bound=top.standing.bound,
        measure=measure,
    )


def _sampled(
    solved: SolvedModel, samples: int, seed: int
) -> tuple[Array, Counter[str], list[Diagnostic]]:
    """The measure in each sample, the draws that were out of range, and warnings."""
    model, events, bdd = solved.model, solved.events, solved.bdd
    # Neither the order of the draws nor their batches may depend on the order of the file.
    parameters, turns = _by_name(model.subtree().parameters), sorted(events, key=_turn)
    size = max(16, min(8192, MAX_CELLS // max(1, len(events))))
    rng, values = np.random.default_rng(seed), np.empty(samples)
    clipped: Counter[str] = Counter()
    running: deque[Future[None]] = deque()
    mission = None
    if solved.measure != INSTANT:
        mission = SampledMission(solved, solved.measure == FREQUENCY, parameters, turns)

    def evaluate(start: int, rows: slice, states: list[State], draws: list[Array]) -> None:
        count = rows.stop - rows.start
        if mission:
            part = mission.values([draw[rows] for draw in draws], count)
        else:
            states = [State(*[v[rows] if np.ndim(v) else v for v in state]) for state in states]
            part = Batch.of(states, bdd.variables, (count,)).probabilities(bdd, bdd.roots)[0]
        values[start + rows.start : start + rows.stop] = part

    # Draws are made here, in order, while other threads evaluate: the kernel frees the GIL.
    step = MISSION_STEP if mission and len(solved.mission.grid.times) > 1 else batch_size(bdd)
    step = math.ceil(size / math.ceil(size / step))  # equal parts keep both threads busy
    with ThreadPoolExecutor(2) as pool:
        for start in range(0, samples, size):
            sampler = Recorder(parameters, model.time, rng, min(size, samples - start))
            with np.errstate(all="ignore"):
                drawn = {name: _draw(sampler, model, name) for name in turns}
            clipped += sampler.clipped
            if mission and not start:
                mission.choose_grid(sampler.draws, sampler.size)
            states = [drawn[name] for name in events]
            for low in range(0, sampler.size, step):
                progress.note(f"sampling: {100 * (start + low) // samples}%")
                if len(running) == 2:
                    running.popleft().result()
                rows = slice(low, min(sampler.size, low + step))
                running.append(pool.submit(evaluate, start, rows, states, sampler.draws))
        for future in running:
            future.result()
    return values, clipped, mission.warnings if mission else []


def _by_name(parameters: Mapping[str, Expression]) -> dict[str, Expression]:
    """Each still follows those that it uses."""
    uses = {
        name: [call.name for call in calls(parameters[name], {}) if call.name]
        for name in in_natural_order(parameters)
    }
    return {name: parameters[name] for name in dependency_order(uses, lambda loop: None)}


def _turn(name: str) -> tuple[list[Any], str]:
    """A common cause's name lists its members in the file's order, so they are sorted first."""
    group, bracket, members = name.partition("[")
    return natural_key(group + bracket + "+".join(in_natural_order(members[:-1].split("+"))))


def _draw(sampler: Sampler, model: Model, name: str) -> State:
    p, q, _ = sampler.state(model.events[name].law or 0.0)
    if np.isnan(p).any():
        raise out_of_range(model, name, np.nan, model.time)
    return State(sampler.clip(p, f"the probability of '{name}'", (0.0, 1.0)), np.clip(q, 0, 1), 0.0)
