"""Fault tree logic, `.FTL`, as SAPHIRE and CAFTA write it: a block for each tree."""

from __future__ import annotations

from typing import NamedTuple

from fta_cli.formats.plant import lines_of_words, offer_tops, plant_of
from fta_cli.formats.saphire.words import CONSTANTS, gate_kind
from fta_cli.formats.source import Source
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.numbers import BadValue
from fta_cli.model.tree import Event, Gate

NEGATION = "/"


class _Row(NamedTuple):
    name: Reference
    type: Reference
    inputs: list[Reference]

    @property
    def logic(self) -> tuple[str, list[str]]:
        return self.type.name.upper(), sorted(name for name, _ in self.inputs)


class _Block(NamedTuple):
    tree: Reference | None
    rows: list[_Row]


def read_logic(source: Source, draft: Draft) -> None:
    plant, blocks = plant_of(draft), _blocks(source, draft)
    _separate_private_gates(blocks, draft)
    tops: list[Reference] = []
    without_logic: set[str] = set()
    for tree, rows in blocks:
        if tree and not any(row.inputs or row.name.name != tree.name for row in rows):
            without_logic.add(tree.name)
            tops.append(_add_tree_without_logic(tree, draft))
            continue
        for row in rows:
            _add_row(row, draft)
        tops += _tops(tree, rows, draft)
    plant.transfers -= without_logic
    offer_tops(draft, tops)


def _blocks(source: Source, draft: Draft) -> list[_Block]:
    blocks = [_Block(None, [])]
    for line, words in lines_of_words(source):
        first, rows = words[0], blocks[-1].rows
        if first.name.startswith("*"):
            continue
        if first.name.upper() == "^EOS" and len(words) == 1:
            blocks.append(_Block(None, []))
        elif words[-1].name.endswith("="):
            name = line.rstrip()[:-1].partition(",")[2].strip()
            blocks.append(_Block(Reference(name, first.location) if name else None, []))
        elif first.name.upper() == "CONT" and rows:
            rows[-1].inputs.extend(words[1:])
        elif len(words) == 1 or first.name.startswith(NEGATION):
            message = f"expected a gate's name, type and inputs, found `{line.strip()[:60]}`"
            draft.error("syntax", message, first.location, "start with `CONT` to continue a row")
        elif words[1].name.upper() == "CONT" and rows and rows[-1].name.name == first.name:
            rows[-1].inputs.extend(words[2:])
        else:
            rows.append(_Row(first, words[1], words[2:]))
    return blocks


def _separate_private_gates(blocks: list[_Block], draft: Draft) -> None:
    """Where a tree gives an earlier gate's name to other logic, call its own gates `TREE.GATE`."""
    trees = {block.tree.name for block in blocks if block.tree}
    earlier: dict[str, _Row] = {}
    private: set[str] = set()
    for tree, rows in blocks:
        own = {row.name.name: row for row in rows if row.inputs and row.name.name not in trees}
        repeated = own.keys() & earlier.keys()
        if tree and any(own[name].logic != earlier[name].logic for name in repeated):
            private |= repeated
            names = {name: f"{tree.name}.{name}" for name in repeated}
            rows[:] = [_renamed(row, names) for row in rows]
        earlier.update({name: row for name, row in own.items() if name not in earlier})
    for _, rows in blocks:
        defined = {row.name.name for row in rows if row.inputs}
        for word, where in (reference for row in rows for reference in row.inputs):
            name = word.removeprefix(NEGATION)
            if name in private and name not in defined:
                message = f"`{name}` could be the gate of more than one tree"
                draft.error("conflict", message, where, "rename one of them")


def _renamed(row: _Row, names: dict[str, str]) -> _Row:
    def rename(reference: Reference) -> Reference:
        name = reference.name.removeprefix(NEGATION)
        sign = reference.name.removesuffix(name)
        return Reference(sign + names.get(name, name), reference.location)

    return _Row(rename(row.name), row.type, [rename(reference) for reference in row.inputs])


def _add_row(row: _Row, draft: Draft) -> None:
    plant, (name, where) = plant_of(draft), row.name
    try:
        if row.type.name.upper() != "TRAN":
            kind, k = gate_kind(row.type.name, len(row.inputs))
        elif row.inputs:
            raise BadValue("a transfer takes no inputs")
    except BadValue as bad:
        draft.error("bad-value", bad.message, row.type.location, bad.advice)
        draft.broken.add(name)
        return
    if not row.inputs:  # unless another tree defines it, it is an error for the tops above it
        plant.transfers.add(name)
        return
    plant.add_gate(draft, Gate(name, kind, (), k, location=where), row.inputs, NEGATION)
    for word, place in row.inputs:
        if (constant := word.removeprefix(NEGATION)) in CONSTANTS:
            draft.add_event(Event(constant, house=CONSTANTS[constant], location=place))


def _tops(tree: Reference | None, rows: list[_Row], draft: Draft) -> list[Reference]:
    """The gate with the tree's name, or else the gates that feed no other in the block."""
    gates = [row.name for row in rows if row.inputs]
    if tree and any(gate.name == tree.name for gate in gates):
        return [tree]
    used = {word.removeprefix(NEGATION) for row in rows for word, _ in row.inputs}
    roots = [gate for gate in gates if gate.name not in used]
    if tree and len(roots) == 1 and tree.name not in used:
        draft.add_gate(Gate(tree.name, "or", (), location=tree.location), roots)
        return [tree]
    return roots


def _add_tree_without_logic(tree: Reference, draft: Draft) -> Reference:
    """Such a tree is the event of its name, so the gate over it needs another."""
    top = Reference(f"{tree.name}_top", tree.location)
    gate = Gate(top.name, "or", (), location=top.location)
    plant_of(draft).add_gate(draft, gate, [tree], NEGATION)
    draft.aliases[tree.name] = top.name
    message = "a tree with no logic is taken as the event of its name"
    draft.event_notes.append((tree.name, "tree-as-event", message))
    return top
