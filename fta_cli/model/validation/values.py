"""Checks on the numbers of a draft: parameters, and the arguments of laws and distributions."""

from __future__ import annotations

import math

from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import RANGES, RATE, SHARE, Call, Expression, calls, needs_time
from fta_cli.model.graph import dependency_order, show_loop
from fta_cli.model.laws import Absent, law_of, ranges_of
from fta_cli.model.tree import Group
from fta_cli.model.units import MEANINGS


def check_values(draft: Draft) -> float | None:
    """Check every number, put each parameter after those it uses, and return the mission time."""
    sound = _order_parameters(draft)
    if draft.formulas:
        from fta_cli.model.validation.formulas import check_formula_units

        check_formula_units(draft)
    checker = _Checker(draft, sound)
    for expression in sound.values():
        checker.check(expression)
    for event in draft.events.values():
        if isinstance(event.law, Call):
            checker.check(event.law, (f"probability of `{event.name}`", SHARE), event.location)
    for group in draft.groups.values():
        for factor in group.numbers:
            checker.check(factor, (f"factor of `{group.name}`", SHARE), group.location)
        if group.model in ("alpha", "phi") and all(map(checker.is_sound, group.factors)):
            _check_total(draft, group, sum(map(checker.evaluator.value, group.factors)))
    for check in draft.checks:
        if check.kind != "min_order":
            limits = RATE if check.kind == "max_frequency" else SHARE
            checker.check(check.limit, (f"limit `{check.kind}`", limits), check.location)
        if needs_time(check.limit, sound):
            draft.error("bad-value", "a limit cannot depend on time", check.location)
    if draft.mission == math.inf:
        return math.inf
    if draft.mission is None or not checker.check(draft.mission, ("mission time", "0 or more")):
        return None
    time: float = checker.evaluator.value(draft.mission)
    return time


def _check_total(draft: Draft, group: Group, total: float) -> None:
    """Check that the factors add up to 1. Published ones are rounded, so may miss it a little."""
    message = f"the {group.model} factors of `{group.name}` add up to {total:g}"
    if abs(total - 1) > max(0.02, 0.005 * len(group.factors)) + 1e-9:
        draft.error("bad-value", message, group.location, "they must add up to 1")
    elif abs(total - 1) > 0.005:
        effect = "only their ratios count" if group.model == "alpha" else "they are not rescaled"
        draft.warn("rounded-factors", message, group.location, f"that may be rounding; {effect}")


def _order_parameters(draft: Draft) -> dict[str, Expression]:
    """The parameters that can be evaluated."""
    parameters, broken = draft.parameters, set()
    uses = {
        n: [call.name for call in calls(value, {}) if call.name] for n, value in parameters.items()
    }

    def report(loop: list[str]) -> None:
        broken.update(loop)
        message = f"the parameters form a loop: {show_loop(loop)}"
        draft.error("loop", message, draft.parameter_places[loop[0]], "give one of them a number")

    order = dependency_order(uses, report)
    for name in order:
        value = parameters[name]
        if isinstance(value, Call) and value.name in draft.meanings:
            draft.meanings[name] = draft.meanings[value.name]
        if any(used in broken or used not in parameters for used in uses[name]):
            broken.add(name)
    for (name, location), meaning in draft.parameter_uses:
        actual = draft.meanings.get(name)
        if name not in draft.parameter_places:
            message = f"`{name[:60]}` is not a number, and no parameter has that name"
            draft.error("bad-value", message, location, draft.hint(name, parameters))
        elif actual and meaning is not None and actual != meaning:
            message = f"parameter `{name}` is {MEANINGS[actual]}, and {MEANINGS[meaning]} is needed"
            draft.error("bad-value", message, location, "check its unit")
    draft.parameters = {name: parameters[name] for name in order if name not in broken}
    return draft.parameters


class _Checker:
    def __init__(self, draft: Draft, parameters: dict[str, Expression]) -> None:
        self.draft, self.parameters = draft, parameters
        self.evaluator = Evaluator(parameters, None)
        self.faulty: set[int] = set()

    def is_sound(self, expression: Expression) -> bool:
        return not any(
            id(call) in self.faulty or (call.name and call.name not in self.parameters)
            for call in calls(expression, self.parameters)
        )

    def check(
        self,
        expression: Expression,
        role: tuple[str, str] | None = None,
        place: Location | None = None,
    ) -> bool:
        """Whether all is in range. Inner operations go first, to report a mistake at its source."""
        for call in reversed(list(calls(expression, {}))):
            roles = ranges_of(call)
            if (roles or call.op == "histogram") and self.is_sound(call):
                pairs = zip(call.args, roles, strict=False)
                if not (
                    all(self._in_range(*pair, call.location) for pair in pairs)
                    and self._agree(call)
                ):
                    self.faulty.add(id(call))
        if isinstance(expression, Call):
            place = expression.location if expression.location.file else place
        return self.is_sound(expression) and (
            not role or self._in_range(expression, role, place or Location(self.draft.file))
        )

    def _in_range(self, expression: Expression, role: tuple[str, str], place: Location) -> bool:
        if isinstance(expression, Absent) or needs_time(expression, self.parameters):
            return True
        value, (lowest, highest) = self.evaluator.value(expression), RANGES[role[1]]
        if not lowest <= value <= highest:
            shown = "nan, as after a division by 0" if math.isnan(value) else f"{value:g}"
            message = f"the {role[0]} is {shown}"
            if isinstance(expression, Call) and expression.name:
                message += f", from parameter `{expression.name}`"
            self.draft.error("bad-value", message, place, f"it must be {role[1]}")
        return bool(lowest <= value <= highest)

    def _agree(self, call: Call) -> bool:
        args, problem = self.evaluator.arguments(call), ""
        if call.op == "uniform-deviate" and args[0] > args[1]:
            problem = "the minimum is above the maximum"
        elif record := law_of(call):
            problem = record.problem(args)
        elif call.op == "histogram":
            edges, weights = [args[0], *args[1::2]], args[2::2]
            if edges != sorted(set(edges)) or not (min(weights) >= 0 and sum(weights) > 0):
                problem = (
                    "a histogram needs rising bounds, and weights that are not negative or all 0"
                )
        if problem:
            self.draft.error("bad-value", problem, call.location)
        return not problem
