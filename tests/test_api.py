"""The public functions refuse what they cannot take, and their results travel between processes."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import fta_cli
from fta_cli import UsageError
from tests.support import SAMPLES, close

TREE = "gates: {T: {or: [a, b]}}\nevents: {a: 0.1, b: 0.2}\nmission_time: 5"
ARGUMENTS = {
    "cut_sets": ["limit", "max_order", "cutoff", "containing", "sort", "algorithm"],
    "path_sets": ["limit", "cutoff"],
    "quantify": ["method", "max_order", "cutoff"],
    "curve": ["points", "at"],
    "importance": ["sort"],
    "uncertainty": ["samples", "seed"],
}


@pytest.mark.parametrize(
    "wrong",
    ["3", object(), [[1]], {"a": 1}.items(), 1j, float("nan")],
    ids=lambda value: type(value).__name__,
)
def test_a_wrong_type_is_a_usage_error(wrong):
    model = fta_cli.loads(TREE)
    for name, keys in ARGUMENTS.items():
        function = getattr(fta_cli, name)
        with pytest.raises(UsageError):
            function(wrong)
        for key in keys:
            with pytest.raises(UsageError):
                function(model, **{key: wrong})
    if wrong != "3":
        for key in ("top", "set", "time", "merge", "file"):
            with pytest.raises(UsageError):
                fta_cli.loads(TREE, **{key: wrong})
        for function in (fta_cli.load, fta_cli.loads):
            with pytest.raises(UsageError):
                function(wrong)


def test_any_kind_of_number_will_do():
    model = fta_cli.loads(TREE)
    assert fta_cli.cut_sets(model, cutoff=1).count == 0
    assert fta_cli.quantify(model, cutoff=Fraction(1, 5)).unavailability == close(0.2)
    assert (
        len(
            list(fta_cli.cut_sets(model, limit=1.0, max_order=np.int64(1), cutoff=np.float32(0.01)))
        )
        == 1
    )
    assert fta_cli.uncertainty(model, samples=1e4).samples == 10_000
    assert [point.time for point in fta_cli.curve(model, at=2).points] == [2]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_model_pickles(path):
    model = fta_cli.load(path, top="release" if path.stem == "shared-power" else None)
    copy = pickle.loads(pickle.dumps(model))
    assert copy == model and list(fta_cli.cut_sets(copy)) == list(fta_cli.cut_sets(model))
    with pytest.raises(TypeError):
        copy.events["new"] = None


def test_results_and_errors_come_back_from_workers():
    model = fta_cli.loads("gates: {T: {or: [a]}}\nevents: {a: {rate: 0.5}}\nmission_time: 2")
    with ProcessPoolExecutor(1) as pool:
        assert pool.submit(fta_cli.quantify, model).result().unavailability == close(1 - np.exp(-1))
        assert [cut.events for cut in pool.submit(fta_cli.cut_sets, model).result()] == [("a",)]
        with pytest.raises(UsageError) as caught:
            pool.submit(fta_cli.quantify, model, method="guess").result()
    assert "exact" in caught.value.diagnostics[0].advice
