"""A lock that lets one caller at a time into a mutable kernel object."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, Protocol, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class Lock:
    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._busy = False

    def call(self, function: Callable[[], T]) -> T:
        # Not a context manager: an interrupt could land in its `__exit__`, before the release.
        with self._lock:
            if self._busy:
                raise RuntimeError("the kernel object is already in use by this thread")
            try:
                self._busy = True
                return function()
            finally:
                self._busy = False


class Lockable(Protocol):
    lock: Lock


Self = TypeVar("Self", bound=Lockable)


def locked(method: Callable[Concatenate[Self, P], T]) -> Callable[Concatenate[Self, P], T]:
    @wraps(method)
    def wrapper(self: Self, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return self.lock.call(lambda: method(self, *args, **kwargs))

    return wrapper


def require_whole(broken: bool) -> None:
    if broken:
        raise RuntimeError("the kernel object was stopped half way, and cannot be used again")
