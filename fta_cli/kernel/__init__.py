"""Decision diagrams over integers: the compiled core, or else its Python twin."""

from __future__ import annotations

import importlib
import os
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, cast

from fta_cli.model.diagnostics import UsageError

if TYPE_CHECKING:
    from fta_cli.kernel.circuits import CircuitKernel
    from fta_cli.kernel.interface import Kernel

TRUE, FALSE = 0, 1  # edges
EMPTY, UNIT = 0, 1  # families
# Kinds of solution: the fewest changes from all false, or from all true; prime implicants.
FROM_FALSE, FROM_TRUE, PRIME = range(3)
MAX_ROOM = (1 << 14) - 1
UNLIMITED = 1 << 62

HOW_TO_COMPILE = (
    "install a C++ compiler and the Python headers, then install fta again "
    "(with pip: --force-reinstall --no-cache-dir)"
)


class Choice(NamedTuple):
    kernel: Kernel
    name: str
    reason: str = ""  # why the twin runs
    remedy: str = ""


def choice() -> Choice:
    """The kernel that FTA_KERNEL asks for; without it, the fastest there is."""
    return _load(os.environ.get("FTA_KERNEL", "").strip().lower())


def for_circuits() -> CircuitKernel:
    """The chosen kernel's functions on circuits."""
    return cast("CircuitKernel", choice().kernel)


@cache
def _load(wanted: str) -> Choice:
    if wanted not in ("", "compiled", "python"):
        raise UsageError(f"FTA_KERNEL is `{wanted}`", "set it to `compiled` or `python`")
    reason, remedy = "FTA_KERNEL asks for it", "unset FTA_KERNEL"
    if wanted != "python":
        try:
            core = importlib.import_module("fta_cli.kernel._core")
            return Choice(cast("Kernel", core), "compiled")
        except ImportError as error:
            missing = isinstance(error, ModuleNotFoundError)
            reason = "the compiled kernel " + ("was not built" if missing else f"fails: {error}")
            remedy = HOW_TO_COMPILE
            if wanted:
                raise UsageError(f"FTA_KERNEL is `compiled`, but {reason}", remedy) from None
    from fta_cli.kernel import twin

    return Choice(cast("Kernel", twin), "python", reason, remedy)
