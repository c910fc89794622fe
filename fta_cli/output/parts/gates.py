"""The kind of a gate, in words."""

from __future__ import annotations

from fta_cli.model.tree import Gate


def kind_of(gate: Gate) -> str:
    if gate.logic.needs == "k":
        return f"{gate.k} of {len(gate.inputs)}"
    return gate.kind.upper().replace("_", " ")
