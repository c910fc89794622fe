"""MICSUP: from the bottom up, the minimal sets of each gate from those of its inputs."""

from __future__ import annotations

from fta_cli.engine.textbook.hand_matrix import HandMatrix, Row


def micsup(matrix: HandMatrix) -> list[Row]:
    tree = matrix.tree
    sets: dict[int, list[Row]] = {literal: [(literal,)] for literal in range(tree.literals)}
    for item, node in tree.nodes.items():
        rows: list[Row] = [()] if node.is_and else []
        for below in (sets[other] for other in node.inputs):
            if not node.is_and:
                matrix.spend(len(below), len(rows) + len(below))
                rows += below
                continue
            if not matrix.show and len(rows) > 1 and len(below) > 1:
                rows = matrix.reduce(rows, item)
            work = len(below) * sum(map(len, rows)) + len(rows) * sum(map(len, below))
            matrix.spend(work, len(rows) * len(below))
            rows = [row + other for row in rows for other in below]
        sets[item] = matrix.reduce(rows, item)
    negated = any(literal & 1 != tree.path for row in sets[tree.top] for literal in row)
    return matrix.reduce(sets[tree.top]) if negated else sets[tree.top]
