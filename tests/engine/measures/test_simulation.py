"""`--method simulation`, held to enumeration."""

import math

import pytest

import fta_cli
from fta_cli.engine.numerics.binomial import interval
from tests.support import Truth, close, known, model_of, random_tree


def test_the_interval_holds_the_truth_as_often_as_it_says(core):
    missed = 0
    for seed in range(200):
        spec = random_tree(seed)
        result, truth = (
            fta_cli.quantify(model_of(spec), method="simulation", samples=5003, seed=seed),
            Truth.of(spec).chance(),
        )
        assert abs(result.value - truth) <= 5 * math.sqrt(truth * (1 - truth) / 5003) + 2 / 5003, (
            seed
        )
        missed += not result.interval[0] <= truth <= result.interval[1]
    assert missed <= 16  # 10 are expected at most


def test_known_intervals():
    assert interval(0, 1000) == (0, close(1 - 0.025 ** (1 / 1000)))
    assert interval(10, 10) == (close(0.025**0.1), 1)
    assert interval(1, 10) == (close(1 - 0.975**0.1), close(0.4450, 1e-4))
    assert interval(1001, 10**6) == pytest.approx(interval(1000, 10**6), rel=2e-3)


def test_no_hit_is_no_zero(fta, core):
    text = "gates: {T: {or: [a]}}\nevents: {a: 1e-12}"
    args = ["quantify", "--method", "simulation", "--samples", 1000]
    data = fta(*args, "--format", "json", stdin=text).data
    assert (data["exact"], data["interval"], data["warnings"][0]["code"]) == (
        False,
        [0, close(0.003682, 1e-3)],
        "few-hits",
    )
    assert "0 to 0.003683" in fta(*args, "--format", "plain", stdin=text).err
    assert "interval_high" in fta(*args, "--format", "csv", stdin=text).out
    for more in (["--gates"], ["--cutoff", 0.1], ["--measure", "mean"]):
        assert fta(*args, *more, stdin=text).code == 2
    assert fta("quantify", "--seed", 2, stdin=text).code == 2


def test_a_tree_of_likely_events(shared, compiled):
    name = "ft_c3-P_0.01-0.9_2000"
    model = fta_cli.load(shared / f"models/hard/{name}.xml")
    values = [
        fta_cli.quantify(model, method="simulation", samples=200_000, seed=s).value
        for s in (1, 1, 2)
    ]
    assert values[0] == values[1] != values[2]
    assert values == [pytest.approx(known("models/hard")[name]["simulated"], abs=0.003)] * 3
