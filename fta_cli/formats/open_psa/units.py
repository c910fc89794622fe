"""Expressions with units, rewritten in hours.

A value with a unit is always held in hours, or per hour. It remembers the unit it was written in,
because a bare number beside it can only be meant in that unit.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.formats.open_psa.unit_names import HOURS, Unit
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.evaluate import COMPARISONS, Evaluator
from fta_cli.model.expression import DEVIATES, TIME, Call, Expression, calls
from fta_cli.model.laws import all_laws

# The power of time in each argument of a law.
_LAWS = {
    (law.op, len(law.arguments)): [{"time": 1, "rate": -1}.get(a.meaning, 0) for a in law.arguments]
    for law in all_laws()
    if law.in_open_psa
}
_SUMS = ("add", "sub", "neg", "abs", "min", "max", "mean", "mod", *COMPARISONS)
_MEANINGS = {1.0: "time", -1.0: "rate"}
_CONVERSION_FACTORS = (8760, 365, 1e9)  # hours and days in a year, and the hours of a FIT
_ADVICE = "give each rate and time a `unit`"


class Quantity(NamedTuple):
    value: Expression
    unit: Unit | None = None
    certain: bool = True  # of the power: a bare factor may be a time or a rate itself
    convertible: bool = True  # not so once a bare number, of unknown unit, has been added to it


class Marked(Call):
    """A value with a `unit` of its own, until `Units` has applied it."""

    __slots__ = ("unit",)

    def __init__(self, value: Expression, unit: Unit, location: Location) -> None:
        super().__init__("unit", value, location=location)
        self.unit = unit


class Units:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.parameters: dict[str, Quantity] = {}
        self.numbers: dict[str, float] = {}  # the value of each parameter that is a constant

    def define(self, name: str, value: Expression, unit: Unit | None, where: Location) -> None:
        """Parameters must come after those that they use."""
        quantity = self._quantity(value)
        if unit:
            quantity = self._declared(quantity, unit, where)
        self.parameters[name], self.numbers[name] = quantity, self.number(quantity.value)
        self.draft.parameters[name] = quantity.value
        if (own := quantity.unit) and own.hours != 1 and abs(own.power) <= 30:
            self.draft.parameter_units[name] = own.hours**own.power, own.name
        if unit and (meaning := _MEANINGS.get(unit.power)):
            # So that `--set` cannot put a time in the place of a rate.
            self.draft.parameter_uses.append((Reference(name, where), meaning))

    def plain(self, value: Expression, where: Location) -> Expression:
        """A probability or a factor."""
        return self._as_written(self._quantity(value), where)

    def rate(self, value: Expression) -> Expression | None:
        """Per hour; None unless it is sure to be a rate."""
        quantity = self._quantity(value)
        is_rate = _power_of(quantity) == -1 and quantity.certain and quantity.convertible
        return quantity.value if is_rate else None

    def _quantity(self, value: Expression) -> Quantity:
        if not isinstance(value, Call):
            return Quantity(value)
        if value is TIME:
            return Quantity(TIME, HOURS)
        if value.name:
            return self._parameter(value)
        op, where = value.op, value.location
        if isinstance(value, Marked) and value.args[0] is TIME:
            return Quantity(TIME, value.unit)
        args = list(map(self._quantity, value.args))
        if isinstance(value, Marked):
            return self._declared(args[0], value.unit, where)
        if not any(arg.unit for arg in args):
            return Quantity(Call(op, *[arg.value for arg in args], location=where))
        if (op, len(args)) in _LAWS:
            return self._law(op, args, where)
        if op in ("mul", "div"):
            return self._product(op, args, where)
        if op in ("pow", "sqrt") and args[0].unit:
            return self._power(op, args, where)
        return self._sum(op, args, where)

    def _parameter(self, call: Call) -> Quantity:
        if call.name in self.parameters:
            return self.parameters[call.name]._replace(value=call)
        meaning = self.draft.meanings.get(call.name)  # it comes from a file in another format
        return Quantity(call, {"time": HOURS, "rate": Unit(-1, 1.0, "hours-1")}.get(meaning or ""))

    def _declared(self, inner: Quantity, unit: Unit, where: Location) -> Quantity:
        if inner.unit and inner.unit.power == unit.power:
            if inner.unit.hours != unit.hours:
                self._check_convertible([inner], where)
            return Quantity(inner.value, unit)
        if inner.unit and inner.certain and inner.unit.power and inner.unit.hours != unit.hours:
            message = f"a value in `{inner.unit.name}` cannot be in `{unit.name}`"
            self.draft.error("unit", message, where, "correct one of the units")
        return Quantity(self._scaled(self._as_written(inner, where), unit.hours, unit.power), unit)

    def _law(self, op: str, args: list[Quantity], where: Location) -> Quantity:
        powers = _LAWS[op, len(args)]
        if op == "exponential" and (args[0].value is TIME or _power_of(args[1]) == -1):
            powers = powers[::-1]  # only their product counts
        timed = [arg for arg, power in zip(args, powers, strict=True) if power and _power_of(arg)]
        unit = self._common_unit(timed, where)
        values = []
        for arg, power in zip(args, powers, strict=True):
            if arg.unit and power and arg.unit.power != power:
                # A rate per demand with a number of demands is sound, but not with a time.
                if timed and (arg.certain or arg.unit.hours != unit.hours):
                    needed = _MEANINGS[power]
                    message = f"`<{op}>` needs a {needed}, and gets a value in `{arg.unit.name}`"
                    self.draft.error("unit", message, where, "check the unit, and the arguments")
                arg = Quantity(self._as_written(arg, where))
            if not power:
                values.append(self._as_written(arg, where))
            elif arg.unit or arg.value == 0:
                values.append(arg.value)
            else:
                self._warn_of_bare_numbers(timed, unit, where)
                values.append(self._scaled(arg.value, unit.hours, power))
        return Quantity(Call(op, *values, location=where))

    def _product(self, op: str, args: list[Quantity], where: Location) -> Quantity:
        timed = [arg for arg in args if _power_of(arg)]
        factors = [abs(self.number(arg.value)) for arg in args if not _power_of(arg)]
        if any(map(is_conversion_factor, factors)):  # the file converts the unit itself
            values = [self._as_written(arg, where) for arg in args]
            return Quantity(Call(op, *values, location=where))
        value = Call(op, *[arg.value for arg in args], location=where)
        unit = self._common_unit(timed, where)
        if any(factor > 20 or 0 < factor < 0.005 for factor in factors):
            for name in _other_than_hours(timed):
                message = f"a bare factor of a value in `{name}` is not taken to convert it"
                self.draft.warn("unit", message, where, f"if it is meant to, {_ADVICE}")
        first, *others = map(_power_of, args)
        power = first + sum(others) if op == "mul" else first - sum(others)
        if not power:
            return Quantity(value)
        name = unit.name if power == unit.power else f"{unit.name}, to another power"
        certain = all(arg.certain if _power_of(arg) else arg.value == 1 for arg in args)
        convertible = all(arg.convertible for arg in args)
        return Quantity(value, Unit(power, unit.hours, name), certain, convertible)

    def _power(self, op: str, args: list[Quantity], where: Location) -> Quantity:
        base, unit = args[0], args[0].unit or HOURS
        exponents = [self._as_written(arg, where) for arg in args[1:]]
        exponent = exponents[0] if exponents else 0.5
        if isinstance(exponent, Call) or abs(exponent * unit.power) > 10:
            value = Call(op, self._as_written(base, where), exponent, location=where)
            return Quantity(value, unit._replace(power=math.nan), False, unit.hours == 1)
        value = Call(op, base.value, *exponents, location=where)
        return base._replace(value=value, unit=unit._replace(power=unit.power * exponent))

    def _sum(self, op: str, args: list[Quantity], where: Location) -> Quantity:
        """Any operation whose result has the unit of its arguments, or none."""
        places = _places_with_unit(op, len(args))
        timed = [args[i] for i in places if _power_of(args[i])]
        if len({_power_of(arg) for arg in timed}) != 1:
            if len({arg.unit.hours for arg in timed if arg.unit and arg.certain}) > 1:
                self.draft.error("unit", f"`<{op}>` mixes a rate and a time", where, _ADVICE)
            values = [self._as_written(arg, where) for arg in args]
            return Quantity(Call(op, *values, location=where))
        unit = self._common_unit(timed, where)._replace(power=_power_of(timed[0]))
        convertible = all(arg.convertible for arg in timed)
        values = []
        for i, arg in enumerate(args):
            if i not in places:
                values.append(self._as_written(arg, where))
            elif _power_of(arg) or arg.value == 0:
                values.append(arg.value)
            else:
                values.append(self._scaled(arg.value, unit.hours, unit.power))
                if op not in DEVIATES:
                    self._warn_of_bare_numbers(timed, unit, where)
                    convertible = convertible and unit.hours == 1
        value = Call(op, *values, location=where)
        if op in COMPARISONS:
            return Quantity(value)
        return Quantity(value, unit, all(arg.certain for arg in timed), convertible)

    def _common_unit(self, timed: Sequence[Quantity], where: Location) -> Unit:
        """The unit of time that all are written in, or else hours."""
        units = [arg.unit for arg in timed if arg.unit]
        if len({unit.hours for unit in units}) == 1:
            return units[0]
        self._check_convertible(timed, where)
        return HOURS

    def _check_convertible(self, timed: Sequence[Quantity], where: Location) -> None:
        for name in _other_than_hours([arg for arg in timed if not arg.convertible]):
            message = f"a value in `{name}` cannot be converted, as bare numbers are mixed into it"
            self.draft.error("unit", message, where, _ADVICE)

    def _warn_of_bare_numbers(self, timed: Sequence[Quantity], unit: Unit, where: Location) -> None:
        for name in _other_than_hours(timed):
            if unit.hours == 1:
                message = f"`{name}` is converted, and bare numbers beside it are taken as hourly"
                self.draft.warn("unit", message, where, _ADVICE)
            else:
                self._warn_not_converted(name, where)

    def _warn_not_converted(self, name: str, where: Location) -> None:
        message = f"a value in `{name}` meets only bare numbers, so it is not converted"
        self.draft.warn("unit", message, where, f"they must be in the same unit; or {_ADVICE}")

    def _as_written(self, quantity: Quantity, where: Location) -> Expression:
        unit = quantity.unit
        if unit is None or unit.hours == 1:
            return quantity.value
        self._warn_not_converted(unit.name, where)
        return self._scaled(quantity.value, unit.hours, -unit.power)

    def _scaled(self, value: Expression, hours: float, power: float) -> Expression:
        """value × hours ** power. A distribution stays one, so that every format can hold it."""
        if hours == 1 or not power or math.isnan(power):
            return value
        factor: float = hours ** min(abs(power), 30)  # no overflow
        if not isinstance(value, Call):
            return value * factor if power > 0 else value / factor
        if value.name in self.parameters and not self.parameters[value.name].unit:
            # If `--set` gave it a unit, it would be converted twice.
            self.draft.parameter_uses.append((Reference(value.name, value.location), ""))
        if value.op in DEVIATES and (places := _places_with_unit(value.op, len(value.args))):
            args = list(value.args)
            for i in places:
                args[i] = self._scaled(args[i], hours, power)
            return Call(value.op, *args, location=value.location)
        return Call("mul" if power > 0 else "div", value, factor, location=value.location)

    def number(self, value: Expression) -> float:
        """The value of a constant, and NaN for anything else."""
        operations = list(calls(value, {}))
        if any(call.op in DEVIATES or (call.op, len(call.args)) in _LAWS for call in operations):
            return math.nan
        known = {
            call.name: self.numbers.get(call.name, math.nan) for call in operations if call.name
        }
        return float(Evaluator(known, None).value(value))


def _power_of(quantity: Quantity) -> float:
    return quantity.unit.power if quantity.unit else 0


def _other_than_hours(timed: Sequence[Quantity]) -> list[str]:
    return [arg.unit.name for arg in timed if arg.unit and arg.unit.hours != 1]


def is_conversion_factor(factor: float) -> bool:
    return any(
        math.isclose(factor, size, rel_tol=0.005) or math.isclose(factor * size, 1, rel_tol=0.005)
        for size in _CONVERSION_FACTORS
    )


def _places_with_unit(op: str, count: int) -> Sequence[int]:
    """The arguments that are in the unit of the result, or that are compared."""
    if op in (*_SUMS, "uniform-deviate", "normal-deviate"):
        return range(count)
    if op in ("ite", "switch"):
        return [*range(1, count - 1, 2), count - 1]
    if op == "histogram":
        return [0, *range(1, count, 2)]
    return {("lognormal-deviate", 3): [0], ("gamma-deviate", 2): [1]}.get((op, count), [])
