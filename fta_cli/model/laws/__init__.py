"""The failure laws. Each file of this folder lists its records in `LAWS`, and is found here."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Collection

from fta_cli.model.expression import ARGUMENTS, Call, Expression
from fta_cli.model.laws.record import Argument, Law, Number, State

__all__ = [
    "Argument",
    "Law",
    "Number",
    "State",
    "all_laws",
    "law_of",
    "ranges_of",
    "register",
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
    return ARGUMENTS.get((call.op, len(call.args)), ())


for _module in pkgutil.iter_modules(__path__):
    for _law in getattr(importlib.import_module(f"{__name__}.{_module.name}"), "LAWS", ()):
        register(_law)
