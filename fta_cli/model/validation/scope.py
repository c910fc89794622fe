"""Keeps the messages of a large file to the tree that was asked for."""

from __future__ import annotations

import re
from collections import defaultdict

from fta_cli.model.diagnostics import Diagnostic, Location, counted, did_you_mean, listed, warning
from fta_cli.model.draft import Draft

MAX_OUTSIDE = 20  # gates and events; with no more outside the tree, every warning is given
MAX_COMPARISONS = 20_000  # of unused names with those of events that lack data
# A warning of another kind may stand at one definition, and yet be about the whole file.
_OWN_WARNINGS = (
    *("unused-event", "undeclared-event", "unknown-name", "repeated-input", "priority-and"),
    *("likely-slip", "xor"),
)
_OWN_MISTAKES = ("bad-value", "conflict", "missing-key")
# A unit in one row may be meant for the rows below it too.
_MAY_SPREAD = re.compile(r"\bunits?\b|\bmay\b")
_TABLE = re.compile(r"\.(?:csv|tsv|xlsx|xlsm)\b[^/\\]*$", re.IGNORECASE)
_MODEL = re.compile(r"\.(?:ya?ml|json|xml|opsa|dft|galileo)$", re.IGNORECASE)


def names_under(draft: Draft, tops: list[str]) -> set[str]:
    """The gates and events on which these gates or the checks depend."""
    queue = [*tops, *[check.gate for check in draft.checks if check.gate]]
    names = set(queue)
    for name in queue:
        if gate := draft.gates.get(name):
            queue += [other for other in gate.inputs if other not in names]
            names.update(gate.inputs)
    for group in draft.groups.values():
        if not names.isdisjoint(group.members):
            names.update(group.members)
    return names


def warn_of_event_notes(draft: Draft, inside: set[str]) -> None:
    """One warning for each code and message. An event that was set no longer has that data."""
    noted: dict[tuple[str, str], dict[str, Location]] = defaultdict(dict)
    for name, code, message in draft.event_notes:
        if name in inside and name in draft.events and name not in draft.overridden:
            noted[code, message][name] = draft.events[name].location
    for name, code, message in draft.gate_notes:
        if name in inside and name in draft.gates:
            noted[code, message][name] = draft.gates[name].location
    for (code, message), places in noted.items():
        draft.warn(code, f"{message}: {listed(places)}", next(iter(places.values())))


def excuse_unused_rows(draft: Draft, inside: set[str]) -> set[str]:
    """Turn mistakes in the rows that the tree does not need into warnings. Return those events.

    Their data is dropped, so that no number can come from it.
    """
    if not draft.has_errors():
        return set()
    rows = _table_rows(draft)
    needed = inside.union(*[group.members for group in draft.groups.values()])
    excused: set[str] = set()
    diagnostics = []
    for diagnostic in draft.diagnostics:
        names = rows.get(diagnostic.location[:2], set())
        is_own = diagnostic.severity == "error" and diagnostic.code in _OWN_MISTAKES
        if _MAY_SPREAD.search(diagnostic.message):
            is_own = False
        if is_own and names and names.isdisjoint(needed) and names.isdisjoint(draft.gates):
            excused |= names
            message = f"{diagnostic.message}; this tree does not need {listed(sorted(names))}"
            diagnostics.append(warning("unused-row", message, "", diagnostic.location))
        else:
            diagnostics.append(diagnostic)
    if any(diagnostic.severity == "error" for diagnostic in diagnostics):
        return set()
    draft.diagnostics = diagnostics
    return excused


def _table_rows(draft: Draft) -> dict[tuple[object, ...], set[str]]:
    """The events on each line of each data table."""
    with_gates = {gate.location.file for gate in draft.gates.values()}
    tables = {
        file
        for file in {event.location.file for event in draft.events.values()}
        if _TABLE.search(file) or not (file in with_gates or _MODEL.search(file))
    }
    rows: dict[tuple[object, ...], set[str]] = defaultdict(set)
    for name, place in [*[(n, e.location) for n, e in draft.events.items()], *draft.repeats]:
        if place.file in tables and place.line:
            rows[place[:2]].add(name)
    return rows


def summarise_outside(draft: Draft, top: str | None, inside: set[str]) -> None:
    """Put one warning in place of all those about gates and events that the tree does not use."""
    outside = (draft.gates.keys() | draft.events.keys()) - inside
    if len(outside) <= MAX_OUTSIDE or not draft.diagnostics:
        return
    places = _places(draft, outside) - _places(draft, inside)
    rows = {row for row, names in _table_rows(draft).items() if names <= outside}
    misspelt = _misspelt(draft, inside)
    kept, hidden = [], 0
    for diagnostic in dict.fromkeys(draft.diagnostics):
        severity, code, _, _, place = diagnostic
        is_outside = code in _OWN_WARNINGS and (place in places or place[:2] in rows)
        if code == "unused-event" and place in misspelt:
            kept.append(diagnostic._replace(advice=misspelt[place]))
        elif severity == "warning" and (is_outside or code == "unused-row"):
            hidden += 1
        else:
            kept.append(diagnostic)
    if hidden and top is not None:  # with no top, the list of tops is all that helps
        kept.append(_summary(draft, top, hidden))
    draft.diagnostics = kept


def _summary(draft: Draft, top: str, hidden: int) -> Diagnostic:
    message = f"{counted(hidden, 'warning')} left out, on gates and events outside `{top}`"
    return warning("outside-top", message, "`fta validate` lists all", Location(draft.file))


def _places(draft: Draft, names: set[str]) -> set[Location]:
    places = {draft.events[name].location for name in names & draft.events.keys()}
    for name in names & draft.gates.keys():
        places.add(draft.gates[name].location)
        places.update(reference.location for reference in draft.inputs[name])
    return places


def _misspelt(draft: Draft, inside: set[str]) -> dict[Location, str]:
    """Advice for each unused event whose name is close to that of one that lacks data."""
    events = draft.events
    with_data = {n for n, e in events.items() if e.law is not None or e.house is not None}
    lacking = sorted((inside & events.keys()) - with_data)
    if not lacking:
        return {}
    spare = sorted(with_data - {name for gate in draft.gates.values() for name in gate.inputs})
    by_letters = {_letters(name): name for name in spare}
    advice = {}
    for i, name in enumerate(lacking):
        close = by_letters.get(_letters(name))
        if close is None and i * len(spare) < MAX_COMPARISONS:
            close = did_you_mean(name, spare).partition("`")[2].partition("`")[0]
        if close in events:
            advice[events[close].location] = f"is it meant for `{name}`, which has no data?"
    return advice


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
