"""A tree rewritten in AND and OR alone, with negation pushed down to the events."""

from __future__ import annotations

import math
from itertools import combinations
from typing import NamedTuple

from fta_cli.model.diagnostics import LimitError
from fta_cli.model.tree import Gate, Model

MAX_COMBINATIONS = 35  # a larger vote is split on one input at a time
MAX_NODES = 100_000


class Node(NamedTuple):
    """An AND gate (it adds columns) if `is_and`, or else an OR gate (it adds rows)."""

    name: str
    is_and: bool
    inputs: tuple[int, ...]
    rewritten: bool


class AndOrTree:
    """The AND-OR tree of the top event or, for path sets, of its absence.

    Items below `literals` are literals: 2i for event i having occurred, 2i + 1 for its absence.
    The others are keys of `nodes`, which has each after its inputs.
    """

    def __init__(self, model: Model, path: bool) -> None:
        self.path, self.events = path, model.events_under()
        self.literals = 2 * len(self.events)
        self.nodes: dict[int, Node] = {}
        self._item = {(n, bool(s)): 2 * i + s for i, n in enumerate(self.events) for s in (0, 1)}
        gates = model.gates_under()
        needed = {(model.top, path)}
        for gate in reversed(gates):
            for absent in (False, True):
                if (gate.name, absent) in needed:
                    polarities = (
                        (False, True)
                        if gate.logic.needs == "odd"
                        else [absent ^ gate.logic.negates]
                    )
                    needed.update((name, negated) for name in gate.inputs for negated in polarities)
        for name, absent in sorted(needed):
            if name in model.events and (house := model.events[name].house) is not None:
                self._item[name, absent] = self._add(
                    self._signed(name, absent), house != absent, []
                )
        for gate in gates:
            for absent in (False, True):
                if (gate.name, absent) in needed:
                    self._item[gate.name, absent] = self._gate(gate, absent)
        self.top = self._item[model.top, path]

    def name(self, item: int) -> str:
        if item >= self.literals:
            return self.nodes[item].name
        return self._signed(self.events[item >> 1], bool(item & 1))

    def _signed(self, name: str, absent: bool) -> str:
        return name if absent == self.path else f"¬{name}"

    def _add(self, name: str, is_and: bool, inputs: list[int], rewritten: bool = True) -> int:
        if len(self.nodes) == MAX_NODES:
            message = f"in AND and OR the tree has more than the limit of {MAX_NODES:,} gates"
            raise LimitError(message, "`--algorithm bdd` will work")
        item = self.literals + len(self.nodes)
        self.nodes[item] = Node(name, is_and, tuple(inputs), rewritten)
        return item

    def _gate(self, gate: Gate, absent: bool) -> int:
        name, n = self._signed(gate.name, absent), len(gate.inputs)
        if gate.logic.needs == "odd":
            return self._parity(name, gate, absent)
        negated = absent ^ gate.logic.negates
        inputs = [self._item[other, negated] for other in gate.inputs]
        k = n - gate.threshold + 1 if negated else gate.threshold
        if k in (1, n):
            plain = gate.kind in ("and", "or") and absent == self.path
            # With one input AND and OR agree, so the choice only sets the word in the steps.
            is_and = k == n if n > 1 else (gate.kind != "or") != negated
            return self._add(name, is_and, inputs, not plain)
        if math.comb(n, k) <= MAX_COMBINATIONS:
            chosen = enumerate(combinations(inputs, k), 1)
            return self._add(name, False, [self._add(f"{name}.{i}", True, [*c]) for i, c in chosen])
        counts: dict[int, int] = {}  # "j of the inputs so far"
        for seen, item in enumerate(inputs, 1):
            for j in range(min(k, seen), max(0, k - (n - seen) - 1), -1):
                label = name if seen == n else f"{name}.{j}of{seen}"
                last = self._add(f"{label}a", True, [counts[j - 1], item]) if j > 1 else item
                counts[j] = self._add(label, False, [counts[j], last]) if j < seen else last
        return counts[k]

    def _parity(self, name: str, gate: Gate, absent: bool) -> int:
        first, *others = ([self._item[n, False], self._item[n, True]] for n in gate.inputs)
        so_far = first  # an odd number of the inputs so far, and an even one
        for seen, (yes, no) in enumerate(others, 2):
            last, fresh = seen == len(gate.inputs), [0, 0]
            for even in [absent] if last else (False, True):
                label = name if last else f"{name}.{'even' if even else 'odd'}{seen}"
                same = self._add(f"{label}.1", True, [so_far[even], no])
                other = self._add(f"{label}.2", True, [so_far[not even], yes])
                fresh[even] = self._add(label, False, [same, other])
            so_far = fresh
        return so_far[absent]
