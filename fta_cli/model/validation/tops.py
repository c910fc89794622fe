"""Chooses the top event, and the gate that each check is on."""

from __future__ import annotations

from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.validation.unused import (
    probably_meant,
)


def roots(draft: Draft, used: set[str]) -> list[str]:
    """The named gates that feed no other."""
    return [name for name, gate in draft.gates.items() if name not in used and not gate.inline]


def choose_top(draft: Draft, wanted: str | None, used: set[str]) -> str | None:
    start = Location(draft.file, 1, 1)
    told = draft.top if wanted is None else Reference(wanted, Location(draft.file))
    if told:
        name = told.name if told.name in draft.gates else draft.aliases.get(told.name, told.name)
        if name in draft.gates:
            return name
        if name in draft.events:
            draft.error("bad-top", f"the top `{name}` is an event", told.location, "name a gate")
        elif name not in draft.broken:
            advice = draft.hint(name, draft.gates)
            draft.error("unknown-name", f"there is no gate `{name}`", told.location, advice)
        return None
    tops = roots(draft, used)
    if len(tops) == 1:
        return tops[0]
    # Another mistake, such as a misspelt input, may be all that leaves a gate unused.
    meant = probably_meant(draft, used)
    tops = [name for name in tops if name not in meant]
    if len(tops) > 1 and not draft.broken:
        draft.error(
            "several-tops",
            f"{len(tops)} gates could be the top event: {listed(tops, most=30)}",
            draft.gates[tops[1]].location,
            "choose one with `--top NAME` or `top: NAME`",
        )
    elif not draft.gates and not draft.has_errors():
        draft.error("no-gates", "the model has no gates", start, "`fta example` prints a model")
    return None


def place_checks(draft: Draft, top: str | None, used: set[str]) -> None:
    """Give each check its gate: by default the file's own top, even if another is chosen."""
    if not draft.checks:
        return
    roots = [draft.top.name] if draft.top else list(draft.gates.keys() - used)
    own = roots[0] if len(roots) == 1 and roots[0] != top and roots[0] in draft.gates else None
    for i, check in enumerate(draft.checks):
        name = check.gate or own
        if name is None or name in draft.broken:
            continue
        name = name if name in draft.gates else draft.aliases.get(name, name)
        draft.checks[i] = check._replace(gate=name)
        if name not in draft.gates:
            advice = "it is an event" if name in draft.events else draft.hint(name, draft.gates)
            draft.error("unknown-name", f"there is no gate `{name}`", check.location, advice)


def require_gates_of_checks(draft: Draft, tops: list[str]) -> None:
    for check in draft.checks:
        if check.gate is None:
            message = f"this check could be on {listed(tops, 'or')}"
            draft.error("several-tops", message, check.location, "give it a `gate`")
