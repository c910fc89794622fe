import math

import pytest

from fta_cli.engine.quantify import compare
from fta_cli.engine.solved_model import solve
from tests.engine.support import trees
from tests.support import close, hard_tree


def test_exact_methods_agree_and_bounds_bound(core):
    for seed, _, model, truth in trees(120):
        exact = truth.chance()
        cuts = [truth.weight(s) for s in truth.cut_sets]
        formulas = {
            "cut": truth.chance([s for s in truth.states if any(c <= s for c in truth.cut_sets)]),
            "path": truth.chance([s for s in truth.states if all(p & s for p in truth.path_sets)]),
            "rare-event": min(1, sum(cuts)),
            "mcub": 1 - math.prod(1 - p for p in cuts),
            "path-bound": math.prod(1 - truth.weight(s, True) for s in truth.path_sets),
        }
        results, skipped = compare(solve(model))
        assert not skipped
        for result in results:
            where = (seed, result.method)
            assert (
                result.exact
                or seed % 2
                or result.method in ("gate", "rare-event", "mcub", "path-bound")
            )
            if result.method in formulas:
                assert result.unavailability == close(formulas[result.method]), where
            if result.exact:
                assert (result.unavailability, result.availability) == (
                    close(exact),
                    close(1 - exact),
                ), where
            elif result.bound:
                excess = result.unavailability - exact
                assert (excess if result.bound == "upper" else -excess) >= -1e-12 * exact, where


def test_all_working_can_be_shown(fta):
    for seed, spec, _, truth in trees(12):
        assert "Working: pivotal" in fta("quantify", "--method", "all", "--steps", stdin=spec).out
        data = fta(
            "quantify", "--method", "inclusion-exclusion", "--steps", "--format", "json", stdin=spec
        ).data
        for term in data["steps"]["series"] if seed % 2 == 0 else ():
            assert term["lower"] <= float(truth.chance()) <= term["upper"]


@pytest.mark.parametrize(
    "args",
    [
        *[["quantify", "--method", method] for method in ("truth-table", "pivotal")],
        *[["pathsets", "--algorithm", algorithm] for algorithm in ("mocus", "micsup")],
        ["structure", "--form", "expanded"],
        ["truth-table"],
    ],
)
def test_past_its_limit_a_method_names_one_that_works(fta, args):
    outcome = fta(*args, stdin=hard_tree())
    assert (outcome.code, outcome.out) == (3, "")
    assert "will work" in outcome.err


def test_the_working_claims_no_bound_on_q_that_it_lacks(fta):
    args = ("quantify", "--method", "inclusion-exclusion", "--steps")
    spec = {"top": {"or": ["a", {"and": ["b", "c"]}]}, "events": dict.fromkeys("abc", 0.1)}
    assert "Q ≤" in fta(*args, stdin=spec).out
    assert "Q ≤" not in fta(*args, "--max-order", 1, stdin=spec).out
