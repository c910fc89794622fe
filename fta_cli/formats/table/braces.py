"""A cell that holds keys of a model file, such as `{lognormal: {mean: 1e-3, error_factor: 3}}`."""

from __future__ import annotations

from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import FtaError
from fta_cli.model.draft import Draft


def in_braces(cell: Scalar, draft: Draft) -> Node:
    """The cell as YAML if it starts with a brace, with each part located at the cell."""
    if not cell.text.startswith("{"):
        return cell
    from fta_cli.formats.native.yaml_text import parse_yaml

    scratch = Draft(cell.location.file)
    try:
        root = parse_yaml(Source(cell.location.file, cell.text), scratch)
    except FtaError as problem:
        raise _moved(problem, cell) from None
    draft.diagnostics += [d._replace(location=cell.location) for d in scratch.diagnostics]
    nodes = [root]
    for node in nodes:
        node.location = cell.location
        if isinstance(node, Items):
            nodes += node.items
        elif isinstance(node, Pairs):
            nodes += [part for pair in node.pairs.values() for part in pair]
    return root


def _moved(problem: FtaError, cell: Scalar) -> FtaError:
    moved = [diagnostic._replace(location=cell.location) for diagnostic in problem.diagnostics]
    FtaError.__init__(problem, *moved)
    return problem
