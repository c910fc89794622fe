"""Event trees as a graph for Graphviz or Mermaid. These have no columns, so each fork is named."""

from __future__ import annotations

from collections.abc import Sequence

from fta_cli.engine.event_tree_pictures import Picture
from fta_cli.output.drawing.graph import Edge, Graph
from fta_cli.output.parts import event_trees as words

FIGURES = 4


class EventTreeGraph(Graph):
    def __init__(self, pictures: Sequence[Picture]) -> None:
        super().__init__(sideways=True, ordered=True)
        for picture in pictures:
            self._tree(picture)
            lead = [f"{picture.tree.name}:"] if len(pictures) > 1 else []
            self.notes += [*lead, *words.captions(picture)]

    def _tree(self, picture: Picture) -> None:
        layout, tree = picture.layout, picture.tree
        lines = [words.title_of(picture), tree.initiator, picture.initiator_label]
        start = self._add("basic", [*lines, words.initiator_value(picture, FIGURES)])
        stack = [(layout.root, start, "")]  # with the last node before it, and the word since
        while stack:
            branch, last, word = stack.pop()
            if branch.column == len(layout.columns):
                row = layout.rows[branch.rows[0]]
                value = words.value_of(picture, row, FIGURES, "/y")
                lines = [words.name_of(row), row.sequence.label, value, row.sequence.end]
                self.edges.append(Edge(last, self._add("basic", lines), word=word))
            elif branch.children and branch.children[0].step:
                column = layout.columns[branch.column + 1]
                fork = self._add("box", [words.names_of(column), column.label])
                self.edges.append(Edge(last, fork, word=word))
                stack += [(c, fork, words.word_of(picture, c)) for c in reversed(branch.children)]
            else:
                stack += [(child, last, word) for child in reversed(branch.children)]
