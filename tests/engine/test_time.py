"""Laws, curves and common cause against closed forms."""

import math

import pytest

import fta_cli
from tests.support import SAMPLES, as_sets, close, model_of


def system(k, n, law, time="1 y", **more):
    """Fails when k of n equal events have."""
    names = [f"e{i}" for i in range(n)]
    spec = {"top": {"atleast": k, "of": names}, "events": dict.fromkeys(names, law)}
    return model_of({**spec, "mission_time": time, **more})


def mean_decay(x):
    return -math.expm1(-x) / x


@pytest.mark.parametrize(
    ("law", "time", "expected"),
    [
        ({"rate": 1e-3}, 100, 1 - math.exp(-0.1)),
        ({"rate": "1e-20"}, "90 min", 1.5e-20),
        ({"mttf": "2 y"}, "1 y", 1 - math.exp(-0.5)),
        ({"rate": "120 FIT", "exposure": "30 d"}, 5, -math.expm1(-120e-9 * 720)),
        ({"rate": "0.1/y", "mttr": 24}, 1e6, 2.4 / (2.4 + 8760)),
        ({"rate": 0.01, "repair_rate": 0.04}, 10, 0.2 * (1 - math.exp(-0.5))),
        ({"rate": 0, "repair_rate": 0}, 10, 0),
        ({"rate": 1e-3, "test_interval": 100}, 250, 1 - math.exp(-0.05)),
        ({"rate": 1e-3, "test_interval": 100}, 300, 1 - math.exp(-0.1)),
        ({"rate": 1e-3, "test_interval": 0.1}, 0.1 * 3, -math.expm1(-1e-4)),
        ({"rate": 1e-3, "test_interval": 100, "first_test": 30}, 140, 1 - math.exp(-0.01)),
        ({"rate": 1e-15, "test_interval": 100, "mttr": 10}, 110, 1e-14 + 1e-13 / math.e),
        (
            {"rate": 0.1, "test_interval": 10, "mttr": 10},
            20,
            1 - math.exp(-2) - (1 - 1 / math.e) / math.e,
        ),
        ({"weibull": {"scale": 100, "shape": 2, "shift": 10}}, 60, 1 - math.exp(-0.25)),
        ({"weibull": {"scale": 100, "shape": 0.5, "shift": 10}}, 5, 0),
        ({"uniform": {"min": 0.1, "max": 0.3}}, 1, 0.2),
        ({"probability": {"beta": {"alpha": 1, "beta": 3}}}, 1, 0.25),
        ({"rate": {"gamma": {"shape": 2, "scale": "1/h"}}}, 1, 1 - math.exp(-2)),
    ],
)
def test_laws(law, time, expected):
    result = fta_cli.quantify(system(1, 1, law, time))
    assert (result.unavailability, result.availability) == (
        close(expected, 1e-11),
        close(1 - expected),
    )


def test_availability_keeps_its_digits_late_in_life():
    assert fta_cli.quantify(system(1, 1, {"rate": 1}, 100)).availability == close(math.exp(-100))


@pytest.mark.parametrize(
    ("k", "n", "survival"), [(1, 1, {1: 1}), (2, 2, {1: 2, 2: -1}), (2, 3, {2: 3, 3: -2})]
)
def test_pfd_avg_of_1oo1_1oo2_and_2oo3(core, k, n, survival):
    """The availability is a sum of terms c·exp(-jλt), each with a plain mean."""
    rate, interval = 1e-5, 8760
    result = fta_cli.curve(system(k, n, {"rate": rate, "test_interval": interval}, "7 y"), points=2)
    assert result.mean == close(
        1 - sum(c * mean_decay(j * rate * interval) for j, c in survival.items()), 1e-8
    )
    peak = 1 - sum(c * math.exp(-j * rate * interval) for j, c in survival.items())
    assert (result.max, result.mean_frequency) == (close(peak, 1e-9), close(peak / interval, 1e-8))
    assert (result.sil, result.mttf) == (1 if n == 1 else 2, None)


def test_the_mean_sees_a_short_repair_after_a_long_interval():
    law = {"rate": 1e-13, "test_interval": 10_000, "mttr": 0.05}
    expected = 1e-13 * (10_000 / 2 + 0.05 * 9 / 10)
    assert fta_cli.curve(system(1, 1, law, 100_000)).mean == close(expected, 1e-7)


def test_staggered_tests_take_five_eighths():
    events = {
        "a": {"rate": 1e-12, "test_interval": 100},
        "b": {"rate": 1e-12, "test_interval": 100, "first_test": 50},
    }
    model = model_of({"top": {"and": ["a", "b"]}, "events": events}, time=1050)
    area = 1e-24 * (50**3 / 3 + 1000 * 5 / 24 * 100**2)
    assert fta_cli.curve(model).mean == close(area / 1050, 1e-8)


def test_a_repairable_pair_and_its_frequency(core):
    rate, repair, end = 1e-3, 0.1, 500
    result = fta_cli.curve(system(2, 2, {"rate": rate, "repair_rate": repair}, end), at=[20])
    total, limit = rate + repair, rate / (rate + repair)
    q = limit * (1 - math.exp(-20 * total))
    [point] = result.points
    assert point == (20, close(q * q), close(1 - q * q), close(2 * q * (1 - q) * rate))
    mean_q = limit * (1 - mean_decay(total * end))
    mean_square = limit**2 * (1 - 2 * mean_decay(total * end) + mean_decay(2 * total * end))
    assert (result.mean, result.mean_frequency) == (
        close(mean_square, 1e-8),
        close(2 * rate * (mean_q - mean_square), 1e-8),
    )


@pytest.mark.parametrize(
    ("k", "n", "law", "mttf"),
    [
        (2, 2, {"rate": 1e-9}, 1.5e9),
        (2, 3, {"rate": 10}, 5 / 60),
        *[
            (
                1,
                1,
                {"weibull": {"scale": 100, "shape": b, "shift": 7}},
                7 + 100 * math.gamma(1 + 1 / b),
            )
            for b in (0.2, 1.5, 300)
        ],
        (1, 1, {"rate": 0}, math.inf),
    ],
)
def test_mttf(k, n, law, mttf):
    assert fta_cli.curve(system(k, n, law)).mttf == close(mttf, 1e-7)


def test_infant_mortality_has_a_finite_mean_frequency():
    result = fta_cli.curve(system(1, 1, {"weibull": {"scale": 100, "shape": 0.3}}, 100))
    assert result.mean_frequency == close((1 - 1 / math.e) / 100, 1e-6)
    assert (result.points[0].frequency, result.warnings) == (math.inf, ())


@pytest.mark.parametrize(
    ("p", "sil"), [(0.1, 0), (0.0999, 1), (0.01, 1), (1e-3, 2), (1e-4, 3), (1e-7, 4)]
)
def test_sil_bands(p, sil):
    result = fta_cli.curve(system(1, 1, p))
    assert (result.sil, result.mean, result.mean_frequency) == (sil, p, None)


def test_time_is_never_assumed(fta):
    spec = {"top": {"or": ["a"]}, "events": {"a": {"rate": "r"}}, "parameters": {"r": 1}}
    for command in ("quantify", "importance", "curve", "uncertainty"):
        refused = fta(command, stdin=spec)
        assert (refused.code, refused.out, "--time" in refused.err) == (2, "", True)
        assert fta(command, "--time", "1 d", stdin=spec).code == 0
    data = fta("quantify", "--time", "2d", "--set", "r=0.5/d", "--format", "json", stdin=spec).data
    assert (data["time"], data["unavailability"]) == (48, close(1 - 1 / math.e))


@pytest.mark.parametrize(
    ("factors", "shares"),
    [
        ({"beta": 0.1}, (0.9, 0, 0.1)),
        ({"mgl": [0.1, 0.3]}, (0.9, 0.035, 0.03)),
        ({"alpha": [0.9, 0.08, 0.02]}, (0.9 / 1.12, 0.08 / 1.12, 0.06 / 1.12)),
    ],
)
def test_common_cause_in_two_of_three(factors, shares):
    model = system(2, 3, 0.2, common_cause={"g": {"members": ["e0", "e1", "e2"], **factors}})
    one, two, three = (0.2 * share for share in shares)
    works = (1 - three) * (1 - two) ** 3 * (1 - 3 * one**2 + 2 * one**3)
    assert fta_cli.quantify(model).unavailability == close(1 - works)
    found = as_sets(fta_cli.cut_sets(model))
    assert {frozenset(["g[e0+e1+e2]"]), frozenset(["e0", "e1"])} < found
    assert len(found) == (7 if two else 4)


def test_splitting_the_rate():
    group = {"g": {"members": ["e0", "e1"], "beta": 0.1, "split": "rate"}}
    model = system(2, 2, {"rate": 1e-3}, 1000, common_cause=group)
    assert fta_cli.quantify(model).availability == close(2 * math.exp(-1) - math.exp(-1.9))
    assert fta_cli.curve(model).mttf == close(2000 - 1000 / 1.9, 1e-8)


def test_a_group_too_large_is_refused():
    members = [f"e{i}" for i in range(30)]
    with pytest.raises(fta_cli.LimitError, match="30 members"):
        system(2, 30, 0.1, common_cause={"g": {"members": members, "mgl": [0.1] * 29}})
    model = system(30, 30, 0.1, common_cause={"g": {"members": members, "beta": 0.1}})
    assert fta_cli.quantify(model).unavailability == close(0.01)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("events: {a: {rate: -1}, b: 0}", "cannot be -1"),
        ("events: {a: {rate: 1, probability: 0.1}, b: 0}", "one law"),
        ("events: {a: {rate: 1, mttr: 1, repair_rate: 1}, b: 0}", "one law"),
        ("events: {a: {rate: 1/fortnight}, b: 0}", "not a known unit"),
        ("events: {a: {rate: 24 h}, b: 0}", "a rate is needed"),
        ("events: {a: {mttr: 24}, b: 0}", "needs a `rate`"),
        ("events: {a: {mttf: 0}, b: 0}", "above 0"),
        ("events: {a: {rate: 1, test_interval: 0}, b: 0}", "above 0"),
        ("events: {a: {weibull: {scale: 1}}, b: 0}", "needs `shape`"),
        ("events: {a: {lognormal: {mean: 0.1, error_factor: 0.5}}, b: 0}", "1 or more"),
        ("events: {a: {uniform: {min: 0.2, max: 0.1}}, b: 0}", "above the maximum"),
        ("events: {a: {rate: rte}, b: 0}\nparameters: {rate: 1}", "mean `rate`"),
        ("events: {a: {rate: x}, b: 0}\nparameters: {x: -1}", "from parameter `x`"),
        ("events: {a: {rate: x}, b: 0}\nparameters: {x: y, y: 3 d}", "a rate is needed"),
        ("events: {a: x, b: 0}\nparameters: {x: 2}", "between 0 and 1"),
        ("events: {a: x, b: 0}\nparameters: {x: y, y: x}", "x -> y -> x"),
        ("events: {a: 0.1, b: 0.2}\ncommon_cause: {g: {members: [a, b], beta: 0.1}}", "differ"),
        ("events: {a: 0, b: 0}\ncommon_cause: {g: {members: [a, c], beta: 0.1}}", "`c` is not"),
        ("events: {a: 0, b: 0}\ncommon_cause: {g: {members: [a, b], mgl: [0.1, 0.1]}}", "need 1"),
        ("events: {a: 0, b: 0}\ncommon_cause: {g: {members: [a, b], alpha: [0.5, 0.1]}}", "add up"),
        (
            "events: {a: 0, b: 0}\ncommon_cause: {g: {members: [a, b], beta: 0.1, split: rate}}",
            "`rate`",
        ),
    ],
)
def test_bad_values(text, words):
    with pytest.raises(fta_cli.ModelError) as caught:
        fta_cli.loads("top: {or: [a, b]}\n" + text)
    [found] = caught.value.diagnostics
    assert words in str(found) and found.location.line > 1


@pytest.mark.parametrize("form", ["table", "json", "csv", "plain"])
@pytest.mark.parametrize("command", ["curve", "importance", "uncertainty"])
def test_each_study_in_each_format(fta, command, form):
    outcome = fta(command, SAMPLES / "safety-function.yaml", "--format", form)
    assert outcome.code == 0 and "0." in outcome.out
    assert form != "table" or max(map(len, outcome.out.splitlines())) <= 80
