"""The values and captions that every picture of a tree shares."""

from __future__ import annotations

from fta_cli.engine.measures.measure import MEAN
from fta_cli.engine.show import Highlight, Outline
from fta_cli.model.diagnostics import counted
from fta_cli.model.units import YEAR
from fta_cli.output.parts.measure import Wording
from fta_cli.output.text import at_time, braces, number, probability, rounded_outward, what_if


def value_of(outline: Outline, name: str, figures: int = 6, lead: str = "") -> str:
    """The probability as text, or a house event's state. A `lead` of "Q" gives "Q = 0.1"."""
    event = outline.model.events.get(name)
    if event and event.house is not None:
        return str(event.house).lower()
    if name not in outline.probabilities:
        return ""
    if name in outline.frequencies:
        scale, unit = (YEAR, "/y") if outline.solved.initiators else (1, "/h")
        equals = "≈" if name in outline.inexact else "=" if lead else ""
        value = number(outline.frequencies[name] * scale, figures)
        return f"{'f' if lead else ''} {equals} {value}{unit}".strip()
    q: float | None
    p, q = outline.probabilities[name]
    sign = "=" if lead else ""
    if standing := outline.inexact.get(name):
        sign = {"upper": "≤", "lower": "≥"}.get(standing.bound or "", "≈")
    if sign in ("≤", "≥"):
        p, q = rounded_outward(p, figures, up=sign == "≤"), None
    return f"{lead} {sign} {number(p, figures) if p < 0.999 else probability(p, q)}".strip()


def captions(outline: Outline, highlight: Highlight, repeats: bool) -> list[str]:
    notes = []
    if outline.probabilities:
        but = ", but for ≤ (an upper bound) and ≈ over a priority AND" if outline.inexact else ""
        if outline.solved.partial:
            but = (
                ", but for those marked ≥ (a lower bound), ≤ or ≈; the top uses only some cut sets"
            )
        what = "Frequencies and probabilities" if outline.frequencies else "Probabilities"
        when = at_time(outline.model)
        if outline.averaged:
            when = f", as means{Wording(outline.model, MEAN).when}"
        notes.append(f"{what} are computed exactly{when}{but}.")
    if outline.as_diagram and outline.probabilities:
        note = "Q is the probability of failure."
        if outline.stand_ins:
            note += " A block's Q includes its common causes, so blocks are not independent."
        notes.append(note)
    notes += filter(None, [what_if(outline.model.settings)])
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
