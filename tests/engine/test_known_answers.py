import math

import pytest

import fta_cli
from fta_cli.engine.quantify import METHODS, compare
from fta_cli.engine.solved_model import solve
from tests.support import as_sets, close, known

CASES, MODELS = known("cases"), known("models")


@pytest.mark.parametrize("name", CASES)
def test_cases(shared, core, name):
    model, expected = fta_cli.load(shared / "cases" / f"{name}.yaml"), CASES[name]
    for algorithm in ("bdd", "mocus", "micsup"):
        for find in (fta_cli.cut_sets, fta_cli.path_sets):
            assert as_sets(find(model, algorithm=algorithm)) == set(
                map(frozenset, expected[find.__name__])
            )
    for method in METHODS if "exact" in expected else ():
        result = fta_cli.quantify(model, method=method)
        if result.exact or method in expected:
            assert result.unavailability == close(expected.get(method, expected["exact"])), method


def test_methods_on_the_diagrams_serve_a_real_tree(shared, compiled):
    model = fta_cli.load(shared / "models/aralia/baobab1.xml")
    results, skipped = compare(solve(model))
    q = {result.method: result.unavailability for result in results}
    assert set(skipped) == {"truth-table", "inclusion-exclusion", "pivotal"}
    assert [q["cut"], q["path"]] == [close(MODELS["aralia/baobab1"]["unavailability"], 1e-9)] * 2
    listed = [found.probability for found in fta_cli.cut_sets(model)]
    assert q["rare-event"] == close(math.fsum(listed))
    assert q["mcub"] == close(-math.expm1(math.fsum(math.log1p(-p) for p in listed)))


def check(shared, name):
    model, expected = fta_cli.load(shared / "models" / f"{name}.xml"), MODELS[name]
    assert fta_cli.quantify(model).unavailability == close(expected["unavailability"], 1e-9)
    assert fta_cli.cut_sets(model, limit=0).count == expected["cut_sets"]
    if "path_sets" in expected:
        assert fta_cli.path_sets(model, limit=0).count == expected["path_sets"]


@pytest.mark.parametrize("name", MODELS)
def test_real_trees(shared, compiled, name):
    check(shared, name)


@pytest.mark.parametrize(
    "name", ["aralia/baobab1", "aralia/das9209", "aralia/das9601", "pwr/ft128"]
)
def test_real_trees_on_the_twin(shared, monkeypatch, name):
    monkeypatch.setenv("FTA_KERNEL", "python")
    check(shared, name)


@pytest.mark.parametrize(
    ("top", "unavailability", "count"),
    [("FT42.G186", 0.0508862780646, 47_343), ("FT51.G227", 0.0507928494726, 1_375)],
)
def test_a_whole_plant_file(shared, compiled, top, unavailability, count):
    model = fta_cli.load(shared / "models/pwr/whole-file-lloca.xml", top=top)
    assert fta_cli.quantify(model).unavailability == close(unavailability, 1e-9)
    assert fta_cli.cut_sets(model, limit=0).count == count
    by_scram = {"S5": 0, "S6": close(0.0049738, 1e-5), "S7": 0}
    assert {row.name: row.probability for row in fta_cli.sequences(model).sequences} == by_scram
