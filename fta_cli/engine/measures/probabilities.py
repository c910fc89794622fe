"""The probabilities of the basic events."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.model.diagnostics import ModelError, error, listed
from fta_cli.model.expression import needs_time
from fta_cli.model.numbers import complement
from fta_cli.model.tree import Model


class Probabilities(NamedTuple):
    """For each of some events, that it has occurred and that it has not."""

    p: list[float]
    q: list[float]


def without_law(model: Model, events: Sequence[str]) -> list[str]:
    return [name for name in events if model.events[name].law is None]


def without_data(model: Model, events: Sequence[str]) -> list[str]:
    """The events with no probability: they have no law, or it needs a time and none is given."""
    return without_law(model, events) + (timed(model, events) if model.time is None else [])


def require_data(model: Model, events: Sequence[str]) -> None:
    require_laws(model, events)
    require_time(model, events)


def require_laws(model: Model, events: Sequence[str]) -> None:
    missing = without_law(model, events)
    if missing:
        message = f"{listed(missing)} {'has' if len(missing) == 1 else 'have'} no probability"
        advice = "give each one in the model, or with `--set NAME=VALUE`"
        raise ModelError(
            error("no-probability", message, advice, model.events[missing[0]].location)
        )


def timed(model: Model, events: Sequence[str]) -> list[str]:
    return [name for name in events if needs_time(model.events[name].law, model.parameters)]


def require_time(model: Model, events: Sequence[str]) -> None:
    if model.time is None and (names := timed(model, events)):
        message = f"{listed(names)} depend{'s' * (len(names) == 1)} on time, and no time is given"
        advice = "give `--time T`, or `mission_time` in the model"
        raise ModelError(error("no-time", message, advice, model.events[names[0]].location))


def out_of_range(model: Model, name: str, value: float, time: float | None) -> ModelError:
    if time == math.inf and math.isnan(value):
        message = f"`{name}` has no steady state: its unavailability never settles"
        advice = "for a tested event, give a time of whole test intervals and `--measure mean`"
        return ModelError(error("no-steady-state", message, advice, model.events[name].location))
    message = f"the probability of `{name}` is {value:g}" + (
        "" if time is None else f" at {time:g} h"
    )
    advice = "it must be between 0 and 1"
    return ModelError(error("bad-value", message, advice, model.events[name].location))


def probabilities_of(model: Model, events: Sequence[str]) -> Probabilities:
    """At the mission time."""
    require_laws(model, events)
    laws = [model.events[name].law or 0.0 for name in events]
    fixed = [law for law in laws if isinstance(law, float)]
    if len(fixed) == len(laws):
        return Probabilities(fixed, [complement(value) for value in fixed])
    from fta_cli.model.evaluate import Evaluator

    require_time(model, events)
    states = list(map(Evaluator(model.parameters, model.time).state, laws))
    for name, state in zip(events, states, strict=True):
        if not 0 <= state.p <= 1:
            raise out_of_range(model, name, state.p, model.time)
    return Probabilities([state.p for state in states], [state.q for state in states])


def weights_of(model: Model, events: Sequence[str]) -> list[float]:
    """The probability of each literal, or NaN."""
    missing = set(without_data(model, events))
    known = [name for name in events if name not in missing]
    values = dict(zip(known, zip(*probabilities_of(model, known), strict=True), strict=True))
    return [value for name in events for value in values.get(name, (math.nan, math.nan))]
