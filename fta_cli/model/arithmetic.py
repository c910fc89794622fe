"""The functions of NumPy that the laws use, for single numbers, so that one formula serves both.

Like NumPy's, they give inf or NaN and never raise.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from types import SimpleNamespace


def _total(function: Callable[..., float]) -> Callable[..., float]:
    def call(*args: float) -> float:
        try:
            return float(function(*args))
        except OverflowError:
            return math.inf
        except (ValueError, ZeroDivisionError):
            return math.nan

    return call


_SAME = ("exp", "expm1", "log", "log1p", "log10", "sqrt", "ceil", "floor", "fmod", "fabs")
_ANGLES = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
SCALAR = SimpleNamespace(
    **{name: _total(getattr(math, name)) for name in (*_SAME, *_ANGLES)},
    **{f"arc{name}": _total(getattr(math, f"a{name}")) for name in _ANGLES[:3]},
    power=_total(math.pow),
    divide=_total(operator.truediv),
    minimum=lambda a, b: a if a <= b or a != a else b,
    maximum=lambda a, b: a if a >= b or a != a else b,
    where=lambda condition, yes, no: yes if condition else no,
    any=bool,
)
