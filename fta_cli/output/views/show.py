"""The tree in the terminal, and the words that every picture of it shares."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from fta_cli.engine.messages.caveats import EXACT
from fta_cli.engine.show import Highlight, Outline
from fta_cli.model.diagnostics import counted
from fta_cli.output.text import at_time, braces, number, one_line, probability, what_if
from fta_cli.output.view import Block, Text, Tree, Twig, View
from fta_cli.output.views.quantify import kind_of

MAX_LEVELS = 12  # of indentation; what lies deeper goes on below


def value_of(outline: Outline, name: str, figures: int = 6, lead: str = "") -> str:
    """Its probability, or a house event's state. `lead` is a symbol to equate it with."""
    event = outline.model.events.get(name)
    if event and event.house is not None:
        return str(event.house).lower()
    if name not in outline.probabilities:
        return ""
    q: float | None
    p, q = outline.probabilities[name]
    sign = "=" if lead else ""
    if standing := outline.inexact.get(name):
        sign = "≤" if standing.bound else "≈"
    if sign == "≤":  # rounded down, it would be no bound
        from decimal import ROUND_CEILING, Context

        p, q = float(Context(figures, ROUND_CEILING).create_decimal(f"{p:.14e}")), None
    return f"{lead} {sign} {number(p, figures) if p < 0.999 else probability(p, q)}".strip()


def captions(outline: Outline, highlight: Highlight, repeats: bool) -> list[str]:
    notes = []
    if outline.probabilities:
        but = ", but for ≤ (an upper bound) and ≈ over a priority AND" * bool(outline.inexact)
        notes.append(f"Probabilities are computed exactly{at_time(outline.model)}{but}.")
    if outline.as_diagram and outline.probabilities:
        common = " A block's Q includes its common causes, so blocks are not independent."
        notes.append("Q is the probability of failure." + common * bool(outline.stand_ins))
    notes += filter(None, [what_if(outline.model)])
    if any(warning.code == "too-hard" for warning in outline.warnings):
        notes.append("The tree is too hard to give each gate's probability.")
    if repeats:
        notes.append("×n marks an event that stands in n places.")
    if outline.hidden and not outline.as_diagram:
        gates = counted(outline.hidden, "gate")
        notes.append(f"Cut at depth {outline.depth}: the inputs of {gates} are not shown.")
    if highlight.events:
        verdict = "causes" if highlight.causes_top else "does not cause"
        notes.append(
            f"Highlighted: {braces(list(highlight.events))}, which {verdict} the top event."
        )
    return notes


def has_repeats(outline: Outline) -> bool:
    return any(outline.uses[name] > 1 for name in outline.shown if name in outline.model.events)


class OutlineView(View):
    def __init__(self, outline: Outline, highlight: Highlight) -> None:
        self.outline, self.highlight, self.model = outline, highlight, outline.model
        self.notes = captions(outline, highlight, has_repeats(outline))
        self.warnings = outline.warnings

    def blocks(self) -> Iterator[Block]:
        kind = ", as a fault tree" * bool(self.model.diagram)
        yield Text(one_line(self.model.name or self.model.top) + kind, "title")
        yield Tree(self._twigs())
        yield from (Text(note, "note") for note in self.notes)

    def _twigs(self) -> Iterator[Twig]:
        outline, done, roots = self.outline, set(), [self.model.top]
        for root in roots:
            yield from [Twig("", "", "", "")] * (root != self.model.top)
            stack = [(root, outline.levels[root], "", "")]
            while stack:
                name, level, lead, indent = stack.pop()
                # A shared gate is spelt out once, where it stands highest.
                opens = outline.is_open(name) and name not in done and level == outline.levels[name]
                if opens and level - outline.levels[root] == MAX_LEVELS:
                    roots += [name] * (name not in roots)
                    opens = False
                where = "" if opens or name in self.model.events else "(inputs not shown)"
                if outline.is_open(name) and not opens:
                    where = "(see above)" if name in done else "(see below)"
                yield self._twig(name, where, lead, indent + ("│  " if opens else "   "))
                done.update([name] * opens)
                for i, other in enumerate(reversed(self.model.gates[name].inputs) if opens else ()):
                    stem, rest = ("├─ ", "│  ") if i else ("└─ ", "   ")
                    stack.append((other, level + 1, indent + stem, indent + rest))

    def _twig(self, name: str, where: str, lead: str, indent: str) -> Twig:
        gate, lit, uses = (
            self.model.gates.get(name),
            name in self.highlight.lit,
            self.outline.uses[name],
        )
        event = self.model.events.get(name)
        label = one_line(self.model.label_of(name))
        words = [
            "▶" * lit,
            f"[{kind_of(gate)}]" if gate else "",
            name + ":" * bool(label),
            label,
            f"({event.kind})" if event and event.kind != "basic" else "",
            f"×{uses}" if event and uses > 1 else "",
            where,
        ]
        style = "bad" if lit else "heading" if gate else ""
        return Twig(
            lead, indent, " ".join(filter(None, words)), value_of(self.outline, name), style
        )

    def data(self) -> dict[str, Any]:
        outline = self.outline

        def node(name: str) -> dict[str, Any]:
            gate, event = self.model.gates.get(name), self.model.events.get(name)
            house = event.house if event else None
            return {
                "name": name,
                "kind": "house" if house is not None else (gate or self.model.events[name]).kind,
                "k": (gate and gate.k) or None,
                "label": self.model.label_of(name),
                "probability": outline.probabilities.get(name, [None if house is None else +house])[
                    0
                ],
                "exact": name not in outline.inexact,
                "bound": outline.inexact.get(name, EXACT).bound,
                "inputs": gate and gate.inputs,
                "uses": outline.uses[name],
                "highlighted": name in self.highlight.lit,
            }

        return {
            "top": self.model.top,
            "complete": not outline.hidden,
            "nodes": map(node, outline.shown),
        }
