"""Budgets, and recursion that no depth overflows."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator
from typing import Any, TypeAlias, TypeVar

from fta_cli.kernel import UNLIMITED

T = TypeVar("T")
Call: TypeAlias = tuple[Any, ...]  # a generator function and its arguments
Steps: TypeAlias = Generator[Call, Any, T]
BOTTOM = 1 << 32  # the level of a terminal


class Meter:
    def __init__(self) -> None:
        self.steps = 0
        self.limit = UNLIMITED

    def allow(self, steps: int) -> None:
        self.limit = self.steps + steps

    def step(self, count: int = 1) -> None:
        self.steps += count
        if self.steps > self.limit:
            raise OverflowError("the budget of steps is spent")


class ThreadMeter(threading.local, Meter):
    """Steps and a budget for each thread."""


class Recursion:
    """Runs generators that yield their recursive calls, and remembers every result."""

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.known: dict[Call, Any] = {}

    def __call__(self, function: Callable[..., Steps[T]], *args: Any) -> T:
        known = self.known
        stack = [((function, *args), function(*args))]
        value: Any = None
        while stack:
            try:
                call = stack[-1][1].send(value)
            except StopIteration as done:
                value = known[stack.pop()[0]] = done.value
                continue
            value = known.get(call)
            if value is None:
                self.meter.step()
                stack.append((call, call[0](*call[1:])))
        result: T = value
        return result
