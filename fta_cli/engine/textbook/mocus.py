"""MOCUS (Fussell and Vesely, 1972): from the top down, replace each gate by its inputs."""

from __future__ import annotations

from fta_cli.engine.textbook.hand_matrix import HandMatrix, Row


def mocus(matrix: HandMatrix) -> list[Row]:
    tree = matrix.tree

    def replaced(row: Row, gate: int) -> list[Row]:
        node, at = tree.nodes[gate], row.index(gate)
        rest = tuple([item for item in row[at + 1 :] if item != gate])
        replacements = [node.inputs] if node.is_and else [(item,) for item in node.inputs]
        matrix.spend(
            len(replacements) * (len(row) + 1) + len(node.inputs), len(done) + len(waiting)
        )
        return [row[:at] + replacement + rest for replacement in replacements]

    def gates(row: Row) -> list[tuple[int, int]]:
        return [(column, item) for column, item in enumerate(row) if item >= tree.literals]

    done: list[Row] = []
    waiting: list[Row] = [(tree.top,)]
    matrix.record(None, waiting)
    # To show the steps, do as on paper: replace the leftmost gate in every row at once.
    while matrix.show and (places := [place for row in waiting for place in gates(row)]):
        _, gate = min(places, key=lambda place: place[0])
        waiting = [
            new for row in waiting for new in (replaced(row, gate) if gate in row else [row])
        ]
        matrix.record(gate, waiting)
    # Otherwise go row by row, which avoids passing over finished rows again.
    waiting.reverse()
    while waiting:
        row = waiting.pop()
        if places := gates(row):
            waiting += reversed(replaced(row, places[0][1]))
        else:
            done.append(row)
    return matrix.reduce(done)
