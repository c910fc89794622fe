"""A frequency with no unit is per hour, but people quote frequencies per year."""

from __future__ import annotations

from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.draft import Draft
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import Expression, calls, needs_time
from fta_cli.model.formula import Quantity
from fta_cli.model.laws import is_initiator
from fta_cli.model.tree import Model
from fta_cli.model.units import YEAR


def has_unit(value: Expression, draft: Draft) -> bool:
    """Whether a unit of time or rate stands in its arithmetic, or in a parameter that it uses."""
    return any(
        draft.meanings.get(call.name) in ("rate", "time")
        or any(isinstance(argument, Quantity) and argument.power for argument in call.args)
        for call in calls(value, draft.parameters)
    )


def bare_frequencies(draft: Draft, model: Model) -> list[Diagnostic]:
    """For the initiators under the top or a check, and for the limits on gates over them."""
    checked = [check.gate for check in model.checks if check.gate and check.gate in model.gates]
    needed = set(model.events_under(*(model.tops or [model.top]), *checked))
    evaluator, warnings = Evaluator(model.parameters, None), []
    for name, value, location in draft.bare_frequencies:
        if name is not None:
            what = f"the frequency of `{name}`"
            applies = name in needed and name not in draft.overridden
        else:
            what = "this `max_frequency`"
            gates = [
                check.gate or model.top for check in model.checks if check.location == location
            ]
            laws = [model.events[event].law for event in model.events_under(*gates)]
            applies = any(law is not None and is_initiator(law, model.parameters) for law in laws)
        if not applies or has_unit(value, draft) or needs_time(value, model.parameters):
            continue
        if hourly := float(evaluator.value(value)):
            message = f"{what} has no unit, so it is per hour: {hourly * YEAR:,.6g} a year"
            advice = "write `/y` after the number if it is yearly, or `/h` if this is meant"
            warnings.append(warning("likely-slip", message, advice, location))
    return warnings
