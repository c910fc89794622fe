"""Arithmetic over parameters: its text as an expression, and an expression as its text."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

from fta_cli.model.diagnostics import did_you_mean
from fta_cli.model.expression import Call, Expression
from fta_cli.model.numbers import NUMBER, BadValue, parse_number
from fta_cli.model.units import ADVICE, POWERS_OF_TIME, Unit, may_be_arithmetic, parse_unit

MAX_LENGTH = 1000
MAX_OPERATORS = 100  # with brackets; it also bounds the depth
_SIGNS = str.maketrans("−×·", "-**")
_BOUNDARY = re.compile(r"[-+*/^()]|\Z")
_UNIT_WORD = re.compile(r"\s*([%‰]|[^\W\d]+\b)")
_SUMS, _PRODUCTS = {"+": "add", "-": "sub"}, {"*": "mul", "/": "div"}
# What people type for something else, which would pass for arithmetic.
_LOOKALIKES = {
    r"^(?:19|20)[0-9]{2}([-/])[0-9]{1,2}\1[0-9]{1,2}$": "a date",
    r"^[0-9]{1,2}([-/])[0-9]{1,2}\1(?:19|20)[0-9]{2}$": "a date",
    r"^(?:[0-9.]+-|[0-9]\.[0-9]+\+)[0-9]{1,2} ?/?[a-zA-Z]*$": "a power of ten, or a range",
    r"(?<![\w.])10-[0-9]": "a power of ten",
    r"\+ ?/? ?-": "a tolerance",
}


class Quantity(float):
    """A number that was typed with a unit, in hours."""

    power: int  # of time in its unit
    converted: bool  # from another unit


class UnknownName(BadValue):
    pass


def parse_formula(text: str, names: Collection[str], refer: Callable[[str], Expression]) -> Call:
    """`refer` gives the expression that stands for a parameter. Nothing is evaluated here."""
    if len(text) > MAX_LENGTH:
        raise BadValue(f"this arithmetic is longer than the limit of {MAX_LENGTH:,} characters")
    for pattern, what in _LOOKALIKES.items():
        if re.search(pattern, text.strip().translate(_SIGNS)):
            advice = "write one number, as in `1e-3`; in arithmetic, put spaces around each sign"
            raise BadValue(f"`{text[:60]}` is not a number, and may be {what}", advice)
    parser = _Parser(text, names, refer)
    value = parser.sum()
    if parser.peek():
        raise parser.unexpected("an operator")
    return value if isinstance(value, Call) and value.op in _RANKS else Call("add", value)


class _Parser:
    def __init__(self, text: str, names: Collection[str], refer: Callable[[str], Expression]):
        self.typed, self.text = text, text.translate(_SIGNS)
        self.names, self.refer = names, refer
        self.at = self.operators = 0

    def peek(self) -> str:
        while self.text[self.at : self.at + 1].isspace():
            self.at += 1
        return self.text[self.at : self.at + 1]

    def take(self, *signs: str) -> str:
        """The sign that comes next, if it is one of these."""
        self.peek()
        sign = next((sign for sign in signs if self.text.startswith(sign, self.at)), "")
        if sign:
            self.at, self.operators = self.at + len(sign), self.operators + 1
        if self.operators > MAX_OPERATORS:
            raise BadValue(f"this arithmetic has more than the limit of {MAX_OPERATORS} operators")
        return sign

    def unexpected(self, wanted: str) -> BadValue:
        rest = self.typed[self.at :][:30]
        where = f"before `{rest}`" if rest else "at the end"
        advice = "arithmetic takes numbers, parameters, brackets and + - * / ^"
        return BadValue(f"`{self.typed[:60]}` is not a number: {wanted} is needed {where}", advice)

    def sum(self) -> Expression:
        value = self.product()
        while sign := self.take(*_SUMS):
            value = Call(_SUMS[sign], value, self.product())
        return value

    def product(self) -> Expression:
        value = self.signed()
        while sign := self.take(*_PRODUCTS):
            value = Call(_PRODUCTS[sign], value, self.divisor() if sign == "/" else self.signed())
        return value

    def divisor(self) -> Expression:
        """A unit of time may stand alone here, as in `2/y`. In `x / 2/y`, all of `2/y` divides."""
        if (span := self.span()) is not None:
            return span
        is_spaced = self.text[self.at - 1].isspace()
        value, start = self.signed(), self.at
        is_tight = self.text.startswith("/", start) and not self.text[start - 1].isspace()
        if is_spaced and is_tight and self.take("/") and (span := self.span()) is not None:
            return Call("div", value, span)
        self.at = start
        return value

    def span(self) -> Quantity | None:
        word = None if self.name_end() else _UNIT_WORD.match(self.text, self.at)
        unit = parse_unit(word[1]) if word else None
        if not (word and unit and unit.meaning == "time"):
            return None
        self.at = word.end()
        return _quantity("1", unit)

    def signed(self) -> Expression:
        if not self.name_end() and (sign := self.take("-", "+")):
            return Call("neg", self.signed()) if sign == "-" else self.signed()
        base = self.operand()
        return Call("pow", base, self.signed()) if self.take("^", "**") else base

    def name_end(self) -> int:
        """Where the longest parameter's name that starts here ends; 0 if none does."""
        self.peek()
        ends = [boundary.start() for boundary in _BOUNDARY.finditer(self.text, self.at)]
        known = (end for end in reversed(ends) if self.typed[self.at : end].rstrip() in self.names)
        return next(known, 0)

    def operand(self) -> Expression:
        if end := self.name_end():
            name, self.at = self.typed[self.at : end].rstrip(), end
            return self.refer(name)
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise self.unexpected("a `)`")
            return value
        if number := NUMBER.match(self.text, self.at):
            return self.number(number)
        name = _BOUNDARY.split(self.text[self.at :])[0].strip()
        if not name:
            raise self.unexpected("a number or a parameter")
        advice = did_you_mean(name, self.names)
        if self.text[: self.at].rstrip().endswith("/"):
            message = f"`{name[:60]}` is not a known unit, and no parameter has that name"
            raise UnknownName(message, advice or ADVICE)
        raise UnknownName(f"`{name[:60]}` is not a number, and no parameter has that name", advice)

    def number(self, number: re.Match[str]) -> float:
        self.at = number.end()
        word = _UNIT_WORD.match(self.text, self.at)
        if not word:
            return parse_number(number[0])
        unit = parse_unit(word[1])
        if word[1] in self.names:
            raise self.unexpected("an operator")
        if not (unit and unit.meaning):
            raise BadValue(f"`{word[1][:40]}` is not a known unit here", ADVICE)
        self.at = word.end()
        return _quantity(number[0], unit)


def _quantity(number: str, unit: Unit) -> Quantity:
    quantity = Quantity(unit.convert(number))
    quantity.power = POWERS_OF_TIME[unit.meaning]
    quantity.converted = unit.converts and quantity.power != 0
    return quantity


# Each operation's sign, and how tightly it binds.
_RANKS = {"add": ("+", 1), "sub": ("-", 1), "mul": ("*", 2), "div": ("/", 2), "share": ("*", 2)}
_RANKS.update(neg=("-", 3), pow=("^", 4))


def formula_text(call: Call, names: Collection[str]) -> str | None:
    """Text that reads back as this expression; None if it is more than arithmetic."""
    try:
        # `1 / d` reads as a unit and `a - b` may be a name; brackets around each operand help.
        for text in (_text(call, 0, "{}"), _text(call, 0, "({})")):
            if text not in names and may_be_arithmetic(text):
                again = parse_formula(text, names, lambda name: Call("parameter", name=name))
                if _text(again, 0, "({})") == _text(call, 0, "({})"):
                    return text
    except BadValue:
        pass
    return None


def _text(value: Expression, outer_rank: int, operand: str) -> str:
    if not isinstance(value, Call):
        if value < 0:
            return _text(Call("neg", -value), outer_rank, operand)
        return operand.format(repr(value).removesuffix(".0"))
    if value.name:
        return operand.format(value.name)
    if value.op == "reciprocal":
        return _text(Call("div", 1.0, *value.args), outer_rank, operand)
    if value.op not in _RANKS:
        raise BadValue(f"`{value.op}` is not arithmetic")
    (sign, rank), (first, *others) = _RANKS[value.op], value.args
    if value.op == "neg":
        return f"(-{_text(first, 4, operand)})"
    if not others:
        return _text(first, outer_rank, operand)
    terms = [_text(first, rank + 1 if value.op == "pow" else rank, operand)]
    terms += [_text(other, rank + 1, operand) for other in others]
    text = f" {sign} ".join(terms)
    return f"({text})" if rank < outer_rank else text
