"""The mean and the frequency, held to enumeration and plain numerical integration."""

import json
import math
import random

import numpy as np
import pytest

import fta_cli
from tests.support import Truth, close, model_of, random_tree

END = 6.0
# Tests fall on whole hours, so that Gauss's rule within each hour never meets a jump.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)
TIMES = np.concatenate([hour + (_POINTS + 1) / 2 for hour in range(int(END))])
WEIGHTS = np.tile(_WEIGHTS / 2, int(END)) / END


def random_law(rng, initiators):
    """The keys of an event, and its q and w at TIMES."""
    rate, zero = rng.choice([0.01, 0.05, 0.2]), 0 * TIMES
    kind = rng.choice(
        ["fixed", "life", "repair", "test", "test", "enabler", *["initiator"] * initiators]
    )
    if kind == "fixed":
        return {"probability": rate}, zero + rate, zero
    if kind == "initiator":
        return {"frequency": rate}, zero, zero + rate
    if kind == "repair":
        q = rate / (rate + 0.5) * -np.expm1(-(rate + 0.5) * TIMES)
        return {"rate": rate, "mttr": 2}, q, rate * (1 - q)
    if kind == "life":
        q = -np.expm1(-rate * TIMES)
        return {"rate": rate}, q, rate * (1 - q)
    interval = rng.choice([1, 2, 3])
    q, keys = -np.expm1(-rate * (TIMES % interval)), {"rate": rate, "test_interval": interval}
    return ({**keys, "enabler": True}, q, zero) if kind == "enabler" else (keys, q, rate * (1 - q))


class Course:
    """Every state of a random tree, at every time."""

    def __init__(self, seed, negation=False, initiators=0, demand=False):
        rng, spec = random.Random(seed), random_tree(seed, negation, most_events=5)
        laws = {name: random_law(rng, initiators) for name in spec["events"] if name != "h"}
        if demand:
            laws["i"] = ({"frequency": 0.3}, 0 * TIMES, 0 * TIMES + 0.3)
            spec["gates"]["T"] = {"type": "and", "inputs": [spec["top"], "i"]}
            spec["events"]["i"], spec["top"] = 0, "T"
        self.truth = Truth.of(spec)
        self.q, self.w = ({name: law[i] for name, law in laws.items()} for i in (1, 2))
        events = {**spec["events"], **{name: law[0] for name, law in laws.items()}}
        self.spec = {**spec, "events": events, "mission_time": END}
        self.model = model_of(self.spec)

    def value(self, measure, counts=lambda state: True, failed=None, **fixed):
        """Over the failed states that `counts` accepts. For a frequency, over the ways into them."""
        q, w = {**self.q, **fixed}, {**self.w, **dict.fromkeys(fixed, 0)}
        failed = self.truth.failed if failed is None else failed

        def chance(state, but=None):
            return math.prod(
                (q[n] if n in state else 1 - q[n] for n in q if n != but), start=TIMES * 0 + 1
            )

        total = 0 * TIMES
        for state in filter(counts, failed):
            if measure == "mean":
                total = total + chance(state)
            else:
                total = total + sum(
                    w[n] * chance(state, n) for n in state if state - {n} not in failed
                )
        return float(total @ WEIGHTS)

    def of_set(self, measure, names):
        return self.value(measure, failed={s for s in self.truth.states if set(names) <= s})


CASES = [
    *[("mean", {"negation": n}) for n in (False, True)],
    *[("frequency", {"initiators": n}) for n in (0, 2)],
    *[("frequency", {"negation": n, "demand": True}) for n in (False, True)],
]


def courses(measure, options, count=14):
    found = (Course(seed, **options) for seed in range(100))
    kept = [
        course
        for course, _ in zip((c for c in found if c.value(measure)), range(count), strict=False)
    ]
    assert len(kept) == count
    return kept


def near(value, scale):
    return pytest.approx(value, rel=1e-7, abs=1e-9 * scale)


@pytest.mark.parametrize(("measure", "options"), CASES)
def test_the_top_and_its_cut_sets(core, measure, options):
    for course in courses(measure, options, 8):
        model, value = course.model, course.value(measure)
        result = fta_cli.quantify(model, measure=measure)
        assert (result.measure, result.value, result.exact) == (measure, close(value, 1e-7), True)
        own = {names: course.of_set(measure, names) for names in course.truth.cut_sets}
        sets = list(fta_cli.cut_sets(model, measure=measure))
        assert {frozenset(s.events): s.value for s in sets} == {
            n: near(v, value) for n, v in own.items()
        }
        assert [s.value for s in sets] == [
            near(v, value) for v in sorted(own.values(), reverse=True)
        ]
        assert list(fta_cli.cut_sets(model, measure=measure, limit=1)) == sets[:1]
        cutoff = min(1, sets[len(sets) // 2].value * 0.999) or 1e-30
        kept = fta_cli.cut_sets(model, measure=measure, cutoff=cutoff)
        assert list(kept) == [s for s in sets if s.value >= cutoff]
        rare = fta_cli.quantify(model, measure=measure, method="rare-event")
        assert (rare.value, rare.bound) == (close(min(1, sum(own.values())), 1e-7), "upper")
        if measure == "mean" or options.get("demand"):
            mcub = fta_cli.quantify(model, measure=measure, method="mcub").value
            assert value * (1 - 1e-7) <= mcub <= rare.value * (1 + 1e-7)


@pytest.mark.parametrize(("measure", "options"), CASES)
def test_importance(core, measure, options):
    for course in courses(measure, options, 8):
        value, result = course.value(measure), fta_cli.importance(course.model, measure=measure)
        assert result.value == close(value, 1e-7)
        for row in result.events:
            name = row.name
            failed, working = (course.value(measure, **{name: state}) for state in (1, 0))
            own = [s for s in course.truth.cut_sets if name in s]
            in_set = course.value(measure, lambda state, own=own: any(s <= state for s in own))
            occurred = course.value(measure, lambda state, name=name: name in state)
            assert row.criticality == near(1 - working / value, 1)
            assert row.rrw == (close(value / working, 1e-6) if working else math.inf)
            assert (row.fussell_vesely, row.diagnostic) == (
                near(in_set / value, 1),
                near(occurred / value, 1),
            )
            if "frequency" in course.spec["events"][name]:
                assert row.raw is None
            else:
                assert (row.raw, row.birnbaum) == (
                    near(failed / value, 1),
                    near(failed - working, value),
                )


@pytest.mark.parametrize(("measure", "options"), CASES)
def test_every_analysis_gives_the_same_number(fta, tmp_path, measure, options):
    for course in courses(measure, options, 3):
        value = close(course.value(measure), 1e-7)
        (tmp_path / "m.json").write_text(json.dumps({**course.spec, "measure": measure}))

        def data(*args):
            return fta(*args, "m.json", "--format", "json").data

        gates = data("quantify", "--gates")["gates"]
        for name in gates if measure == "mean" else [course.spec["top"]]:
            failed = Truth.of(
                {**course.spec, "events": {**course.spec["events"], **dict.fromkeys(course.q, 0)}},
                name,
            ).failed
            assert gates[name] == near(course.value(measure, failed=failed), 1e-3)
        assert float(fta("quantify", "m.json", "--format", "plain").out) == value
        spread = data("uncertainty", "--samples", 3)
        assert (spread["measure"], spread["point"]) == (measure, value)
        assert spread["mean"] == close(spread["point"], 2e-5)
        assert data("diff", "m.json")["new"]["value"] == value
        assert data("curve")["mean" if measure == "mean" else "mean_frequency"] == value
        option = "--max-pfd-avg" if measure == "mean" else "--max-frequency"
        assert data("check", option, 1e-9)["checks"][0]["actual"] == value


def test_the_best_sets_are_not_the_likeliest_at_their_peak():
    """Far more sets than are first taken, whose peaks rank them wrongly."""
    events = {
        f"a{i}": {"rate": 1e-3 + i * 1e-6, "test_interval": 10, "first_test": 10} for i in range(30)
    }
    events |= {
        f"b{i}": {"rate": 1e-3, "test_interval": 10, "first_test": 5 if i else 10}
        for i in range(30)
    }
    gates = {"T": {"and": [{"or": [n for n in events if n[0] == side]} for side in "ab"]}}
    model = model_of({"gates": gates, "events": events, "mission_time": 100})
    best = fta_cli.cut_sets(model, measure="mean", limit=3)
    assert [s.events for s in best] == [("a29", "b0"), ("a28", "b0"), ("a27", "b0")]


def test_a_valve_and_a_sensor(fta):
    text = (
        "mission_time: 10 y\ngates: {T: {or: [valve, sensor]}}\nevents:\n"
        "  valve: {rate: 1e-6, test_interval: 1 y}\n  sensor: {rate: 5e-7, test_interval: 3 y}"
    )
    data = fta("importance", "--measure", "mean", "--format", "json", stdin=text).data
    assert data["value"] == close(1.04433e-2, 1e-5)
    assert (data["events"][0]["name"], round(data["events"][0]["criticality"], 2)) == (
        "sensor",
        0.58,
    )
    for command in ("quantify", "cutsets", "importance"):
        assert "--measure mean" in fta(command, stdin=text).err
        assert fta(command, "--measure", "unavailability", stdin=text).err == ""
    assert "SIL 1" in fta("quantify", "--measure", "mean", stdin=text).out


DEMAND = "gates: {T: {and: [demand, barrier]}}\nevents: {demand: {frequency: 2/y}, barrier: 0.01}\n"


def test_a_recurring_demand(fta):
    for time in ([], ["--time", "30 y"], ["--time", "inf"]):
        data = fta("quantify", *time, "--format", "json", stdin=DEMAND).data
        assert (data["measure"], data["value"]) == ("frequency", close(0.02 / 8760))
    assert (
        "SIL" not in fta("quantify", stdin=DEMAND).out + fta("curve", "--time", 9, stdin=DEMAND).out
    )
    assert "0.02/y" in fta("show", stdin=DEMAND).out and "f = 2/y" in fta("draw", stdin=DEMAND).out
    codes = [
        fta("check", "--max-frequency", limit, stdin=DEMAND).code for limit in ("0.03/y", "0.01/y")
    ]
    assert codes == [0, 1]
    assert fta("check", "--max-probability", 1e-9, stdin=DEMAND).code == 2
    assert "takes no time" in fta("quantify", "--measure", "mean", stdin=DEMAND).err


@pytest.mark.parametrize(
    ("top", "code", "words"),
    [
        ("{and: [i, j]}", 2, "two initiators"),
        ("{or: [{and: [i, j]}, {and: [i, p]}]}", 0, "{i, j} has two initiators"),
        ("{or: [p, {and: [i, r]}]}", 0, "{p} has no initiator"),
        ("{or: [r, {and: [i, p]}]}", 0, "{r} has no initiator"),
        ("{or: [i, {not: r}]}", 2, "negation"),
        ("{and: [p, e]}", 2, "no event under it has a rate"),
    ],
)
def test_no_quiet_zero(fta, top, code, words):
    events = "{i: {frequency: 1/y}, j: {frequency: 1/y}, p: 0.1, r: {rate: 1e-4}, e: {rate: 1e-4, enabler: true}}"
    text = f"mission_time: 10\ngates: {{T: {top}}}\nevents: {events}"
    for command in ("quantify", "cutsets", "importance", "uncertainty"):
        outcome = fta(command, "--measure", "frequency", stdin=text)
        assert outcome.code == code and words in outcome.err


def test_the_steady_state(fta):
    text = "gates: {T: {and: [a, b]}}\nevents: {a: {mttf: 200, mttr: 4}, b: {mttf: 200, mttr: 4}}"
    data = fta("quantify", "--time", "inf", "--format", "json", stdin=text).data
    q = (4 / 204) ** 2
    assert (data["time"], data["unavailability"], data["mdt"]) == ("inf", close(q), close(2))
    assert (data["frequency"], data["mtbf"]) == (close(q / 2), close(2 / q))
    for command in ("cutsets", "importance", "show", "truth-table", "uncertainty", "report"):
        assert fta(command, "--time", "inf", stdin=text).code == 0
    tested = text.replace("mttr: 4}}", "test_interval: 4}}")
    assert "no steady state" in fta("quantify", "--time", "inf", stdin=tested).err


def test_the_mttf_needs_no_time(fta):
    text = "gates: {T: {and: [a, b]}}\nevents: {a: {mttf: 200}, b: {mttf: 200}}"
    for command in (["curve"], ["quantify", "--time", "inf"]):
        assert fta(*command, "--format", "json", stdin=text).data["mttf"] == close(300, 1e-6)
    assert "SIL" not in fta("curve", "--time", 1, stdin=text).out


def test_sampling_the_mean_and_the_frequency():
    """For one tested event with a uniform rate, each quantile is the measure at that rate."""
    text = "mission_time: 40\ngates: {T: {or: [a]}}\nevents: {a: {rate: {uniform: {min: 0.01, max: 0.03}}, test_interval: 10}}"
    for measure, of_rate in (
        ("mean", lambda x: 1 + math.expm1(-10 * x) / (10 * x)),
        ("frequency", lambda x: -math.expm1(-10 * x) / 10),
    ):
        result = fta_cli.uncertainty(fta_cli.loads(text), measure=measure, samples=20_000)
        assert result.quantiles == {
            "0.05": close(of_rate(0.011), 0.01),
            "0.5": close(of_rate(0.02), 0.01),
            "0.95": close(of_rate(0.029), 0.01),
        }
        assert (result.values.min(), result.values.max()) == (
            close(of_rate(0.01), 1e-3),
            close(of_rate(0.03), 1e-3),
        )
