"""Which number an analysis is about: Q at one instant, its mean, or the frequency."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.measures.sil import HIGH_DEMAND, LOW_DEMAND, sil
from fta_cli.engine.messages.caveats import Standing
from fta_cli.model.diagnostics import Diagnostic, UsageError, listed, warning
from fta_cli.model.expression import Call
from fta_cli.model.tree import MEASURES, Model

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

INSTANT, MEAN, FREQUENCY = MEASURES
MOSTLY_UP = 0.1  # the mean unavailability above which a frequency says little of safety


class Measured(NamedTuple):
    value: float
    standing: Standing
    warnings: Sequence[Diagnostic] = ()


def with_measure(model: Model, measure: object) -> Model:
    """The model with that measure in place of its own, unless it is None."""
    if measure is None:
        return model
    if not isinstance(measure, str) or measure not in MEASURES:
        raise UsageError(f"there is no measure `{measure}`", f"use {listed(MEASURES, 'or')}")
    return model._replace(measure=measure)


def _with_laws(model: Model, events: Sequence[str]) -> dict[str, Call]:
    """The events that are more than a fixed number, which spares most models an import."""
    return {name: law for name in events if isinstance(law := model.events[name].law, Call)}


def initiators_among(model: Model, events: Sequence[str]) -> list[str]:
    if not (laws := _with_laws(model, events)):
        return []
    from fta_cli.model.laws import is_initiator

    return [name for name, law in laws.items() if is_initiator(law, model.parameters)]


def initiator_frequencies(model: Model, initiators: Sequence[str]) -> dict[str, float]:
    if not initiators:
        return {}
    from fta_cli.model.evaluate import Evaluator

    state = Evaluator(model.parameters, model.time).state
    return {name: float(state(model.events[name].law or 0.0).frequency) for name in initiators}


def has_tests(model: Model, events: Sequence[str]) -> bool:
    if not (laws := _with_laws(model, events)):
        return False
    from fta_cli.model.laws import is_tested

    return any(is_tested(law, model.parameters) for law in laws.values())


def measured(solved: SolvedModel, measure: str) -> Measured:
    """The top event's value by a measure, from the diagram."""
    if measure == INSTANT:
        given = solved.probabilities
        [value] = solved.bdd.evaluate(*given, solved.bdd.roots[:1])
        return Measured(value, solved.standing, takes_no_time(solved))
    if measure == FREQUENCY:
        from fta_cli.engine.measures.frequency import mean_frequency

        return mean_frequency(solved)
    mission = solved.mission
    return Measured(mission.mean, solved.standing, [*mission.mean_warnings, *takes_no_time(solved)])


def band_of(solved: SolvedModel, value: float) -> int | None:
    """The SIL band of a mean or of a PFH. The frequency of a hazard has none."""
    if solved.initiators or solved.measure == INSTANT:
        return None
    if solved.measure == FREQUENCY and solved.mission.mean > MOSTLY_UP:
        return None
    return sil(value, LOW_DEMAND if solved.measure == MEAN else HIGH_DEMAND)


def within_limit(bounds: tuple[float, float], limit: float) -> bool | None:
    """Whether a value between these bounds is at most the limit; None if that is not known."""
    return True if bounds[1] <= limit else False if bounds[0] > limit else None


def takes_no_time(solved: SolvedModel) -> list[Diagnostic]:
    """A warning on an unavailability, if the top has initiators: they add nothing to it."""
    if not solved.initiators:
        return []
    names = listed(solved.initiators, "or")
    message = f"an initiator takes no time, so cut sets with {names} add nothing to Q"
    return [warning("initiator", message, "`--measure frequency` counts them")]
