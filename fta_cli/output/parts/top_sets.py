"""A few cut sets, as the evidence for a verdict."""

from __future__ import annotations

from typing import Any

from fta_cli.engine.measures.measure import INSTANT
from fta_cli.engine.sets.minimal_sets import MinimalSet
from fta_cli.engine.sets.top_sets import TopSets
from fta_cli.model.tree import Model
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.minimal_sets import SINGLE_POINT, is_single_point, set_data
from fta_cli.output.text import named
from fta_cli.output.view import Table


def members(model: Model, cut_set: MinimalSet) -> str:
    return ", ".join(named(model, name) for name in cut_set.events) or "(the empty set)"


def top_sets_table(model: Model, top_sets: TopSets) -> Table:
    wording = Wording(model, top_sets.measure)
    numbers = any(cut_set.probability is not None for cut_set in top_sets.sets)
    rows = [
        [
            members(model, cut_set),
            f"{SINGLE_POINT} {cut_set.order}"
            if is_single_point(model, cut_set)
            else str(cut_set.order),
            *([wording.cell(cut_set.value)] if numbers else []),
        ]
        for cut_set in top_sets.sets
    ]
    return Table(["Cut set", ">Order", *([f">{wording.column}"] if numbers else [])], rows)


def top_sets_data(top_sets: TopSets) -> dict[str, Any]:
    sets = [set_data(cut_set, valued=top_sets.measure != INSTANT) for cut_set in top_sets.sets]
    return {"count": top_sets.count, "complete": top_sets.complete, "sets": sets}
