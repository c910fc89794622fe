"""The working of MOCUS and MICSUP, as a textbook sets it out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fta_cli.engine.textbook.hand_matrix import Rule, Verdict, Working
from fta_cli.output.text import braces
from fta_cli.output.view import Block, Table, Text


def show_hand_steps(working: Working, path: bool) -> Iterator[Block]:
    columns, rows = ("OR", "AND") if path else ("AND", "OR")
    what = "path" if path else "cut"
    if working.algorithm == "mocus":
        yield Text(f"MOCUS, from the top down, for {what} sets", "title")
        yield Text(f"An {columns} gate adds columns, and an {rows} gate adds rows.")
    else:
        yield Text(f"MICSUP, from the bottom up, for {what} sets", "title")
        yield Text(
            f"An {columns} gate joins one set of each input; an {rows} gate pools their sets."
        )
    if working.rewritten:
        yield Text("First, in AND and OR alone", "heading")
        yield from (Text(f"  {_rule(rule)}", "formula") for rule in working.rewritten)
    for number, (rule, matrix, verdicts) in enumerate(working.steps):
        if working.algorithm == "micsup" and rule:
            yield Text(f"Step {number + 1}: {_rule(rule)}", "heading")
        elif rule:
            effect = "columns" if rule.kind.upper() == columns else "rows"
            yield Text(f"Step {number}: {_rule(rule)}, which adds {effect}", "heading")
        else:
            yield Text("Start with the top event" if matrix else "Reduce the rows", "heading")
        yield from _matrix(matrix)
        if verdicts:
            yield Table([">Row", "Entries", "As a set", "Verdict"], list(_verdicts(verdicts)))
        elif not matrix:
            yield Text("  No row is left.", "code")


def _rule(rule: Rule) -> str:
    if not rule.inputs:
        return f"{rule.gate} = {'true' if rule.kind == 'and' else 'false'}"
    return f"{rule.gate} = " + f" {rule.kind.upper()} ".join(rule.inputs)


def _matrix(rows: Sequence[Sequence[str]]) -> Iterator[Block]:
    count = max(map(len, rows), default=0)
    widths = [max(len(row[i]) for row in rows if i < len(row)) for i in range(count)]
    for row in rows:
        yield Text("  │ " + "  ".join(map(str.ljust, row, widths)).rstrip(), "code")


def _verdicts(verdicts: Sequence[Verdict]) -> Iterator[list[str]]:
    for number, (row, reduced, outcome, because) in enumerate(verdicts, 1):
        words = {
            "minimal": "kept",
            "duplicate": "dropped: a duplicate",
            "non-minimal": f"dropped: not minimal, contains {braces(because)}",
            "contradictory": "dropped: has an event and its negation",
        }
        as_set = "" if outcome == "contradictory" else braces(reduced)
        yield [str(number), "  ".join(row), as_set, words[outcome]]
