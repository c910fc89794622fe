"""MOCUS (Fussell and Vesely, 1972): from the top down, replace each gate by its inputs."""

from __future__ import annotations

from fta_cli.engine.textbook.hand_matrix import HandMatrix, Row


def mocus(matrix: HandMatrix) -> list[Row]:
    tree = matrix.tree

    def replaced(row: Row, gate: int) -> list[Row]:
        node, at = tree.nodes[gate], row.index(gate)
        rest = tuple([item for item in row[at + 1 :] if item != gate])
        fillings = [node.inputs] if node.every else [(item,) for item in node.inputs]
        matrix.spend(len(fillings) * (len(row) + 1) + len(node.inputs), len(done) + len(waiting))
        return [row[:at] + filling + rest for filling in fillings]

    def gates(row: Row) -> list[tuple[int, int]]:
        return [(column, item) for column, item in enumerate(row) if item >= tree.literals]

    done: list[Row] = []
    waiting: list[Row] = [(tree.top,)]
    matrix.record(None, waiting)
    # On paper: the leftmost gate, in every row at once.
    while matrix.show and (found := [place for row in waiting for place in gates(row)]):
        _, gate = min(found, key=lambda place: place[0])
        waiting = [
            new for row in waiting for new in (replaced(row, gate) if gate in row else [row])
        ]
        matrix.record(gate, waiting)
    # With no steps to show, row by row, which spares the passes over finished rows.
    waiting.reverse()
    while waiting:
        row = waiting.pop()
        if found := gates(row):
            waiting += reversed(replaced(row, found[0][1]))
        else:
            done.append(row)
    return matrix.reduce(done)
