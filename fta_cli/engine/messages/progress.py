"""What the engine is doing now, for whoever wants to show it, and how long it may go on."""

from contextvars import ContextVar

# The steps after which a module is given up. `--timeout` lifts this limit.
step_budget = ContextVar("step_budget", default=400_000_000)
_current = [""]


def note(activity: str) -> None:
    _current[0] = activity


def current() -> str:
    return _current[0]
