import itertools
import math

import pytest

import fta_cli
from fta_cli.engine.classify import classify
from fta_cli.engine.convert import equivalent
from fta_cli.engine.quantify import compare
from fta_cli.engine.solved_model import solve
from fta_cli.engine.truth_table import truth_table
from fta_cli.formats.write import write_model
from tests.support import SAMPLES, Truth, as_sets, close, hard_tree, model_of, random_tree, subsets


def trees(count, most_events=6):
    for seed in range(count):
        spec = random_tree(seed, seed % 2, most_events)
        yield seed, spec, model_of(spec), Truth.of(spec)


@pytest.mark.parametrize("algorithm", ["mocus", "micsup"])
def test_hand_algorithms(core, algorithm):
    for seed, _, model, truth in trees(120, 5):
        for find, expected in (
            (fta_cli.cut_sets, truth.cut_sets),
            (fta_cli.path_sets, truth.path_sets),
        ):
            try:
                found = find(model, algorithm=algorithm, steps=seed % 3 == 0)
            except fta_cli.LimitError:
                assert algorithm == "mocus"  # it never reduces until the end
                continue
            assert as_sets(found) == expected, seed


@pytest.mark.parametrize("algorithm", ["mocus", "micsup"])
def test_a_vote_too_large_to_spell_out(algorithm):
    model = model_of({"top": {"atleast": 4, "of": list("abcdefghi")}})
    assert fta_cli.cut_sets(model, algorithm=algorithm).by_order == {4: math.comb(9, 4)}
    assert fta_cli.path_sets(model, algorithm=algorithm).by_order == {6: math.comb(9, 6)}


def test_the_mocus_matrices_are_the_textbook_ones(fta):
    steps = fta("cutsets", SAMPLES / "mocus-matrix.yaml", "--steps", "--format", "json").data[
        "steps"
    ]["steps"]
    matrices = [", ".join(map(" ".join, step["rows"])) for step in steps[:-1]]
    assert matrices == ["A", "B D", "1 D, C D", "1 D, 2 3 D", "1 2, 1 4, 2 3 2, 2 3 4"]
    assert steps[-1]["verdicts"][-1]["because"] == ["2", "3"]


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


def test_the_trap():
    result = fta_cli.quantify(fta_cli.load(SAMPLES / "two-of-three.yaml"), method="gate")
    assert (result.unavailability, result.exact, result.bound) == (close(0.246429), False, None)
    assert "`B1`, `B2` and `B3`" in result.warnings[0].message


def test_all_working_can_be_shown(fta):
    for seed, spec, _, truth in trees(12):
        assert "Working: pivotal" in fta("quantify", "--method", "all", "--steps", stdin=spec).out
        data = fta(
            "quantify", "--method", "inclusion-exclusion", "--steps", "--format", "json", stdin=spec
        ).data
        for term in data["steps"]["series"] if seed % 2 == 0 else ():
            assert term["lower"] <= float(truth.chance()) <= term["upper"]


@pytest.mark.parametrize("path", [False, True])
def test_prime_implicants(core, path):
    for seed, _, model, truth in trees(100, 5):
        wanted = set(truth.states) - truth.failed if path else truth.failed
        implicants = [
            (yes, no)
            for yes in truth.states
            for no in subsets(truth.all - yes)
            if all(s in wanted for s in truth.states if yes <= s and not no & s)
        ]
        primes = {
            a
            for a in implicants
            if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in implicants)
        }
        found = list(
            (fta_cli.path_sets if path else fta_cli.cut_sets)(model, prime_implicants=True)
        )
        pairs = [(frozenset(s.events), frozenset(s.negated))[:: -1 if path else 1] for s in found]
        assert set(pairs) == primes, seed
        assert [s.probability for s in found] == [
            close(truth.weight(y) * truth.weight(n, True)) for y, n in pairs
        ]


def test_classify():
    for (seed, _, model, truth), path in itertools.product(trees(25, 4), (False, True)):
        sets = truth.path_sets if path else truth.cut_sets
        for state in truth.states:
            holds = truth.all - state not in truth.failed if path else state in truth.failed
            result = classify(solve(model), sorted(state), path)
            assert result.verdict == (
                "minimal" if state in sets else "non-minimal" if holds else "no"
            ), seed
            assert set(map(frozenset, result.contains)) == {s for s in sets if s <= state}


@pytest.mark.parametrize("form", ["tree", "cut", "path", "expanded"])
@pytest.mark.parametrize("success", [False, True])
def test_each_expression_evaluates_to_the_truth_table(fta, form, success):
    for seed, spec, _, truth in trees(40, 5):
        args = ["structure", "--form", form, *["--success"] * success]
        data = fta(*args, "--format", "json", stdin=spec).data
        code = compile(data["expression"], "expression", "eval")
        for state in truth.states:
            values = {
                symbol: int((name in state) != success)
                for symbol, name in data["variables"].items()
            }
            assert eval(code, values) == ((state in truth.failed) != success), seed
        if seed < 4:
            assert "X) =" in fta(*args, stdin=spec).out or not success
            assert fta(*args, "--format", "latex", stdin=spec).out.endswith("\\end{align*}\n")


def test_a_long_expression_is_still_python(fta):
    spec = {"top": {"or": [f"e{i}" for i in range(13)]}}
    data = fta("structure", "--form", "expanded", "--format", "json", stdin=spec).data
    assert len(data["terms"]) == 2**13 - 1
    assert eval(data["expression"], dict.fromkeys(data["variables"], 0.5)) == 1 - 0.5**13


def test_truth_table_rows():
    for seed, _, model, truth in trees(40):
        table = truth_table(solve(model))
        for state, top, p in table.states():
            failed = frozenset(itertools.compress(table.events, state))
            assert top == (failed in truth.failed), seed
            assert p == close(truth.weight(failed) * truth.weight(set(table.events) - failed, True))


@pytest.mark.parametrize("form", [None, "cut", "path", "success", "diagram"])
def test_equivalent_models_are_equivalent(form):
    for seed, _, model, truth in trees(80):
        if form == "diagram" and seed % 2:
            continue
        text, _ = write_model(
            equivalent(model, form) if form else model, ("yaml", "json")[seed % 4 // 2]
        )
        other, flip = fta_cli.loads(text), form == "success"
        table = truth_table(solve(other))
        tops = {state: top for state, top, _ in table.states()}
        for state in truth.states:
            assert tops[tuple((n in state) != flip for n in table.events)] == (
                (state in truth.failed) != flip
            ), seed
        result = fta_cli.quantify(other)
        assert (result.availability if flip else result.unavailability) == close(truth.chance())


def test_the_success_tree_keeps_tiny_probabilities():
    model = fta_cli.loads("top: {or: [a]}\nevents: {a: 3e-20}")
    for target in ("yaml", "json"):
        text, _ = write_model(equivalent(model, "success"), target)
        assert fta_cli.quantify(fta_cli.loads(text)).availability == 3e-20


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


@pytest.mark.parametrize(
    ("method", "bound"), [("cut", "upper"), ("path", "lower"), ("inclusion-exclusion", "upper")]
)
def test_a_gate_with_negation_under_a_top_without(method, bound):
    spec = {
        "gates": {"T": {"and": ["a", {"not": "G"}]}, "G": {"not": "b"}},
        "events": {"a": 0.1, "b": 0.2},
    }
    assert fta_cli.quantify(model_of(spec), method=method).exact
    assert fta_cli.quantify(model_of(spec), method=method, gates=True).bound == bound


def test_a_negated_priority_and_gives_no_bound():
    spec = {
        "top": {"not": {"priority_and": [{"not": "a"}, {"not": "b"}]}},
        "events": {"a": 0.1, "b": 0.2},
    }
    result = fta_cli.quantify(model_of(spec))
    assert (result.exact, result.bound) == (False, None)


def test_the_working_claims_no_bound_on_q_that_it_lacks(fta):
    args = ("quantify", "--method", "inclusion-exclusion", "--steps")
    spec = {"top": {"or": ["a", {"and": ["b", "c"]}]}, "events": dict.fromkeys("abc", 0.1)}
    assert "Q ≤" in fta(*args, stdin=spec).out
    assert "Q ≤" not in fta(*args, "--max-order", 1, stdin=spec).out
