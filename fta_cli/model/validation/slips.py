"""Numbers that are allowed, but are more likely a slip than meant."""

from __future__ import annotations

import math

from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import Call, resolved
from fta_cli.model.laws import law_of
from fta_cli.model.tree import Model


def likely_slips(model: Model) -> list[Diagnostic]:
    time = None if model.time == math.inf else model.time  # in the end, anything is sure to fail
    evaluator, warnings = Evaluator(model.parameters, time), []
    for name in model.events_under(*model.tops or [model.top], *model.sequence_gates):
        event = model.events[name]
        laws = [event.law or 0.0]
        for law in laws:
            call = resolved(law, model.parameters)
            if isinstance(call, Call) and (record := law_of(call)):
                laws += [call.args[i] for i in record.inner]
                for code, problem, advice in record.slips(call, evaluator.arguments(call)):
                    warnings.append(warning(code, f"`{name}` {problem}", advice, event.location))
    return warnings
