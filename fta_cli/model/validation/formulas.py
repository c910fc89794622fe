"""Reads the arithmetic of a draft once all parameters are known, and checks its units."""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from functools import partial
from typing import Literal, TypeAlias

from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft, Formula, Reference
from fta_cli.model.expression import Call, Expression, calls
from fta_cli.model.formula import Quantity, UnknownName, parse_formula
from fta_cli.model.graph import dependency_order
from fta_cli.model.numbers import BadValue
from fta_cli.model.units import MEANINGS, POWERS_OF_TIME

# The power of time in a value's unit. A bare number takes the unit that its place needs, unless it
# is a factor of a rate or a time. Of a parameter without a unit, nothing is known.
Power: TypeAlias = float | Literal["bare", "unknown"]


def reference(draft: Draft, location: Location, name: str) -> Call:
    draft.parameter_uses.append((Reference(name, location), None))
    return Call("parameter", name=name, location=location)


def read_formulas(draft: Draft) -> None:
    """Turn each reference whose text is no parameter's name into the arithmetic that it spells."""
    names, settled = draft.parameter_places, set()
    for call, _, _ in draft.formulas:
        text, where = call.name, call.location
        if text in names:
            continue
        try:
            parsed = parse_formula(text, names, partial(reference, draft, where))
            call.op, call.args, call.name = parsed.op, parsed.args, ""
        except BadValue as bad:
            if isinstance(bad, UnknownName) and re.fullmatch(r"\w+(?:[- ]\w+)+", text):
                continue  # it is reported as one misspelt name
            draft.error("bad-value", bad.message, where, bad.advice)
        settled.add(Reference(text, where))
    draft.parameter_uses = [use for use in draft.parameter_uses if use[0] not in settled]
    draft.formulas = [formula for formula in draft.formulas if not formula.call.name]


def check_formula_units(draft: Draft) -> None:
    """The parameters must be in order, each after those that it uses."""
    powers = {name: float(POWERS_OF_TIME[meaning]) for name, meaning in draft.meanings.items()}
    defining = defaultdict(list)
    for formula in draft.formulas:
        if formula.meaning is None:
            defining[formula.owner].append(formula)
    derived = set()
    for name, value in draft.parameters.items():
        if isinstance(value, Call) and value.name in derived:
            powers[name] = powers[value.name]
            derived.add(name)
        current = {id(call) for call in calls(value, {})}  # `--set` may have replaced a formula
        for formula in defining[name]:
            if id(formula.call) in current and (power := _unit(formula, powers, draft)) is not None:
                if powers.setdefault(name, power) != power:
                    message = f"the units of `{name}` do not agree"
                    draft.error("bad-value", message, formula.call.location)
                derived.add(name)
    for formula in draft.formulas:
        if formula.meaning is not None:
            power = _unit(formula, powers, draft)
            _require(power, formula.meaning, "this arithmetic", formula.call.location, draft)
    for (name, location), meaning in draft.parameter_uses:
        if meaning is not None and name in derived and name not in draft.meanings:
            _require(powers[name], meaning, f"parameter `{name}`", location, draft)


def power_of_parameter(draft: Draft, name: str) -> float | None:
    """The power of time in its unit, if that is known."""
    powers = {other: float(POWERS_OF_TIME[meaning]) for other, meaning in draft.meanings.items()}
    uses = {
        n: [c.name for c in calls(value, {}) if c.name] for n, value in draft.parameters.items()
    }
    for other in dependency_order(uses, lambda loop: None):
        with suppress(BadValue):  # like a loop, it is reported when the numbers are checked
            power = _power(draft.parameters[other], powers)
            if not isinstance(power, str):
                powers.setdefault(other, power)
    return powers.get(name)


def _require(power: float | None, meaning: str, what: str, where: Location, draft: Draft) -> None:
    if power is not None and power != POWERS_OF_TIME[meaning]:
        message = f"{what} is {_in_words(power)}, and {MEANINGS[meaning]} is needed"
        advice = "check the units; a rate or a time in a product needs its own, as in `1e-6/h`"
        draft.error("bad-value", message, where, advice)


def _in_words(power: float) -> str:
    words = {1.0: "a time", -1.0: "a rate", 0.0: "a plain number"}
    return words.get(power, f"in hours to the power {power:g}")


def _unit(formula: Formula, powers: dict[str, float], draft: Draft) -> float | None:
    try:
        power = _power(formula.call, powers)
    except BadValue as bad:
        draft.error("bad-value", bad.message, formula.call.location, "check the units")
        return None
    return None if isinstance(power, str) else power


def _power(value: Expression, powers: dict[str, float]) -> Power:
    if not isinstance(value, Call):
        return value.power if isinstance(value, Quantity) else "bare"
    if value.name:
        return powers.get(value.name, "unknown")
    args = [_power(argument, powers) for argument in value.args]
    known = [power for power in args if not isinstance(power, str)]
    if value.op in ("add", "sub", "neg"):
        if len(set(known)) > 1:
            raise BadValue(f"this adds or subtracts {' and '.join(map(_in_words, known))}")
        return known[0] if known else "unknown" if "unknown" in args else "bare"
    if value.op == "pow":
        return _raised(args[0], args[1], value.args[1])
    if value.op not in ("mul", "div") or "unknown" in args:
        return "unknown"
    if "bare" in args and not any(known):
        return "bare"
    first, second = (0 if isinstance(power, str) else power for power in args)
    return first + second if value.op == "mul" else first - second


def _raised(base: Power, exponents_power: Power, exponent: Expression) -> Power:
    if exponents_power not in (0, "bare", "unknown"):
        raise BadValue("an exponent cannot be a rate or a time")
    if isinstance(base, str) or base == 0:
        return base
    if isinstance(exponent, Call) and exponent.op == "neg":
        base, exponent = -base, exponent.args[0]
    return "unknown" if isinstance(exponent, Call) else base * exponent
