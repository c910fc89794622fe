import copy
import random

import pytest

import fta_cli
from fta_cli.engine.convert import equivalent
from fta_cli.engine.diff import difference
from fta_cli.engine.solved_model import solve
from tests.support import Truth, as_sets, close, model_of, occurs, random_tree, subsets


def changed(spec, seed):
    rng, new = random.Random(seed), copy.deepcopy(spec)
    if seed % 5 == 0:
        return random_tree(seed + 1000, negation=seed % 2)
    gate = new["gates"][rng.choice(list(new["gates"]))]
    if seed % 5 == 1:
        new["top"] = rng.choice(list(new["gates"]))
    elif gate["type"] in ("and", "or", "nand", "nor"):
        gate["inputs"] = [*gate["inputs"][seed % 2 :], rng.choice(["e1", "e2", "fresh"])]
    new["events"].update(e1="0.3", fresh="0.05")
    return new


def test_against_enumeration(core):
    for seed in range(200):
        old = random_tree(seed, negation=seed % 2, most_events=6)
        new = changed(old, seed)
        found, before, after = (
            difference(solve(model_of(old)), solve(model_of(new)), 1000),
            Truth.of(old),
            Truth.of(new),
        )
        states = subsets(list(before.all | after.all))
        same = all(occurs(old, old["top"], s) == occurs(new, new["top"], s) for s in states)
        assert found.equivalent == same, seed
        assert as_sets(found.added.sets) == after.cut_sets - before.cut_sets
        assert as_sets(found.removed.sets) == before.cut_sets - after.cut_sets
        assert (found.old.unavailability, found.new.unavailability) == (
            close(before.chance()),
            close(after.chance()),
        )
        assert found.increased == (after.chance() > before.chance()) or after.chance() == close(
            before.chance(), 1e-12
        )


@pytest.mark.parametrize("form", ["cut", "path"])
def test_a_rewritten_tree_is_equivalent_and_no_worse(form):
    for seed in range(60):
        model = model_of(random_tree(seed))
        other = equivalent(model, form)
        for found in (
            difference(solve(model), solve(other), 5),
            difference(solve(other), solve(model), 5),
        ):
            assert (found.equivalent, found.increased, found.added.count) == (True, False, 0), seed


def test_equal_cut_sets_do_not_make_trees_equivalent():
    old, new = (model_of({"top": {kind: ["a", "b"]}}) for kind in ("or", "xor"))
    found = difference(solve(old), solve(new), 5)
    assert (found.equivalent, found.added.count, found.increased) == (False, 0, None)


def test_a_billion_sets_and_single_points_first():
    trains = [{"or": [f"a{i}", f"b{i}"]} for i in range(30)]
    old = model_of({"top": {"and": trains}})
    found = difference(solve(old), solve(model_of({"top": {"or": [{"and": trains[1:]}, "z"]}})), 3)
    assert (found.added.count, found.removed.count) == (2**29 + 1, 2**30)
    assert found.added.sets[0].events == ("z",) and not found.added.complete


def timed(event, **more):
    return model_of({"mission_time": "4 y", "top": {"or": ["a"]}, "events": {"a": event}, **more})


def test_rarer_tests_are_an_increase_even_if_the_mission_ends_just_after_one():
    old, new = (timed({"rate": 1e-6, "test_interval": tau}) for tau in ("1 y", "3.9 y"))
    found = difference(solve(old), solve(new), 5)
    assert (found.trend, found.mean_trend, found.increased) == (-1, 1, True)


def test_data_is_compared_by_meaning():
    old = timed({"rate": "100 FIT", "mttr": 4})
    same = timed({"rate": "r", "repair_rate": 0.25, "label": "new"}, parameters={"r": 1e-7})
    other = timed({"rate": "r", "mttr": 4}, parameters={"r": 2e-7})
    assert [difference(solve(old), solve(new), 5).events.changed for new in (same, other)] == [
        [],
        ["a"],
    ]


def test_a_change_to_an_industrial_tree(shared, compiled):
    path = shared / "models/aralia/edfpa15b.xml"
    old = fta_cli.load(path)
    name = old.events_under()[0]
    found = difference(solve(old), solve(fta_cli.load(path, set={name: False})), 5)
    assert (found.added.count, found.removed.count) == (
        0,
        fta_cli.cut_sets(old, containing=name, limit=0).count,
    )
