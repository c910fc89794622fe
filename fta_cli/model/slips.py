"""Numbers that are allowed, but are more likely a slip than meant."""

from __future__ import annotations

from collections.abc import Iterator

from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import Call, resolved
from fta_cli.model.tree import Model

CERTAIN_FAILURE = 10  # rate × time, at which q is above 0.9999
_UNITS = "bare rates are per hour and bare times are hours; others need a unit, as in `0.2/y`"


def likely_slips(model: Model) -> list[Diagnostic]:
    evaluator, found = Evaluator(model.parameters, model.time), []
    for name in model.events_under(*model.tops):
        event = model.events[name]
        law = resolved(event.law or 0.0, model.parameters)
        if isinstance(law, Call) and law.op in ("exponential", "GLM", "periodic-test"):
            for code, problem, advice in _slips(law, evaluator.arguments(law)):
                found.append(warning(code, f"`{name}` {problem}", advice, event.location))
    return found


def _slips(law: Call, args: list[float]) -> Iterator[tuple[str, str, str]]:
    """The last of `args` is the time, or NaN."""
    rate, exposed = args[law.op == "GLM"], args[-1]
    repair_at = {("GLM", 4): 2, ("periodic-test", 5): 1, ("periodic-test", 11): 2}
    at = repair_at.get((law.op, len(args)))
    repair = 0.0 if at is None else args[at]
    if law.op == "periodic-test":
        interval, first = args[3:5] if len(args) == 11 else args[-3:-1]
        if first > exposed * (1 + 1e-9):
            problem = f"has its first test at {first:,.8g} h, so no test falls within the mission"
            yield "no-test", problem, "check the mission time and the test interval"
        exposed = min(exposed, max(interval, first))
    repaired_at_once = law.op == "GLM" and repair > 0
    if rate >= 1 and not rate * exposed < CERTAIN_FAILURE and rate > repair:
        advice = f"if FIT or an MTTF was meant, write `rate: {rate:g} FIT` or `mttf: {rate:g}`"
        if isinstance(law.args[law.op == "GLM"], Call):
            advice = _UNITS
        yield "likely-slip", f"fails {rate:g} times an hour", advice
    elif rate * exposed >= CERTAIN_FAILURE and not repaired_at_once:
        problem = f"is all but certain to fail: {rate:g} an hour, for {exposed:,.8g} h"
        yield "likely-slip", problem, _UNITS
    elif 0 < repair < rate:
        yield "likely-slip", "takes longer to repair than to fail", _UNITS
    elif at is not None and repair >= 2 and rate < 0.01 and isinstance(law.args[at], float):
        advice = f"if a repair takes {repair:g} h, write `mttr: {repair:g}`"
        yield "likely-slip", f"is repaired {repair:g} times an hour", advice
