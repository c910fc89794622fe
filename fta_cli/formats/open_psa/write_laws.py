"""Laws that Open-PSA lacks, in terms of those that it has."""

from __future__ import annotations

from collections import defaultdict

from fta_cli.formats.losses import Losses
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import DEVIATES, SEVERAL, Call, Expression, is_random
from fta_cli.model.laws import law_of
from fta_cli.model.laws.hidden_failure import includes
from fta_cli.model.tree import Event, Model


def with_standard_laws(model: Model, losses: Losses) -> Model:
    """The model with each law of our own expanded. One that has no expansion is refused."""
    lost: defaultdict[str, list[str]] = defaultdict(list)

    def standard(value: Expression, event: Event) -> Expression:
        if not isinstance(value, Call) or not value.args or value.op in DEVIATES:
            return value  # a distribution must stay the same object, to stay one random variable
        record = law_of(value)
        if record and not record.in_open_psa:
            expansion = record.expansion(value)
            if expansion is None:
                raise losses.refusal(f"the failure law of `{event.name}`", event.location)
            if record.loss:
                lost[record.loss].append(event.name)
            return standard(expansion, event)
        if record and any(map(_is_several, value.args)):
            laws = _by_schedule(value, model)
            if len(laws) == 1:
                return standard(laws[0], event)
            what = "the tests on several schedules of"
            if len(value.args) > 4:
                raise losses.refusal(f"{what} `{event.name}`, with a repair time", event.location)
            lost[what].append(event.name)
            return standard(Call("min", *laws), event)  # the latest test gives the least
        return Call(value.op, *[standard(a, event) for a in value.args], location=value.location)

    events = {
        name: event if event.law is None else event._replace(law=standard(event.law, event))
        for name, event in model.events.items()
    }
    for what, names in lost.items():
        losses.of(what, names, "its unavailability is written as a formula, with no frequency")
    return model._replace(events=events)


def _is_several(value: Expression) -> bool:
    return isinstance(value, Call) and value.op == SEVERAL


def _by_schedule(law: Call, model: Model) -> list[Call]:
    """A periodic test for each schedule that has tests of its own."""
    *rates, interval, first, time = law.args
    assert isinstance(first, Call)
    intervals = [interval for _ in first.args]
    if isinstance(interval, Call) and _is_several(interval):
        intervals = list(interval.args)
    evaluator, laws = Evaluator(model.parameters, None), []
    fixed: list[tuple[float, float]] = []
    for schedule in zip(intervals, first.args, strict=True):
        if not any(is_random(value, model.parameters) for value in schedule):
            values = evaluator.value(schedule[0]), evaluator.value(schedule[1])
            if any(includes(earlier, values) for earlier in fixed):
                continue
            fixed.append(values)
        laws.append(Call(law.op, *rates, *schedule, time))
    return laws
