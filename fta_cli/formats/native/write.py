"""A model as YAML or JSON."""

from __future__ import annotations

import json
import math
from collections import Counter
from typing import Any

from fta_cli.formats.losses import Losses
from fta_cli.formats.native.read import VERSION
from fta_cli.formats.native.write_values import Values
from fta_cli.formats.source import MAX_NESTING, room_to_nest
from fta_cli.model.diagnostics import Diagnostic, LimitError
from fta_cli.model.event_tree import AccidentSequence, EventTree
from fta_cli.model.laws import is_enabler, without_enabler
from fta_cli.model.numbers import NearOne
from fta_cli.model.tree import Check, Event, Gate, Group, Model, Part

MAX_IN_PLACE = 4  # levels of unnamed gates; deeper ones are easier to read under a name


def write_native(model: Model, target: str) -> tuple[str, list[Diagnostic]]:
    losses = Losses("A model file")
    houses = {name for name, event in model.events.items() if event.house is not None}
    fixed = [name for name, group in model.groups.items() if houses.intersection(group.members)]
    model = losses.expanding(model, "a constant member of", fixed)
    values = Values(model)
    with room_to_nest():
        document = _document(model, values)
        return (_as_json if target == "json" else _as_yaml)(
            document
        ), losses.warnings + values.warnings


def _as_json(document: dict[str, Any]) -> str:
    def exact(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: exact(item) for key, item in value.items()}
        if isinstance(value, list):
            return [exact(item) for item in value]
        return repr(value) if isinstance(value, NearOne) else value

    return json.dumps(exact(document), indent=2) + "\n"


def _as_yaml(document: dict[str, Any]) -> str:
    import yaml

    class Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
        def ignore_aliases(self, data: Any) -> bool:
            return True

    Dumper.add_representer(
        NearOne, lambda d, p: d.represent_scalar("tag:yaml.org,2002:float", p.text)
    )
    node = Dumper(None, default_flow_style=None, sort_keys=False).represent_data(document)
    for _, section in node.value:
        if isinstance(section, yaml.MappingNode):
            section.flow_style = False  # one definition a line, for the sake of diffs
    text: str = yaml.serialize(node, Dumper=Dumper, allow_unicode=True, width=100)
    return text


def _document(model: Model, values: Values) -> dict[str, Any]:
    document = {"version": VERSION, **({"name": model.name} if model.name else {}), **_free(model)}
    if model.mission is not None:
        endless = model.mission == math.inf  # JSON has no such number
        document["mission_time"] = "inf" if endless else values.number(model.mission)
    if model.measure:
        document["measure"] = model.measure
    if parameters := values.named():
        document["parameters"] = parameters
    if trees := model.event_trees:
        document["event_trees"] = {name: _event_tree(tree) for name, tree in trees.items()}
    if model.diagram:
        document["diagram"] = _part(model.diagram, 0)
    else:
        if not (model.tops or model.top_implied):
            document["top"] = model.top
        document["gates"] = _gates(model)
    if model.events:
        document["events"] = {name: _event(event, values) for name, event in model.events.items()}
    if model.groups:
        document["common_cause"] = {name: _group(g, values) for name, g in model.groups.items()}
    if model.checks:
        document["checks"] = [_check(check, values) for check in model.checks]
    return document


def _check(check: Check, values: Values) -> dict[str, Any]:
    data = {**_free(check), **({"gate": check.gate} if check.gate else {})}
    write = values.frequency if check.kind == "max_frequency" else values.number
    data[check.kind] = write(check.limit)
    return {**data, "allow": {w.name: w.reason for w in check.waivers}} if check.waivers else data


def _group(group: Group, values: Values) -> dict[str, Any]:
    factors = [values.number(factor) for factor in group.factors]
    data = {**_free(group), "members": list(group.members)}
    data[group.model] = factors[0] if group.model == "beta" else factors
    if group.beta_detected is not None:
        data["beta_detected"] = values.number(group.beta_detected)
    return {**data, "split": "rate"} if group.split == "rate" else data


def _event_tree(tree: EventTree) -> dict[str, Any]:
    sequences = {sequence.name: _sequence(sequence) for sequence in tree.sequences}
    data = {"initiator": tree.initiator, "barriers": list(tree.barriers), "sequences": sequences}
    return {**_free(tree), **data}


def _sequence(sequence: AccidentSequence) -> dict[str, Any]:
    paths = [
        {word: list(names) for word, names in path._asdict().items() if names}
        for path in sequence.paths
    ]
    data = {**_free(sequence), **(paths[0] if len(paths) == 1 else {"paths": paths})}
    return {**data, "end": sequence.end} if sequence.end else data


def _free(
    thing: Model | Gate | Event | Part | Group | Check | EventTree | AccidentSequence,
) -> dict[str, Any]:
    return {**({"label": thing.label} if thing.label else {}), **thing.notes}


def _gates(model: Model) -> dict[str, Any]:
    uses = Counter(name for gate in model.gates.values() for name in gate.inputs)
    uses.update(check.gate for check in model.checks if check.gate)
    for tree in model.event_trees.values():  # which can only name their gates
        uses.update(tree.names * 2)
    in_place: dict[str, tuple[dict[str, Any], int]] = {}  # with its height
    named = {}
    for name, gate in model.gates.items():
        if name in model.sequence_gates:
            continue
        inputs = [in_place.get(other, (other, 0)) for other in gate.inputs]
        listing, height = [item for item, _ in inputs], 1 + max(h for _, h in inputs)
        is_vote = gate.logic.needs == "k"
        body = {gate.kind: gate.k, "of": listing} if is_vote else {gate.kind: listing}
        # Unnamed gates that are alike read back as one, which a vote would then have twice.
        twins = gate.logic.counts_inputs and len(set(map(str, listing))) < len(listing)
        for i, other in enumerate(gate.inputs if twins else ()):
            if other in in_place:
                named[other], listing[i] = in_place[other][0], other
        if gate.inline and uses[name] == 1 and height <= MAX_IN_PLACE and name != model.top:
            in_place[name] = ({**_free(gate), **body}, height)
        else:
            named[name] = {**_free(gate), **body}
    return {gate.name: named[gate.name] for gate in model.all_gates() if gate.name in named}


def _event(event: Event, values: Values) -> Any:
    data = _free(event)
    if event.kind != "basic":
        data["kind"] = event.kind
    if event.house is not None:
        data["house"] = event.house
    elif event.law is not None:
        data.update(values.law(without_enabler(event.law)))
    if event.enabler or is_enabler(event.law, values.parameters):
        data["enabler"] = True
    return data["probability"] if list(data) == ["probability"] else data


def _part(part: Part, depth: int) -> Any:
    if part.kind == "block":
        return part.name
    if depth > MAX_NESTING - 10:
        raise LimitError(f"the diagram would nest deeper than the limit of {MAX_NESTING:,} levels")
    data = {**({"name": part.name} if part.name else {}), **_free(part)}
    parts = [_part(inner, depth + 2) for inner in part.parts]
    if part.kind == "need":
        return {**data, "need": part.k, "of": parts}
    if part.kind != "network":
        return {**data, part.kind: parts}
    links = [
        {"block": _part(block, depth + 4)}
        | ({"from": start, "to": end} if one_way else {"between": [start, end]})
        for block, start, end, one_way in part.links
    ]
    return {**data, "network": {"from": part.ends[0], "to": part.ends[1], "links": links}}
