"""Each law against a closed form or a Markov chain, alone and under a common cause."""

import csv
import math

import numpy as np
import pytest

import fta_cli
from fta_cli.engine.numerics.sampling import Sampler
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.laws import is_enabler, is_initiator, is_tested, parts_of
from tests.support import close, model_of

TIMES = [0, 3, 40, 41, 100, 100.5, 140, 249, 251, 777, 1000, 1003]
TESTED = {"rate": 2e-3, "mttr": 30, "test_interval": 100}
DIAGNOSED = {**TESTED, "dc": 0.6}
ALL = {**DIAGNOSED, "test_coverage": 0.8, "full_test_interval": 250, "demand": 0.01}


def single(event, **options):
    return model_of({"gates": {"T": {"or": ["a"]}}, "events": {"a": event}}, **options)


def group(*members, **keys):
    events = dict(zip("abc", members, strict=False))
    cause = {"g": {"members": list(events), **keys}}
    return model_of(
        {"gates": {"T": {"and": list(events)}}, "events": events, "common_cause": cause}
    )


def state(model, time, name="a"):
    return Evaluator(model.parameters, time).state(model.events[name].law)


def markov(rate, repair, schedules, time):
    """Working, failed unseen and under repair, from test to test. Returns the first."""
    generator = np.array([[-rate, rate, 0], [0, 0, 0], [repair or 0, 0, -(repair or 0)]])
    tests = {f + k * i for i, f in schedules for k in range(int(time / i) + 1) if f + k * i < time}
    shares, now = np.array([1.0, 0, 0]), 0
    for instant in [*sorted(tests), None]:
        step = generator * ((time if instant is None else instant) - now) / 256
        matrix = sum(np.linalg.matrix_power(step, k) / math.factorial(k) for k in range(20))
        shares, now = shares @ np.linalg.matrix_power(matrix, 256), instant
        if instant is not None:
            shares[2 if repair else 0] += shares[1]
            shares[1] = 0
    return shares[0]


def repaired(rate, repair, time):
    return (repair + rate * math.exp(-(rate + repair) * time)) / (rate + repair)


def agrees(model, availability, frequency, name="a"):
    with np.errstate(all="ignore"):
        rows = Evaluator({}, np.array(TIMES, float), np).state(model.events[name].law)
    for i, time in enumerate(TIMES):
        q = availability(time)
        expected = pytest.approx((1 - q, q, frequency(time, q)), rel=1e-9, abs=1e-12)
        assert tuple(state(model, float(time), name)) == expected
        assert tuple(np.broadcast_to(row, len(TIMES))[i] for row in rows) == expected


@pytest.mark.parametrize("rate", [0, 1e-6, 2e-3, 0.05])
@pytest.mark.parametrize("repair", [1e-4, 2e-3, 0.125])
@pytest.mark.parametrize("first", [0, 40, 250])
def test_a_tested_component_with_repair(rate, repair, first):
    model = single({"rate": rate, "repair_rate": repair, "test_interval": 100, "first_test": first})
    agrees(model, lambda t: markov(rate, repair, [(100, first)], t), lambda t, q: rate * q)


@pytest.mark.parametrize("trips", [True, False])
@pytest.mark.parametrize("full", [250, 300, None])
def test_all_the_parts_together(trips, full):
    event = {**ALL, "trip_on_detection": trips, "full_test_interval": full}
    model = single({key: value for key, value in event.items() if value is not None})
    fulls = [(full, full)] if full else []

    def availability(t):
        hidden = markov(6.4e-4, 1 / 30, [(100, 100), *fulls], t)
        return 0.99 * hidden * markov(1.6e-4, 1 / 30, fulls, t) * repaired(1.2e-3, 1 / 30, t)

    agrees(model, availability, lambda t, q: (8e-4 if trips else 2e-3) * q)
    parts = parts_of(model.events["a"].law, {})
    assert list(parts) == ["detected", "hidden", "missed by tests", "on demand"]
    assert math.prod(Evaluator({}, 777.0).state(law).q for law in parts.values()) == close(
        availability(777), 1e-9
    )
    assert is_enabler(parts["detected"], {}) == trips


def test_imperfect_tests():
    event = {"rate": 1e-6, "test_coverage": "90%", "test_interval": "1 y"}
    assert fta_cli.curve(single(event, time="10 y")).mean == close(8.28116e-3, 1e-6)


def test_an_initiator_and_an_enabler():
    assert state(single({"frequency": "2/y"}), None) == (0, 1, close(2 / 8760))
    model = single({"rate": 1e-3, "enabler": True})
    assert state(model, 100.0) == (close(-math.expm1(-0.1)), close(math.exp(-0.1)), 0)
    assert fta_cli.curve(model._replace(time=100.0)).mttf == close(1000, 1e-8)
    events = {"a": {"frequency": "2/y"}, "b": 0.01, "c": {"rate": 0}}
    lopa = model_of({"top": {"and": ["a", {"or": ["b", "c"]}]}, "events": events}, time="30 y")
    assert fta_cli.curve(lopa).mean_frequency == close(0.02 / 8760, 1e-9)


@pytest.mark.parametrize("key", ["reliability", "availability"])
def test_the_probability_of_working_keeps_its_digits(key):
    assert state(single({key: "0.999999999999"}), None).p == 1e-12
    assert state(single({key: "99.99999999999999999%"}), None).p == 1e-19
    assert state(single({key: 1e-30}), None).q == 1e-30


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ({"mttf": 200, "mttr": 4}, (4 / 204, 200 / 204, 1 / 204)),
        ({"mttf": 200, "mttr": 4, "demand": 0.5}, (104 / 204, 100 / 204, 0.5 / 204)),
        ({"mttf": 200, "mttr": 4, "dc": 1, "test_interval": 9}, (4 / 204, 200 / 204, 0)),
        ({"rate": 1e-3}, (1, 0, 0)),
        ({"rate": 0}, (0, 1, 0)),
        ({"weibull": {"scale": 10, "shape": 2}}, (1, 0, 0)),
        (TESTED, (math.nan, math.nan, math.nan)),
        (ALL, (math.nan, math.nan, math.nan)),
    ],
)
def test_the_steady_state(event, expected):
    model = single(event, time="inf")
    assert (model.time, model.warnings) == (math.inf, ())
    assert tuple(state(model, math.inf)) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("repair", [None, 1e-3, 0.1])
def test_a_common_failure_is_found_at_any_members_test(repair):
    law = {"rate": 2e-3, "test_interval": 100, **({"repair_rate": repair} if repair else {})}
    members = {**law, "first_test": 40}, law, {**law, "first_test": 275}
    model = group(*members, mgl=[0.2, 0.5], split="rate")
    for name, rate, firsts in [
        ("a", 1.6e-3, [40]),
        ("b", 1.6e-3, [100]),
        ("g[a+c]", 1e-4, [40, 275]),
        ("g[a+b+c]", 2e-4, [40, 100, 275]),
    ]:
        tests = [(100, first) for first in firsts]
        agrees(model, lambda t: markov(rate, repair, tests, t), lambda t, q: rate * q, name)  # noqa: B023


def test_the_mean_respects_staggered_tests():
    law = {"rate": 1e-5, "test_interval": 1000}
    model = group({**law, "first_test": 500}, law, beta=1)._replace(time=4000.0)
    assert fta_cli.curve(model).mean == close(1 + math.expm1(-5e-3) / 5e-3, 1e-9)


def test_beta_detected():
    by_rate = group(DIAGNOSED, DIAGNOSED, beta=0.1, beta_detected=0.05, split="rate")
    by_probability = group(DIAGNOSED, DIAGNOSED, beta=0.1, beta_detected=0.05)

    def works(t, hidden=1, detected=1):
        q = markov(hidden * 8e-4, 1 / 30, [(100, 100)], t)
        return q * repaired(detected * 1.2e-3, 1 / 30, t) if detected else q

    def share(t, hidden, detected):
        return 1 - hidden * (1 - works(t, 1, 0)) - detected * (works(t, 1, 0) - works(t))

    for name, *shares in [("a", 0.9, 0.95), ("g[a+b]", 0.1, 0.05)]:
        rate = shares[0] * 8e-4
        agrees(by_rate, lambda t: works(t, *shares), lambda t, q: rate * q, name)  # noqa: B023
        agrees(by_probability, lambda t: share(t, *shares), lambda t, q: rate * works(t), name)  # noqa: B023


@pytest.mark.parametrize("split", ["rate", "probability"])
def test_roles_pass_through_a_common_cause(split):
    for event, roles in [
        ({"frequency": "1/y"}, [True, False, False]),
        ({**ALL, "enabler": True}, [False, True, True]),
        (ALL, [False, False, True]),
    ]:
        model = group(event, event, beta=0.1, split=split)
        for cause in model.events.values():
            assert [is_a(cause.law, {}) for is_a in (is_initiator, is_enabler, is_tested)] == roles
    same = group(ALL, ALL, beta=0.1, beta_detected=0.1, split=split)
    assert state(same, 777.0, "g[a+b]") == pytest.approx(state(model, 777.0, "g[a+b]"), rel=1e-12)
    assert state(model, 0.0, "g[a+b]").p == close(0.001)
    model = group({"frequency": "1/y"}, {"frequency": "1/y"}, beta=0.1, split=split)
    assert state(model, None, "g[a+b]") == (0, 1, close(0.1 / 8760))


def test_samples_broadcast_against_times():
    def event(first, **values):
        return {**ALL, "first_test": first, **values}

    spread = {"uniform": {"min": 1e-3, "max": 3e-3}}
    keys = {"beta": 0.1, "beta_detected": 0.05}
    law = group(event(40, rate=spread), event(90, rate=spread), **keys).events["g[a+b]"].law
    sampler = Sampler({}, np.array(TIMES, float), np.random.default_rng(1), (3, 1))
    with np.errstate(all="ignore"):
        drawn = sampler.state(law)
    for i, rate in enumerate(1e-3 + 2e-3 * np.random.default_rng(1).random(3)):
        model = group(event(40, rate=rate), event(90, rate=rate), **keys)
        for j, time in enumerate(TIMES):
            expected = tuple(state(model, float(time), "g[a+b]"))
            assert tuple(row[i, j] for row in drawn) == pytest.approx(expected, rel=1e-11)


def safety_function(architecture, channel, beta, beta_detected, time):
    needed, count = map(int, architecture.split("oo"))
    names = list("abc"[:count])
    spec = {
        "top": {"atleast": count - needed + 1, "of": names},
        "events": {name: {**channel, "mttr": 8} for name in names},
    }
    if count > needed:
        keys = {"beta": beta, "beta_detected": beta_detected, "split": "rate"}
        spec["common_cause"] = {"g": {"members": names, **keys}}
    return fta_cli.curve(model_of(spec, time=time), points=2)


def test_iec_61508_tables_b3_and_b13(shared):
    with (shared / "cases/iec-61508.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 126
    for row in rows:
        channel = {key: row[key] for key in ("rate", "dc", "test_interval")}
        betas, time = (row["beta"], row["beta_detected"]), 2 * float(row["test_interval"])
        curve = safety_function(row["architecture"], channel, *betas, time)
        value = curve.mean if row["measure"] == "mean" else curve.mean_frequency
        assert value == close(row["published"], 0.06), row


@pytest.mark.parametrize(("dc", "mean"), [(0, 6e-3), (0.6, 2e-3), (0.9, 4.4e-4), (0.99, 4.4e-5)])
def test_iec_61508_table_b9(dc, mean):
    channel = {"rate": 5e-6, "dc": dc, "test_interval": "1 y"}
    channel.update(test_coverage="90%", full_test_interval="10 y")
    value = safety_function("1oo2", channel, 0.1, 0.05, "10 y").mean
    assert value == close(mean, 0.06)
    assert dc or value == close(5.73e-3, 2e-3)


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"dc": 0.9, "rate": 1e-6, "mttr": 8}, "`dc` needs a `test_interval`"),
        ({"dc": 0.9, "rate": 1e-6, "test_interval": 9}, "`dc` needs a `repair_rate` or an `mttr`"),
        ({**TESTED, "dc": 90}, "write `90%`"),
        ({**TESTED, "trip_on_detection": False}, "needs a `dc`"),
        ({**TESTED, "full_test_interval": 900}, "needs a `test_coverage`"),
        ({**ALL, "full_test_interval": 0}, "above 0"),
        ({**ALL, "full_test_interval": "inf"}, "not a number"),
        ({"demand": 0.1}, "needs a law of time"),
        ({"demand": 0.1, "probability": 0.1}, "needs a law of time"),
        ({"demand": 0.1, "frequency": "1/y"}, "needs a law of time"),
        ({"frequency": "1/y", "rate": 1e-6}, "has both"),
        ({"frequency": "1/y", "enabler": True}, "has both"),
        ({"frequency": "1 y"}, "a rate is needed"),
        ({"reliability": 0.9, "probability": 0.1}, "has both"),
        ({"reliability": 0.9, "availability": 0.9}, "has both"),
    ],
)
def test_mistakes(event, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        single(event)


def test_likely_slips():
    def codes(model):
        return [warning.code for warning in model.warnings]

    assert codes(single({"frequency": 0.1})) == ["likely-slip"]
    assert codes(single({"frequency": "0.1/h"})) == []
    assert codes(single({**ALL, "rate": 500, "enabler": True})) == ["likely-slip"]
    assert codes(single({"reliability": 0.9}, set={"a": 0.99})) == ["likely-slip"]
    assert codes(group(TESTED, TESTED, beta=0.1, beta_detected=0.05)) == ["common-cause"]


def test_a_setting_keeps_the_role():
    assert state(single({"frequency": "1/y"}, set={"a": "3/y"}), None) == (0, 1, close(3 / 8760))
    for event in ({"rate": 1e-3, "enabler": True}, {"enabler": True}):
        model = single(event, set={"a": 0.25})
        assert is_enabler(model.events["a"].law, {}) and state(model, None).p == 0.25
