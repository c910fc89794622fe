"""The arguments of the public functions: each comes back as its plain type, or is refused."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from typing import Any

from fta_cli.model.diagnostics import UsageError
from fta_cli.model.tree import Model


def wrong_type(name: str, wanted: str, value: object) -> UsageError:
    return UsageError(f"`{name}` must be {wanted}, not {repr(value)[:60]}")


def as_model(value: object) -> Model:
    if not isinstance(value, Model):
        raise wrong_type("model", "a Model from `load` or `loads`", value)
    return value


def as_number(name: str, value: Any) -> float:
    if isinstance(value, str | bytes):  # `float` would read them
        raise wrong_type(name, "a number", value)
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise wrong_type(name, "a number", value) from None


def as_integer(name: str, value: Any) -> int:
    """1e4 is as good as 10000."""
    if isinstance(value, int):
        return int(value)
    number = as_number(name, value)
    if not math.isfinite(number) or number != int(number):
        raise wrong_type(name, "a whole number", value)
    return int(value)


def as_text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "text", value)
    return value


def as_path(name: str, value: object) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type(name, "a path", value)
    return os.fsdecode(value)


def as_list(value: Any) -> list[Any]:
    """One item stands for a list of it, and None for an empty one."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return list(value) if getattr(value, "ndim", 1) else [value]
    return [] if value is None else [value]
