"""Laws that Open-PSA lacks, in terms of those that it has."""

from __future__ import annotations

from fta_cli.formats.losses import Losses
from fta_cli.model.expression import DEVIATES, Call, Expression
from fta_cli.model.laws import law_of
from fta_cli.model.tree import Event, Model


def with_standard_laws(model: Model, losses: Losses) -> Model:
    """The model with each law of our own expanded. One that has no expansion is refused."""

    def standard(value: Expression, event: Event) -> Expression:
        if not isinstance(value, Call) or not value.args or value.op in DEVIATES:
            return value  # a distribution must stay the same object, to stay one random variable
        record = law_of(value)
        if record and not record.in_open_psa:
            expansion = record.expansion(value)
            if expansion is None:
                raise losses.refusal(f"the failure law of `{event.name}`", event.location)
            return standard(expansion, event)
        return Call(value.op, *[standard(a, event) for a in value.args], location=value.location)

    events = {
        name: event if event.law is None else event._replace(law=standard(event.law, event))
        for name, event in model.events.items()
    }
    return model._replace(events=events)
