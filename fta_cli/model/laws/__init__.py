"""The failure laws. Each file of this folder lists its records in `LAWS`, and is found here."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Collection, Mapping

from fta_cli.model.expression import ARGUMENTS, RATE, SEVERAL, Call, Expression, calls, resolved
from fta_cli.model.laws.record import Absent, Argument, Law, Number, State

__all__ = [
    "Absent",
    "Argument",
    "Law",
    "Number",
    "State",
    "all_laws",
    "is_enabler",
    "is_initiator",
    "is_tested",
    "law_of",
    "parts_of",
    "ranges_of",
    "register",
    "without_enabler",
]

_RECORDS: dict[tuple[str, int], Law] = {}


def register(law: Law) -> None:
    _RECORDS[law.op, len(law.arguments)] = law


def all_laws() -> Collection[Law]:
    return _RECORDS.values()


def law_of(expression: Expression | None) -> Law | None:
    """The record of a law, and None for any other expression."""
    if not isinstance(expression, Call):
        return None
    return _RECORDS.get((expression.op, len(expression.args)))


def ranges_of(call: Call) -> Collection[tuple[str, str]]:
    """The name and the range of each argument of a law or a distribution."""
    if law := law_of(call):
        return [(argument.name, argument.range) for argument in law.arguments]
    if call.op == SEVERAL:
        return [("time of a test", RATE) for _ in call.args]
    return ARGUMENTS.get((call.op, len(call.args)), ())


def is_initiator(law: Expression | None, parameters: Mapping[str, Expression]) -> bool:
    return _has_role("initiator", law, parameters)


def is_enabler(law: Expression | None, parameters: Mapping[str, Expression]) -> bool:
    return _has_role("enabler", law, parameters)


def _has_role(role: str, law: Expression | None, parameters: Mapping[str, Expression]) -> bool:
    """Whether the law has the role, or all the laws inside it have."""
    call = law and resolved(law, parameters)
    if not (isinstance(call, Call) and (record := law_of(call))):
        return False
    inner = [_has_role(role, call.args[i], parameters) for i in record.inner]
    return record.role == role or (bool(inner) and all(inner))


def is_tested(law: Expression | None, parameters: Mapping[str, Expression]) -> bool:
    return any(record.tested for record in map(law_of, calls(law, parameters)) if record)


def parts_of(law: Expression | None, parameters: Mapping[str, Expression]) -> dict[str, Expression]:
    """The law of each way in which a component fails, if it has `dc`, `test_coverage` or `demand`.

    The parts are independent, and the component fails if any does. For a common cause's share of
    a probability they are that share of each part, which add up to it only to first order.
    """
    call = law and resolved(law, parameters)
    if not (isinstance(call, Call) and (record := law_of(call))):
        return {}
    return record.parts(call, [parts_of(call.args[i], parameters) for i in record.inner])


def without_enabler(law: Expression) -> Expression:
    """An event's law as it would be without `enabler: true`."""
    return law.args[0] if isinstance(law, Call) and law.op == "enabler" else law


for _module in pkgutil.iter_modules(__path__):
    for _law in getattr(importlib.import_module(f"{__name__}.{_module.name}"), "LAWS", ()):
        register(_law)
