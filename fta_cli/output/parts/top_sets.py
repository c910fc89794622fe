"""A few cut sets, as the evidence for a verdict."""

from __future__ import annotations

from typing import Any

from fta_cli.engine.sets.minimal_sets import MinimalSet
from fta_cli.engine.sets.top_sets import TopSets
from fta_cli.model.tree import Model
from fta_cli.output.text import named, probability
from fta_cli.output.view import Table
from fta_cli.output.views.cut_sets import SINGLE_POINT, is_single_point, set_data


def members(model: Model, found: MinimalSet) -> str:
    return ", ".join(named(model, name) for name in found.events) or "(the empty set)"


def top_sets_table(model: Model, top_sets: TopSets) -> Table:
    numbers = any(found.probability is not None for found in top_sets.sets)
    rows = [
        [
            members(model, found),
            f"{SINGLE_POINT} " * is_single_point(model, found) + str(found.order),
            *[probability(found.probability)] * numbers,
        ]
        for found in top_sets.sets
    ]
    return Table(["Cut set", ">Order", *[">Probability"] * numbers], rows)


def top_sets_data(top_sets: TopSets) -> dict[str, Any]:
    sets = [set_data(found) for found in top_sets.sets]
    return {"count": top_sets.count, "complete": top_sets.complete, "sets": sets}
