"""Puts each gate together from the rows that speak of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import cast

from fta_cli.formats.table.event_rows import Node
from fta_cli.formats.table.header import Row
from fta_cli.formats.table.node_types import TYPE_ADVICE, UNTYPED, node_type
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.numbers import parse_count
from fta_cli.model.tree import NOTHING, Gate


class Gates:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.rows: dict[str, list[Node]] = {}
        self.children: dict[str, list[Reference]] = {}  # by the `parent` column
        self.parents: dict[str, Reference] = {}  # where each is first named as one
        self.tops: dict[str, Reference] = {}  # rows of the type `top`
        self.used: set[str] = set()

    def add(self, node: Node, k_cells: Row, n_cells: Row) -> None:
        if node.type.kind == "atleast":
            node = self._with_counts(node, k_cells, n_cells)
        elif k_cells and node.type.role == "gate":
            node = node._replace(value=k_cells)
        self.rows.setdefault(node.name.text, []).append(node)

    def _with_counts(self, node: Node, k_cells: Row, n_cells: Row) -> Node:
        ks, ns = {node.type.k}, {node.type.n}
        for cell in k_cells:
            vote = node_type(cell.text)
            if vote and vote.k is not None:
                ks.add(vote.k)
                ns.add(vote.n)
            else:
                ks.add(self.draft.parse(parse_count, cell.text, cell.location))
        ns.update(self.draft.parse(parse_count, cell.text, cell.location) for cell in n_cells)
        k, n = [x for x in ks if x is not None], [x for x in ns if x is not None]
        if len(k) > 1 or len(n) > 1:
            self._refuse(node, "conflict", "has two different votes", "make its cells agree")
        return node._replace(
            type=node.type._replace(k=min(k, default=None), n=min(n, default=None))
        )

    def extend(self, name: str, inputs: Sequence[Reference]) -> None:
        """More inputs, from a row with no name below the gate's own."""
        cast("list[Reference]", self.rows[name][-1].inputs).extend(inputs)

    def adopt(self, parent: Reference, child: Reference) -> None:
        self.parents.setdefault(parent.name, parent)
        self.children.setdefault(parent.name, []).append(child)

    def finish(self) -> None:
        draft = self.draft
        for name, parent in self.parents.items():
            if name not in self.rows and name not in draft.broken:
                message = f"the parent `{name}` has no row with a type of gate"
                advice = draft.hint(name, self.rows) or TYPE_ADVICE
                draft.error("unknown-name", message, parent.location, advice)
                draft.broken.add(name)
        for rows in self.rows.values():
            self._define(rows)
        tops = [top for name, top in self.tops.items() if name not in self.used]
        if len(tops) == 1 and draft.top is None:
            draft.top = tops[0]
        elif len(tops) > 1:
            draft.offered_tops += [top.name for top in tops]

    def _define(self, rows: list[Node]) -> None:
        typed = [row for row in rows if row.type.role == "gate"]
        node = (typed or rows)[0]
        inputs = self._inputs(rows)
        self.used.update(reference.name for reference in inputs)
        for other in typed:
            if other.type != node.type:
                advice = f"the first is at {node.name.location}; make them agree or rename one"
                self._refuse(other, "conflict", "is defined again with another type", advice)
                return
        if typed and rows[0].type == UNTYPED:
            self._refuse(rows[0], "missing-key", "has no type in its first row", TYPE_ADVICE)
        elif not typed and not inputs and node.type.kind == "transfer":
            return  # it only points to a gate that is defined elsewhere
        elif not typed and (len(inputs) != 1 or node.type == UNTYPED):
            self._refuse(node, "missing-key", "has no type of gate", TYPE_ADVICE)
        elif self._is_sound(node, len(inputs)):
            texts = {key: cell.text for row in reversed(rows) for key, cell in row.texts.items()}
            label, kind = texts.pop("label", ""), node.type.kind if typed else "or"
            name, where, k = node.name.text, node.name.location, node.type.k or 0
            self.draft.add_gate(
                Gate(name, kind, (), k, label, texts or NOTHING, False, where), inputs
            )

    def _inputs(self, rows: list[Node]) -> list[Reference]:
        name = rows[0].name.text
        listing = [row for row in rows if row.inputs]
        children = list({child.name: child for child in self.children.get(name, ())}.values())
        if not listing:
            # A gate that has a row under each of its parents may have its children listed again.
            return children if len(rows) > 1 else self.children.get(name, [])
        if all(len(row.inputs) == 1 for row in listing):  # a row for each input
            inputs = [row.inputs[0] for row in listing]
        else:
            inputs = list(listing[0].inputs)
            for row in listing[1:]:
                if sorted(r.name for r in row.inputs) != sorted(r.name for r in inputs):
                    advice = f"the first is at {rows[0].name.location}; keep one"
                    self._refuse(row, "conflict", "is defined again with different inputs", advice)
        listed = {reference.name for reference in inputs}
        for child in (child for child in children if child.name not in listed):
            message = f"`{child.name}` has the parent `{name}`, but is not among its inputs"
            self.draft.error("conflict", message, child.location, "make the two columns agree")
        return inputs

    def _is_sound(self, node: Node, count: int) -> bool:
        _, kind, k, n = node.type
        name, where = node.name.text, node.name.location
        words = " ".join(cell.text for cell in node.row).casefold()
        if kind == "atleast" and k is None:
            self._refuse(
                node, "missing-key", "is a vote with no k", "write `2/3`, or add a `k` column"
            )
            return False
        if n is not None and n != count:
            self._refuse(node, "input-count", f"is a vote among {n} inputs, but has {count}", "")
            return False
        for cell in node.value:
            if cell.text not in ("0", {"or": "1", "and": str(count)}.get(kind)):
                problem = f"is `{kind}`, but has a k of {cell.text[:20]}"
                self._refuse(node, "conflict", problem, "for a vote, give it the type `vote`")
                return False
        if k is not None and 2 * k != count + 1 and re.search(r"[0-9km] ?oo ?[0-9n]", words):
            message = f"gate `{name}` is read as occurring when {k} of its {count} inputs fail"
            advice = f"if {k} must work, write `{count - k + 1}/{count}`; if not, `{k}/{count}`"
            self.draft.warn("vote", message, where, advice)
        if kind == "xor" and count > 2 and "odd" not in words:
            message = f"gate `{name}` is read as an odd number of its inputs, not as exactly one"
            self.draft.warn("xor", message, where, "if that is meant, write `xor (odd)`")
        return True

    def _refuse(self, node: Node, code: str, problem: str, advice: str) -> None:
        self.draft.error(code, f"`{node.name.text}` {problem}", node.name.location, advice)
        self.draft.broken.add(node.name.text)
