"""A model is solved once, however many analyses ask for it."""

import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import fta_cli
from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.messages import progress
from tests.support import Truth, as_sets, close, hard_tree, model_of, random_tree


def timed_tree(negation=False):
    """It has a repeated event, and data for every analysis."""
    return {
        "mission_time": 1000,
        "gates": {
            "top": {"or": ["left", "right"]},
            "left": {"and": ["a", "b"]},
            "right": {"and": ["a", "c", {"not": "d"} if negation else "d"]},
        },
        "events": {
            "a": {"rate": 1e-4},
            "b": {"rate": 1e-5, "test_interval": 100},
            "c": {"lognormal": {"mean": 0.01, "error_factor": 3}},
            "d": 0.1,
        },
    }


@pytest.fixture
def built(monkeypatch):
    """A weak reference to each diagram that was begun, whether or not it was finished."""
    references, build = [], TreeDiagram.__init__

    def counting(self, *args, **options):
        references.append(weakref.ref(self))
        build(self, *args, **options)

    monkeypatch.setattr(TreeDiagram, "__init__", counting)
    return references


def analyse(model):
    fta_cli.quantify(model)
    fta_cli.importance(model)
    list(fta_cli.cut_sets(model))
    list(fta_cli.path_sets(model))
    fta_cli.curve(model)
    fta_cli.uncertainty(model, samples=100)


@pytest.mark.parametrize("negation", [False, True])
def test_the_analyses_share_one_diagram(core, built, negation):
    analyse(model_of(timed_tree(negation)))
    assert len(built) == 1


@pytest.mark.parametrize("negation", [False, True])
@pytest.mark.parametrize(("limit", "order", "code"), [(0.5, 2, 0), (1e-9, 4, 1)])
def test_check_builds_once_for_three_limits(fta, built, negation, limit, order, code):
    limits = ["--max-probability", limit, "--max-pfd-avg", limit, "--min-order", order]
    assert fta("check", *limits, stdin=timed_tree(negation)).code == code
    assert len(built) == 1


@pytest.mark.parametrize("negation", [False, True])
def test_a_report_builds_one_diagram_for_the_top_and_one_for_the_gates(fta, built, negation):
    spec = {**timed_tree(negation), "checks": [{"max_probability": 1e-9}, {"min_order": 3}]}
    assert fta("report", "-o", "report.html", stdin=spec).code == 0
    assert 1 <= len(built) <= 2


@pytest.mark.parametrize("options", [[], ["--gates"]])
def test_a_hopeless_tree_is_tried_once_for_all_methods(fta, core, built, options):
    token = progress.step_budget.set(10_000)
    try:
        outcome = fta(
            "quantify", "--method", "all", *options, "--format", "json", stdin=hard_tree()
        )
    finally:
        progress.step_budget.reset(token)
    assert {"exact", "cut", "path", "mcub"} <= {item["method"] for item in outcome.data["skipped"]}
    assert len(built) == 1


@pytest.mark.parametrize("seed", range(10))
def test_threads_share_a_model(core, built, seed):
    spec = random_tree(seed, negation=seed % 2)
    model, truth, start = model_of(spec), Truth.of(spec), threading.Barrier(4)

    def work(number):
        start.wait(60)
        cut_sets = fta_cli.cut_sets(model, sort="order" if number % 2 else "probability")
        path_sets = fta_cli.path_sets(model)
        return fta_cli.quantify(model).unavailability, as_sets(cut_sets), as_sets(path_sets)

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(work, range(4)))
    assert results == [(close(truth.chance()), truth.cut_sets, truth.path_sets)] * 4
    assert len(built) == 1


@pytest.mark.parametrize("negation", [False, True])
def test_the_diagram_is_freed_with_the_model(core, built, negation):
    gc.disable()
    try:
        model = model_of(timed_tree(negation))
        analyse(model)
        [diagram] = built
        assert diagram() is not None
        del model
        assert diagram() is None
    finally:
        gc.enable()
