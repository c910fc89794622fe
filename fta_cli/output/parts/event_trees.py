"""The words and numbers that every picture of an event tree shares."""

from __future__ import annotations

import math

from fta_cli.engine.event_tree_pictures import Picture
from fta_cli.engine.event_trees.layout import BOTH, EITHER, Branch, Column, Row
from fta_cli.model.outcomes import overlap
from fta_cli.model.units import YEAR
from fta_cli.output.parts.standing import sign
from fta_cli.output.text import hours, number, one_line, probability, rounded_outward, what_if


def title_of(picture: Picture) -> str:
    tree, model = picture.tree, picture.model
    label = one_line(tree.label or (model.name if len(model.event_trees) == 1 else ""))
    return f"Event tree {tree.name}" + (f": {label}" if label not in ("", tree.name) else "")


def names_of(column: Column) -> str:
    """The barrier of a column, or its variants with the numbers that their branches have."""
    if len(column.barriers) == 1:
        return column.barriers[0]
    return ", ".join(f"{name} ({i})" for i, name in enumerate(column.barriers, 1))


def variant_of(picture: Picture, branch: Branch) -> str:
    """The number of the branch's barrier in a column that has several."""
    if not (branch.step and branch.step.barrier):
        return ""
    barriers = picture.layout.columns[branch.column].barriers
    return str(barriers.index(branch.step.barrier) + 1) if len(barriers) > 1 else ""


def word_of(picture: Picture, branch: Branch) -> str:
    variant = variant_of(picture, branch)
    return (branch.step.state if branch.step else "") + (f" ({variant})" if variant else "")


def name_of(row: Row) -> str:
    name, paths = row.sequence.name, len(row.sequence.paths)
    return name if paths == 1 else f"{name} (path {row.number} of {paths})"


def value_head(picture: Picture) -> str:
    if picture.total is None:
        return ""
    return "Frequency (/y)" if picture.has_frequencies else "Probability"


def value_of(picture: Picture, row: Row, figures: int = 6, unit: str = "") -> str:
    """A sequence with several paths has its value once, beside the first."""
    result = picture.result
    if result is None:
        return ""
    if row.number > 1:
        return "see path 1"
    values = picture.values[row.sequence.name]
    value = values.probability if values.frequency is None else values.frequency * YEAR
    if value is None:
        return "-"
    if result.bound:
        value = rounded_outward(value, figures, up=result.bound == "upper")
    text = number(value, figures)
    if picture.has_frequencies:
        text += unit
    elif value >= 0.999:
        text = probability(value)
    return sign(result) + text + (" in all" if len(row.sequence.paths) > 1 else "")


def initiator_value(picture: Picture, figures: int = 6) -> str:
    total, result = picture.total, picture.result
    if total is None or result is None or total.initiator_frequency is None:
        return ""
    # A cutoff leaves an initiator exact, but a priority AND under it does not.
    gates = picture.model.gates_under(picture.tree.initiator)
    lead = "≈ " if not result.exact and any(gate.kind == "priority_and" for gate in gates) else ""
    return f"{lead}{number(total.initiator_frequency * YEAR, figures)}/y"


def captions(picture: Picture) -> list[str]:
    layout, tree = picture.layout, picture.tree
    notes = [*_of_numbers(picture), *filter(None, [what_if(picture.model.settings)])]
    if any(branch.missing_side for branch in layout.branches):
        notes.append("Where a fork has one side only, no listed sequence takes the other.")
    if layout.has(EITHER):
        notes.append(
            "A path marked either does not ask that barrier, though others at its fork do."
        )
    if layout.has(BOTH):
        notes.append("A path marked both needs a barrier to work and to fail, so it never occurs.")
    if len(set(layout.columns)) < len(layout.columns):
        notes.append("A barrier has several columns where branches ask it in different orders.")
    if any(len(column.barriers) > 1 for column in layout.columns):
        notes.append("In a column with several barriers, a branch has the number of its own.")
    if picture.result and any(row.number > 1 for row in layout.rows):
        notes.append("A sequence with several paths has one value, for them all.")
    if pair := overlap(tree):
        notes.append(
            f"Sequences overlap, such as {' and '.join(pair)}, so their values do not add up."
        )
    return notes


def _of_numbers(picture: Picture) -> list[str]:
    result = picture.result
    if not picture.tree.sequences:
        return ["It has no sequences."]
    if result is None:
        return [f"There are no numbers: {picture.lacks}."]
    notes, when = [], ""
    if result.time is not None:
        when = f", as means over {hours(result.time)}"
        when = ", in the steady state" if result.time == math.inf else when
    if not picture.has_frequencies:
        notes.append("The initiator has no frequency, so these are probabilities given it.")
    if result.exact:
        return [*notes, f"Values are exact{when}, with successes and shared events counted."]
    codes, reasons = {warning.code for warning in result.warnings}, []
    if "truncated" in codes:
        reasons.append("only some cut sets are used")
    if picture.by_cut_sets:
        reasons.append("cut sets have no success terms")
    if "priority-and" in codes:
        reasons.append("a priority AND is analysed as AND")
    what = f"{result.bound} bounds" if result.bound else "approximate"
    why = f": {', and '.join(reasons)}" if reasons else ""
    return [*notes, f"Values are {what}{when}{why}."]
