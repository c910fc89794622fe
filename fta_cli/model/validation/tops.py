"""Chooses the top event, and the gate that each check is on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.tree import Gate
from fta_cli.model.validation.unused import probably_meant

MAX_IN_SENTENCE = 8  # tops; more than this, or any with a description, get a line each
MAX_LISTED = 20
MAX_DESCRIPTION = 70  # characters
MAX_MEASURED = 20_000  # gates; the memory to size all trees grows with their square


def roots(draft: Draft, used: set[str]) -> list[str]:
    """The named gates that feed no other."""
    return [name for name, gate in draft.gates.items() if name not in used and not gate.inline]


def likely_tops(
    gates: Mapping[str, Gate], order: Iterable[str], tops: Sequence[str], offered: Sequence[str]
) -> list[str]:
    """Those that the file offers, then the other `tops`; in each part, the largest tree first."""
    sizes = _sizes(gates, order)
    first = {name for name in offered if name in gates}
    names = dict.fromkeys(name for name in (*offered, *tops) if name in gates)
    return sorted(names, key=lambda name: (name not in first, -sizes.get(name, 0)))


def _sizes(gates: Mapping[str, Gate], order: Iterable[str]) -> dict[str, int]:
    """How many gates and events each gate has under it. In a huge model, repeats count too."""
    if len(gates) > MAX_MEASURED:
        sizes: dict[str, int] = {}
        for name in order:
            sizes[name] = min(2**60, 1 + sum(sizes.get(i, 1) for i in gates[name].inputs))
        return sizes
    numbers: dict[str, int] = {}
    under: dict[str, int] = {}  # a bit for each name
    for name in order:
        bits = 0
        for other in gates[name].inputs:
            bits |= under.get(other, 0) | 1 << numbers.setdefault(other, len(numbers))
        under[name] = bits
    return {name: bits.bit_count() for name, bits in under.items()}


def description_of(gate: Gate) -> str:
    """On one line."""
    return " ".join(str(gate.label or gate.notes.get("description") or "").split())


def _several_tops(draft: Draft, tops: list[str], order: list[str]) -> str:
    ranked = likely_tops(draft.gates, order, tops, draft.offered_tops)
    start = f"{len(ranked):,} gates could be the top event"
    described = any(description_of(draft.gates[name]) for name in ranked)
    if len(ranked) <= MAX_IN_SENTENCE and not described:
        return f"{start}: {listed(ranked)}"
    if len(ranked) > MAX_LISTED:
        start += f"; these are the likeliest {MAX_LISTED}, and `fta validate` lists all"
    width = min(40, max(map(len, ranked[:MAX_LISTED])))
    lines = [f"{start}:"]
    for name in ranked[:MAX_LISTED]:
        text = description_of(draft.gates[name])
        if len(text) > MAX_DESCRIPTION:
            text = text[: MAX_DESCRIPTION - 3] + "..."
        lines.append(f"  {' '.join(name.splitlines()):{width}}  {text}".rstrip())
    return "\n".join(lines)


def choose_top(draft: Draft, wanted: str | None, used: set[str], order: list[str]) -> str | None:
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
            _several_tops(draft, tops, order),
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
