"""Units that a label, a note or a comment states, while the numbers themselves have none."""

from __future__ import annotations

from collections.abc import Iterable

from fta_cli.formats.open_psa import extras
from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.stochastic import Expressions
from fta_cli.model.diagnostics import Location
from fta_cli.model.expression import calls, needs_time
from fta_cli.model.units import unit_in_text


def warn_of_units_in_text(
    expressions: Expressions, roots: Iterable[Element], described: Iterable[tuple[str, Element]]
) -> None:
    """`described` has the events, groups and containers, by name."""
    draft = expressions.draft
    with_unit = {name for name, value in expressions.units.parameters.items() if value.unit}
    bare_events, bare_parameters = set(), set()
    for event in draft.events.values():
        if needs_time(event.law, draft.parameters):
            used = {call.name for call in calls(event.law, draft.parameters) if call.name}
            bare_parameters |= used - with_unit
            if used.isdisjoint(with_unit):
                bare_events.add(event.name)
    parameters = expressions.parameters.defined
    elements = [parameters[name].element for name in bare_parameters & parameters.keys()]
    texts: list[tuple[str, Location]] = []
    if bare_events:
        elements += [e for name, e in described if name in bare_events or name not in draft.events]
        for root in roots:
            elements.append(root)
            texts += root.remarks
    for element in elements:
        notes = extras.attributes_of(element).items()
        texts += [
            (text, element.location) for key, text in notes if not key.startswith(extras.OURS)
        ]
        texts.append((element.label(), element.location))
    for text, where in texts:
        if text and (words := unit_in_text(text)):
            message = f"this says `{words}`, but numbers without a `unit` are hours, or per hour"
            advice = 'if it is their unit, put such as `unit="years-1"` on the parameter'
            draft.warn("unit", message, where, advice)
