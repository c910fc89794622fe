"""Numbers and users' text as they are shown."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

from fta_cli.model.tree import Model

_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# Our own symbols, for a terminal that lacks them.
_ASCII = {
    **dict(zip("·×−–—∧∨¬⊕●•│├└─┤█▇▆▅▄▃▂▁≈", "**---&|~^**|++-+####....~", strict=True)),
    "┬": "+",
    "▶": ">",
    "→": "->",
    "≤": "<=",
    "≥": ">=",
    "…": "...",
    "∞": "inf",
    "±": "+/-",
    "ψ": "psi",
    "φ": "phi",
    "κ": "kappa",
    "ρ": "rho",
    "λ": "lambda",
    "Σ": "Sum",
    "Π": "Prod",
}


def visible(text: str) -> str:
    """The text with control codes escaped, so that it cannot steer a terminal or split a line."""
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def encodable(text: str, encoding: str) -> str:
    if text.isascii() or encoding.startswith("utf"):
        return text
    kept = (c if c.encode(encoding, "ignore") else _ASCII.get(c, c) for c in text)
    return "".join(kept).encode(encoding, "backslashreplace").decode(encoding)


def number(value: float | None, figures: int = 6) -> str:
    if value is None or math.isnan(value):
        return "-"
    return f"{value:.{figures}g}".replace("inf", "∞")


def probability(value: float | None, rest: float | None = None) -> str:
    """As text: six figures, or more if those round to 1. `rest` is a more precise 1 - value."""
    if value is None or not value >= 0.999:
        return number(value)
    rest = 1 - value if rest is None else rest
    if rest <= 0:
        return number(value)
    if rest < 1e-12:
        return f"1 - {rest:.6g}"
    return number(value, max(6, 2 - math.floor(math.log10(rest))))


def rounded_outward(value: float, figures: int, up: bool) -> float:
    """Rounded so that a bound is still one."""
    from decimal import ROUND_CEILING, ROUND_FLOOR, Context

    return float(
        Context(figures, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(f"{value:.14e}")
    )


def apart(a: float, b: float) -> tuple[str, str]:
    """Two probabilities, with as many figures as it takes to tell them apart."""
    figures = next((n for n in range(6, 17) if number(a, n) != number(b, n)), 6 if a == b else 17)
    return (
        (probability(a), probability(b))
        if figures == 6
        else (number(a, figures), number(b, figures))
    )


def percent(share: float) -> str:
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 - 1e-9 else f"{share:.1%}"


def one_line(text: str) -> str:
    return " ".join(text.split())


def labelled(name: str, label: str) -> str:
    label = one_line(label)
    return f"{name} ({label})" if label else name


def named(model: Model, name: str) -> str:
    return labelled(name, model.label_of(name))


def hours(time: float) -> str:
    return f"{time:,.8g} h".replace("inf h", "∞")


def at_time(model: Model) -> str:
    if model.time == math.inf:
        return " in the steady state"
    return "" if model.time is None else f" at t = {hours(model.time)}"


def what_if(settings: Mapping[str, str]) -> str:
    """A caption of the `--set` values, so that a changed model cannot pass for the file's."""
    text = ", ".join(f"{name} = {value}" for name, value in settings.items())
    return text and f"Set for this run: {text}."


def braces(names: tuple[str, ...] | list[str]) -> str:
    return "{" + ", ".join(names) + "}"


def constant_top(constant: bool) -> str:
    return f"The top event {'always' if constant else 'never'} occurs, whatever the events do."
