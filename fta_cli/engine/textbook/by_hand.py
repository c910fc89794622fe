"""Minimal sets by a hand algorithm. The kernel only stores them, to filter and sort."""

from __future__ import annotations

from fta_cli.engine.sets.family import free_store
from fta_cli.engine.sets.minimal_family import MinimalFamily
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.engine.textbook.and_or import AndOrTree
from fta_cli.engine.textbook.hand_matrix import HandMatrix
from fta_cli.engine.textbook.micsup import micsup
from fta_cli.engine.textbook.mocus import mocus


def find_by_hand(solved: SolvedModel, path: bool, algorithm: str, steps: bool) -> MinimalFamily:
    matrix = HandMatrix(AndOrTree(solved.model, path), algorithm, steps)
    rows = mocus(matrix) if algorithm == "mocus" else micsup(matrix)
    family = free_store(range(len(solved.events) + 1))
    family = family._replace(root=family.store.collect(rows))
    constant = None if any(rows) else solved.bdd.constant
    working = matrix.working if steps else None
    return MinimalFamily(family, solved.events, solved.circuit.is_coherent(), constant, working)
