import random

import pytest

import fta_cli
from fta_cli.engine.quantify import compare
from fta_cli.engine.solved_model import solve
from fta_cli.formats.write import write_model
from tests.support import Truth, as_sets, close, model_of


def network(links, source="0", target="1"):
    return {"diagram": {"network": {"from": source, "to": target, "links": links}}}


def test_random_networks_agree_with_a_search_of_every_state():
    for seed in range(80):
        rng = random.Random(seed)
        arcs, links = [], []
        for i in range(rng.randint(4, 9)):
            block, (a, b) = (
                f"b{rng.randint(0, i) if rng.random() < 0.2 else i}",
                rng.sample("01234", 2),
            )
            one_way = rng.random() < 0.3
            links.append(
                {"block": block} | ({"from": a, "to": b} if one_way else {"between": [a, b]})
            )
            arcs += [(block, a, b)] + [(block, b, a)] * (not one_way)

        def fails(failed, arcs=arcs):
            reached = {"0"}
            for _ in range(4):
                reached |= {b for block, a, b in arcs if a in reached and block not in failed}
            return "1" not in reached

        events = {block: rng.choice([0.1, 0.25, 0.6]) for block, _, _ in arcs}
        spec = {**network(links), "events": events}
        if fails(set()):
            with pytest.raises(fta_cli.ModelError, match="no route leads"):
                model_of(spec)
            continue
        truth, model = Truth(events, fails), model_of(spec)
        model = fta_cli.loads(write_model(model, "yaml")[0]) if seed % 2 else model
        for algorithm in ("bdd", "micsup"):
            assert as_sets(fta_cli.cut_sets(model, algorithm=algorithm)) == truth.cut_sets, seed
            assert as_sets(fta_cli.path_sets(model, algorithm=algorithm)) == truth.path_sets, seed
        exact = [result.unavailability for result in compare(solve(model)).results if result.exact]
        assert len(exact) >= 6 and exact == [close(truth.chance())] * len(exact), seed


def test_a_grid_has_the_known_number_of_routes(compiled):
    links = [
        {"block": f"{x}{y}-{u}{v}", "between": [f"{x}{y}", f"{u}{v}"]}
        for x in range(5)
        for y in range(5)
        for u, v in ((x + 1, y), (x, y + 1))
        if u < 5 and v < 5
    ]
    model = model_of(network(links, "00", "44"))
    assert fta_cli.path_sets(model, limit=0).count == 8512  # self-avoiding paths, OEIS A007764


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("diagram: {need: 3, of: [a, b]}", "from 1 to 2"),
        ("diagram: {need: 1, of: [a, a]}", "more than once"),
        ("diagram: {serie: [a, b]}", "mean `series`"),
        ("diagram: {series: [{and: [a, b]}]}", "no key `and`"),
        ("diagram: {series: []}", "no inputs"),
        ("diagram: a\ngates: {T: {or: [a]}}", "not both"),
        ("diagram: {network: {from: a, to: b, links: [{block: x, from: b, to: a}]}}", "no route"),
        ("diagram: {network: {from: a, to: b, links: [{between: [a, b]}]}}", "needs `block`"),
        ("diagram: {series: [a, typo]}\nevents: {a: 0.1}", "`typo` is not defined"),
    ],
)
def test_mistakes(text, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        fta_cli.loads(text)


def test_a_misspelt_junction_is_a_warning():
    links = [{"block": "x", "between": ["0", "1"]}, {"block": "y", "between": ["0", "l"]}]
    assert "junction `l`" in model_of(network(links)).warnings[0].message


def test_a_block_that_no_route_needs_is_still_a_block():
    links = [{"block": "a", "from": "in", "to": "out"}, {"block": "b", "from": "out", "to": "in"}]
    spec = {"diagram": {"network": {"from": "in", "to": "out", "links": links}}}
    assert set(model_of(spec).subtree().events) == {"a", "b"}
    with pytest.raises(fta_cli.ModelError, match="`b` is not defined"):
        model_of({**spec, "events": {"a": 0.1}})
