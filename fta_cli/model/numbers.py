"""Numbers as people type them, and probabilities that keep their digits near 0 and near 1."""

from __future__ import annotations

import math
import re

NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_DECIMAL_COMMA = r"[-+]?[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?"
_LONGEST = 400


class BadValue(ValueError):
    """A value that cannot be used. Whoever catches it knows where it stands."""

    def __init__(self, message: str, advice: str = "") -> None:
        super().__init__(message)
        self.message, self.advice = message, advice


class NearOne(float):
    """A number so near 1 that its distance from 1 needs the digits as they were typed."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return self.text


def digits(text: str) -> tuple[int, int]:
    """The integers m and e of a decimal m × 10**e."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    return int(whole + fraction), int(exponent or 0) - len(fraction)


def complement(p: float) -> float:
    """1 - p for the decimal that was typed: 1e-12, not 9.9998e-13, for 0.999999999999."""
    text = repr(p)
    is_plain = text.startswith("0.") and "e" not in text
    m, e = (int(text[2:]), 2 - len(text)) if is_plain else digits(text)
    scale: int = 10**-e if e < 0 else 1
    return (scale - m) / scale


def parse_number(text: str, shift: int = 0) -> float:
    """A finite decimal number, times 10**shift."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if not NUMBER.fullmatch(text) or len(text) > _LONGEST:
        if re.fullmatch(_DECIMAL_COMMA, text):
            raise BadValue(
                f"`{text}` has a comma, which may be a decimal comma",
                f"write `{text.replace(',', '.')}` if so; numbers take no thousands separator",
            )
        raise BadValue(f"`{text[:60]}` is not a number" if text else "a number is missing")
    if shift:
        m, e = digits(text)
        text = f"{m}e{e + shift}"
    value = float(text)
    if math.isinf(value) or (abs(value) < 1e-307 and digits(text)[0]):
        raise BadValue(f"`{text}` is beyond the range of numbers", "sizes go from 1e-307 to 1e308")
    if 0.999 < value <= 1 and len(text) > 16:
        m, e = digits(text)
        return NearOne(f"0.{m}") if m < 10**-e else value
    return value + 0.0  # turns -0.0 into 0.0


def plain_probability(text: str) -> float | None:
    """The value of a bare number that needs no care, being neither tiny nor near 1; else None."""
    if len(text) <= _LONGEST and NUMBER.fullmatch(text):
        value = float(text)
        if 1e-300 < value < 0.999:
            return value
    return None


def parse_probability(text: str) -> float:
    bare = text.strip()
    value = parse_number(bare[:-1], -2) if bare.endswith("%") else parse_number(bare)
    if not 0 <= value <= 1:
        percent = 1 < value <= 100 and not bare.endswith("%")
        raise BadValue(
            f"the probability {bare} is not between 0 and 1",
            f"for a percentage, write `{bare}%`" if percent else "",
        )
    return value


def parse_flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in ("true", "false", "yes", "no", "on", "off", "1", "0"):
        raise BadValue(f"`{text}` is neither true nor false", "write `true` or `false`")
    return word in ("true", "yes", "on", "1")


def parse_count(text: str) -> int:
    value = parse_number(text)
    if value != int(value):
        raise BadValue(f"`{text}` is not a whole number")
    return int(value)


def parse_size(text: str) -> int:
    value = parse_count(text)
    if value < 0:
        raise BadValue(f"{text} is negative")
    return min(value, 1 << 60)
