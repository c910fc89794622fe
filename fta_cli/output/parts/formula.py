"""Formulas written for a terminal, for LaTeX, and as arithmetic that Python can evaluate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from fta_cli.engine.structure import Formula
from fta_cli.engine.textbook.polynomial import Term


class Style(NamedTuple):
    times: str
    minus: str
    symbol: str  # takes a letter and a number
    logic: dict[str, str]
    max_operands: int = 0  # Python's compiler gives up on thousands of operands in a row


TERMINAL = Style("·", "−", "{}{}", {"and": " ∧ ", "or": " ∨ ", "xor": " ⊕ ", "not": "¬"})
PYTHON = Style("*", "-", "{}{}", {}, max_operands=100)
LATEX = Style(
    r" \, ",
    "-",
    "{}_{{{}}}",
    {"and": r" \land ", "or": r" \lor ", "xor": r" \oplus ", "not": r"\lnot "},
)


class FormulaWriter(NamedTuple):
    style: Style
    letter: str
    set_as: Callable[[int], Formula | str]  # what stands for set number j

    def event(self, index: int) -> str:
        return self.style.symbol.format(self.letter, index + 1)

    def boolean(self, formula: Formula, outermost: bool = True) -> str:
        op, parts, k = formula
        if op == "event":
            return self.event(k)
        texts = [self.boolean(part, op == "atleast") for part in parts]
        if op == "not":
            return self.style.logic[op] + texts[0]
        if op == "atleast":
            name = f"{k}oo{len(parts)}"
            return (
                rf"\mathrm{{{name}}}" if self.style is LATEX else name
            ) + f"({', '.join(texts)})"
        text = self.style.logic[op].join(texts) or ("1" if op == "and" else "0")
        return text if outermost or len(parts) < 2 else f"({text})"

    def algebraic(self, formula: Formula) -> str:
        return self._arithmetic(formula)[0]

    def _arithmetic(self, formula: Formula) -> tuple[str, bool]:
        """The text, and whether it needs brackets to be a factor."""
        (op, parts, k), minus = formula, self.style.minus
        if op == "event":
            return self.event(k), False
        if op == "set":
            meaning = self.set_as(k)
            return (meaning, False) if isinstance(meaning, str) else self._arithmetic(meaning)
        if op == "atleast":
            return self._arithmetic(
                Formula("or", tuple(Formula("and", c) for c in combinations(parts, k)))
            )
        if len(parts) == 1 and op != "not":
            return self._arithmetic(parts[0])
        if not parts:
            return ("1" if op == "and" else "0"), False
        factors = [f"({text})" if loose else text for text, loose in map(self._arithmetic, parts)]
        if op == "and":
            return self._join(factors, self.style.times), False
        if op == "not":
            return f"1 {minus} {factors[0]}", True
        if op not in ("or", "xor"):
            raise ValueError(f"unknown operator {op!r}")
        double = f"2{self.style.times}" if op == "xor" else ""
        separator = " " if self.style is TERMINAL else self.style.times
        rest = self._join([f"(1 {minus} {double}{factor})" for factor in factors], separator)
        return (f"(1 {minus} {rest})/2" if op == "xor" else f"1 {minus} {rest}"), True

    def _join(self, texts: list[str], separator: str) -> str:
        """The texts joined, in bracketed groups if the style limits the operands in a row."""
        limit = self.style.max_operands
        while limit and len(texts) > limit:
            texts = [
                f"({separator.join(texts[i : i + limit])})" for i in range(0, len(texts), limit)
            ]
        return separator.join(texts)

    def polynomial(self, terms: Sequence[Term]) -> str:
        texts = []
        for coefficient, events in terms:
            factors = [str(abs(coefficient))] if abs(coefficient) != 1 or not events else []
            product = self._join([*factors, *map(self.event, events)], self.style.times)
            texts.append(self.style.minus + product if coefficient < 0 else product)
        minus = self.style.minus
        return self._join(texts, " + ").replace(f"+ {minus}", f"{minus} ") or "0"
