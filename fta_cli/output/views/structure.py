"""Structure functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.structure import Formula, Structure
from fta_cli.model.diagnostics import Diagnostic, listed, warning
from fta_cli.model.tree import Model
from fta_cli.output.parts.formula import LATEX, PYTHON, TERMINAL, FormulaWriter, Style
from fta_cli.output.text import braces, named, one_line, visible
from fta_cli.output.view import Block, Table, Text, View

_HEADINGS = {
    "tree": "From the tree as written",
    "cut": "Minimal cut representation",
    "path": "Minimal path representation",
    "expanded": "Multiplied out",
}
_GREEK = {"ψ": r"\psi", "φ": r"\phi", "κ": r"\kappa", "ρ": r"\rho"}


class StructureView(View):
    """The table format shows all of `forms`; the other formats show the first."""

    def __init__(self, model: Model, forms: Sequence[Structure], skipped: dict[str, str]) -> None:
        self.model, self.forms, self.skipped, self.first = model, forms, skipped, forms[0]
        self.letter = "X" if self.first.success else "Y"
        self.warnings = list(
            dict.fromkeys([*model.warnings, *[w for f in forms for w in f.warnings]])
        )

    def _variables(self) -> dict[str, str]:
        return {f"{self.letter}{i}": name for i, name in enumerate(self.first.events, 1)}

    def _equations(self, form: Structure, style: Style) -> Iterator[tuple[str, str]]:
        """The two sides of each equation. An empty left side continues the one before."""

        def greek(letter: str) -> str:
            return _GREEK[letter] if style is LATEX else letter

        def symbol(j: int) -> str:
            return style.symbol.format(greek("ρ" if form.form == "path" else "κ"), j + 1)

        whole = f"{greek('φ' if form.success else 'ψ')}({self.letter})"
        writer = FormulaWriter(style, self.letter, symbol)
        if form.formula is None:
            yield whole, writer.polynomial(form.terms)
        elif form.form == "tree":
            yield whole, writer.boolean(form.formula)
            yield "", writer.algebraic(form.formula)
        else:
            yield from ((symbol(j), writer.algebraic(s)) for j, s in enumerate(form.sets))
            yield whole, writer.algebraic(form.formula)
            yield "", writer._replace(set_as=form.sets.__getitem__).algebraic(form.formula)

    def blocks(self) -> Iterator[Block]:
        model, success = self.model, self.first.success
        yield Text(f"Structure function of {named(model, model.top)}", "title")
        yield Text(
            "φ is 1 when the system works, and X = 1 − Y is 1 when an event has not occurred."
            if success
            else "ψ is 1 when the top event occurs, and Y is 1 when an event has occurred."
        )
        labelled = any(map(model.label_of, self.first.events))
        rows = [
            [symbol, name, *([one_line(model.label_of(name))] if labelled else [])]
            for symbol, name in self._variables().items()
        ]
        yield Table(["Symbol", "Event", *(["Label"] if labelled else [])], rows)
        for form in self.forms:
            heading = _HEADINGS[form.form]
            if form.form == "expanded":
                heading += f", with {self.letter}·{self.letter} = {self.letter}"
            yield Text(heading, "heading")
            for j, (left, right) in enumerate(self._equations(form, TERMINAL)):
                members = (
                    f"   for {braces(self._signed(form.sets[j]))}" if j < len(form.sets) else ""
                )
                yield Text(f"  {left:4} = {right}{members}", "formula")
        for name, reason in self.skipped.items():
            yield Text(_HEADINGS[name], "heading")
            yield Text(f"Skipped: {reason}.", "note")

    def _members(self, formula: Formula, op: str = "event") -> list[str]:
        events = (part.parts[0] if part.parts else part for part in formula.parts if part.op == op)
        return [self.first.events[event.k] for event in events]

    def _signed(self, formula: Formula) -> list[str]:
        return self._members(formula) + [f"¬{name}" for name in self._members(formula, "not")]

    def _expression(self, formula: Formula | None) -> str:
        writer = FormulaWriter(PYTHON, self.letter, self.first.sets.__getitem__)
        return writer.algebraic(formula) if formula else writer.polynomial(self.first.terms)

    def data(self) -> dict[str, Any]:
        form = self.first
        data = {
            "top": self.model.top,
            "form": form.form,
            "success": form.success,
            "expression": self._expression(form.formula),
            "variables": self._variables(),
            "structures": [
                {
                    "name": f"{'rho' if form.form == 'path' else 'kappa'}{j}",
                    "events": self._members(formula),
                    "negated": self._members(formula, "not"),
                    "expression": self._expression(formula),
                }
                for j, formula in enumerate(form.sets, 1)
            ],
        }
        if form.form == "expanded":
            data["terms"] = [
                {"coefficient": c, "events": [form.events[i] for i in events]}
                for c, events in form.terms
            ]
        return data

    def rows(self) -> Iterator[Sequence[Any]]:
        data = self.data()
        yield ("symbol", "meaning")
        yield ("phi" if self.first.success else "psi", data["expression"])
        yield from ((item["name"], item["expression"]) for item in data["structures"])
        yield from data["variables"].items()

    def lines(self) -> Iterator[str]:
        yield self._expression(self.first.formula)

    def _legend(self) -> dict[str, str]:
        return {name: visible(named(self.model, name)) for name in self.first.events}

    def losses(self, form: str) -> Sequence[Diagnostic]:
        if form != "latex":
            return []
        from fta_cli.output.renderers.latex import is_faithful

        names = [name for name, text in self._legend().items() if not is_faithful(text)]
        if not names:
            return []
        message = (
            f"pdflatex lacks characters in the name or label of {listed(names)}, "
            "so the legend has Latin letters or code points for them"
        )
        advice = "comments hold the text as written, for a document whose fonts have it"
        return [warning("respelt", message, advice)]

    def special(self, form: str) -> Iterator[str]:
        from fta_cli.output.renderers.latex import aligned, equation, legend

        rows = [row for sides in self._equations(self.first, LATEX) for row in equation(*sides)]
        for i, text in enumerate(self._legend().values(), 1):
            rows += legend(LATEX.symbol.format(self.letter, i), text)
        return aligned(rows)
