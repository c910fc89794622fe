"""Mermaid's limits."""

from pathlib import Path

import pytest

from tests.output.support import events


@pytest.mark.parametrize(("edges", "warned"), [(500, False), (501, True)])
def test_mermaids_edge_limit(fta, edges, warned):
    tree = {"top": {"or": events(edges)}}
    done = fta("draw", "--format", "mermaid", stdin=tree)
    assert (done.code, done.out.count(" --- ")) == (0, edges)
    assert ("501 edges" in done.err) == ("Mermaid" in done.err) == warned
    assert "Mermaid" not in fta("draw", "--format", "dot", stdin=tree).err


def test_mermaids_text_limit(fta):
    done = fta("draw", "-o", "t.mmd", stdin={"top": {"or": events(400, "a_" * 25)}})
    assert f"{len(Path('t.mmd').read_text()):,} characters" in done.err
    assert "edges" not in done.err
