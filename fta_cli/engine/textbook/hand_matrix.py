"""What MOCUS and MICSUP share: reducing rows to minimal sets, and the record of the working."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from fta_cli.engine.textbook.and_or import AndOrTree
from fta_cli.model.diagnostics import LimitError

MAX_ROWS = 100_000
MAX_WORK = 3_000_000  # entries handled in all
MAX_SHOWN = 5_000  # rows in all the steps
Row = tuple[int, ...]


class Rule(NamedTuple):
    gate: str
    kind: str  # "and" or "or", as in the fault tree
    inputs: list[str]


class Verdict(NamedTuple):
    row: list[str]
    reduced: list[str]  # each event once
    outcome: str  # minimal, duplicate, non-minimal or contradictory
    because: list[str]  # the set that it repeats or contains


class Step(NamedTuple):
    rule: Rule | None
    rows: list[list[str]]
    verdicts: list[Verdict]


class Working(NamedTuple):
    algorithm: str
    rewritten: list[Rule]
    steps: list[Step]


class HandMatrix:
    """Keeps the count of a hand method's work, and its steps if they are wanted."""

    def __init__(self, tree: AndOrTree, algorithm: str, show: bool) -> None:
        self.tree, self.show = tree, show
        rewritten = [self.rule(i) for i, node in tree.nodes.items() if show and node.rewritten]
        self.working = Working(algorithm, rewritten[::-1], [])
        self._work = self._shown = 0

    def rule(self, item: int) -> Rule:
        node = self.tree.nodes[item]
        kind = "and" if node.is_and != self.tree.path else "or"
        return Rule(node.name, kind, self.names(node.inputs))

    def names(self, row: Sequence[int]) -> list[str]:
        return [self.tree.name(item) for item in row]

    def spend(self, work: int, rows: int) -> None:
        self._work += work
        if rows > MAX_ROWS or self._work > MAX_WORK:
            limit = f"{MAX_ROWS:,} rows" if rows > MAX_ROWS else f"{MAX_WORK:,} entries"
            message = f"{self.working.algorithm.upper()} needs more than its limit of {limit}"
            raise LimitError(message, "`--algorithm bdd`, without `--steps`, will work")

    def record(
        self, item: int | None, rows: Sequence[Row], verdicts: Sequence[Verdict] = ()
    ) -> None:
        if not self.show:
            return
        self._shown += len(rows) + len(verdicts)
        if self._shown > MAX_SHOWN:
            message = f"the steps have more than the limit of {MAX_SHOWN:,} rows"
            raise LimitError(message, "choose a smaller `--top`; `--algorithm bdd` will work")
        rule = None if item is None else self.rule(item)
        self.working.steps.append(Step(rule, [self.names(row) for row in rows], [*verdicts]))

    def reduce(self, rows: Sequence[Row], item: int | None = None) -> list[Row]:
        """The minimal rows. The last reduction, with no `item`, also drops the negated events."""
        sets = []
        outcomes: dict[int, tuple[str, Row]] = {}
        for i, row in enumerate(rows):
            members = set(row)
            if any(literal ^ 1 in members for literal in members):
                outcomes[i] = ("contradictory", ())
            sets.append(
                tuple(sorted(m for m in members if item is not None or m & 1 == self.tree.path))
            )
        trie: dict[int, Any] = {}
        kept: dict[Row, None] = {}
        for i in sorted(set(range(len(rows))) - outcomes.keys(), key=lambda i: (len(sets[i]), i)):
            inner = sets[i] if sets[i] in kept else self._subset(trie, sets[i])
            if inner is not None:
                outcomes[i] = ("duplicate" if inner == sets[i] else "non-minimal", inner)
                continue
            kept[sets[i]] = None
            node = trie
            for member in sets[i]:
                node = node.setdefault(member, {})
            node[-1] = sets[i]
        verdicts = [
            Verdict(self.names(row), self.names(sets[i]), outcome, self.names(because))
            for i, row in enumerate(rows if self.show else ())
            for outcome, because in [outcomes.get(i, ("minimal", ()))]
        ]
        self.record(item, (), verdicts)
        return [row for i, row in enumerate(sets) if i not in outcomes]

    def _subset(self, trie: dict[int, Any], row: Row) -> Row | None:
        stack, visited = [trie], 0
        while stack and -1 not in stack[-1]:
            node = stack.pop()
            stack += [node[member] for member in row if member in node]
            visited += 1
        self.spend(visited, 0)
        return stack[-1][-1] if stack else None
