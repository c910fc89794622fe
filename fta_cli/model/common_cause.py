"""Common-cause groups: each member becomes an OR of its own failure and of those that it shares."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from itertools import combinations

from fta_cli.model.cause_laws import cause_law, has_rate, tested_with, value_of, with_values
from fta_cli.model.diagnostics import LimitError, listed
from fta_cli.model.draft import Draft
from fta_cli.model.expression import Call, Expression, calls
from fta_cli.model.read_only import ReadOnly
from fta_cli.model.tree import Event, Gate, Group, Model

MAX_EVENTS = 1023  # for one group: every subset of ten members


def check_groups(draft: Draft) -> None:
    owners: dict[str, str] = {}
    for group in draft.groups.values():
        for problem, advice in _problems(draft, group, owners):
            draft.error("common-cause", f"group `{group.name}`: {problem}", group.location, advice)
        laws = [draft.events[name].law for name in group.members if name in draft.events]
        lacks_dc = any(law is not None and value_of("dc", law) is None for law in laws)
        if group.beta_detected is not None and lacks_dc:
            message = f"group `{group.name}`: `beta_detected` changes nothing without a `dc`"
            draft.warn("common-cause", message, group.location, "give the members one")


def _problems(draft: Draft, group: Group, owners: dict[str, str]) -> list[tuple[str, str]]:
    problems, n = [], len(group.members)
    for name in group.members:
        if name not in draft.events:
            problems.append((f"`{name}` is not a basic event", draft.hint(name, draft.events)))
        elif name in owners:
            problems.append((f"`{name}` is already in group `{owners[name]}`", "list it once"))
        elif draft.events[name].house is not None and name not in draft.overridden:
            problems.append((f"`{name}` is a house event", "members are basic events"))
        owners[name] = group.name
    wanted = {"beta": 1, "mgl": n - 1}.get(group.model, n)
    if n < 2:
        problems.append(("it has fewer than two members", ""))
    elif len(group.factors) != wanted:
        problems.append(
            (f"{n} members need {wanted} {group.model} factors, not {len(group.factors)}", "")
        )
    if problems or not draft.faulty.isdisjoint(group.members):
        return problems
    live = [event for name in group.members if (event := draft.events[name]).house is None]
    # Members may differ in their first test.
    laws = [event.law and with_values(event.law, first_test=0.0) for event in live]
    others = [e.name for e, law in zip(live, laws, strict=True) if not _same(law, laws[0])]
    changed = [event.name for event in live if event.name in draft.overridden]
    lacks_rate = group.split == "rate" and laws and laws[0] is not None and not has_rate(laws[0])
    if changed and (others or lacks_rate):
        if others:
            problem = f"the value set for {listed(changed)} leaves its members with unequal data"
        else:
            problem = "it splits a rate, and the value set for a member is a fixed probability"
        problems.append((problem, _how_to_set(draft, group)))
    elif others:
        advice = (
            "members need equal laws, best through one parameter, which `--set` can then change"
        )
        problems.append(
            (f"the failure data of {listed(others)} and `{live[0].name}` differ", advice)
        )
    elif lacks_rate:
        problems.append(("`split: rate` needs members that have a `rate`", "remove it"))
    return problems


def _how_to_set(draft: Draft, group: Group) -> str:
    laws = [draft.overridden.get(name, draft.events[name].law) for name in group.members]
    used = [{call.name for call in calls(law, {}) if call.name} for law in laws]
    if shared := sorted(set.intersection(*used)):
        first = f"set a parameter that the members share ({listed(shared, 'or')})"
    else:
        first = "give the members one parameter in the file, and set that"
    if group.split != "rate":
        first += ", or set them all to one value"
    return f"{first}; one member alone can be set to `true` or `false`"


def _same(a: Expression | None, b: Expression | None) -> bool:
    """Equal but for the rounding of units."""
    if isinstance(a, Call) and isinstance(b, Call):
        alike = (a.op, a.name, len(a.args)) == (b.op, b.name, len(b.args))
        return alike and all(map(_same, a.args, b.args))
    return (
        math.isclose(a, b, rel_tol=1e-14)
        if isinstance(a, float) and isinstance(b, float)
        else a == b
    )


def _shares(group: Group) -> dict[int, Expression]:
    """For each k, the share of a member's total that goes to one set of k members."""
    n, factors = len(group.members), group.factors
    if group.model == "beta":
        return {1: Call("sub", 1.0, factors[0]), n: factors[0]}
    weighted = Call("add", *[Call("mul", float(k), f) for k, f in enumerate(factors, 1)])
    shares: dict[int, Expression] = {}
    for k in range(1, n + 1):
        parts: list[Expression] = (
            [factors[k - 1]] if group.model != "mgl" else [1.0, *factors[: k - 1]]
        )
        if k > 1 and 0.0 in parts:
            continue
        if group.model == "mgl" and k < n:
            parts.append(Call("sub", 1.0, factors[k - 1]))
        elif group.model == "alpha":
            parts.append(Call("div", float(k), weighted))
        if sum(math.comb(n, j) for j in (*shares, k)) > MAX_EVENTS:
            raise LimitError(
                f"group `{group.name}` has {n} members, and an event for each set of them is more "
                f"than the limit of {MAX_EVENTS:,}",
                "use a beta factor, which takes any number, or split the group",
                group.location,
            )
        ways = 1 if group.model == "phi" else math.comb(n - 1, k - 1)
        shares[k] = Call("div", Call("mul", *parts), float(ways))
    return shares


def _law(
    group: Group, live: Sequence[Event], names: Collection[str], share: Expression
) -> Expression | None:
    """The law of the cause that fails just the members `names`."""
    if live[0].law is None:
        return None
    testers = [event for event in live if event.name in names] or live
    total = tested_with(live[0].law, [event.law or 0.0 for event in testers])
    detected_share = group.beta_detected
    if detected_share is not None and len(names) == 1:
        detected_share = Call("sub", 1.0, detected_share)
    return cause_law(group, total, share, detected_share)


def expanded(model: Model) -> Model:
    events, gates, stand_ins = dict(model.events), {}, {}

    def free(name: str) -> str:
        while name in events or name in gates or name in model.gates:
            name += "'"
        return name

    for group in model.groups.values():
        live = [events[name] for name in group.members if events[name].house is None]
        if not live:
            continue
        causes: dict[str, list[str]] = {name: [name] for name in group.members}
        for k, share in _shares(group).items():
            if k == 1:
                for member in live:
                    law = _law(group, live, [member.name], share)
                    events[member.name] = member._replace(law=law)
                continue
            for names in combinations(group.members, k):
                name = free(f"{group.name}[{'+'.join(names) if k <= 10 else f'all {k}'}]")
                who = (
                    f"{k} of {len(causes)}" if k < len(causes) else "both" if k == 2 else f"all {k}"
                )
                label = f"{group.label or 'Common cause'}, {who} fail"
                law = _law(group, live, names, share)
                events[name] = Event(name, law, label=label, location=group.location)
                for sharer in names:
                    causes[sharer].append(name)
        for member in live:
            name = stand_ins[member.name] = free(f"{member.name}*")
            label = f"{member.label or member.name}, from any cause"
            gates[name] = Gate(name, "or", tuple(causes[member.name]), label=label, inline=True)
    for name, gate in model.gates.items():
        gates[name] = gate._replace(inputs=tuple(stand_ins.get(i, i) for i in gate.inputs))
    trees = {name: tree.renamed(stand_ins) for name, tree in model.event_trees.items()}
    return model._replace(
        gates=ReadOnly(gates), events=ReadOnly(events), groups={}, written=model, event_trees=trees
    )
