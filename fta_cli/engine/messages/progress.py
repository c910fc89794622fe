"""What the engine is doing now, for whoever wants to show it, and how long it may go on."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

# The steps after which a module is given up. `--timeout` lifts this limit.
step_budget = ContextVar("step_budget", default=400_000_000)
_current = [""]
_building: list[object] = [None]


def note(activity: str) -> None:
    _current[0] = activity


def current() -> str:
    return _current[0]


@contextmanager
def building(solved: object) -> Iterator[None]:
    """Marks the time in which a model's whole diagram is being built."""
    outer, _building[0] = _building[0], solved
    try:
        yield
    finally:
        _building[0] = outer


def being_built() -> Any:
    return _building[0]
