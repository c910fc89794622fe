"""Each event's probability against the closed form of its law."""

import math

import pytest

import fta_cli
from tests.engine.support import system
from tests.support import close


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


def test_time_is_never_assumed(fta):
    spec = {"top": {"or": ["a"]}, "events": {"a": {"rate": "r"}}, "parameters": {"r": 1}}
    for command in ("quantify", "importance", "uncertainty"):
        refused = fta(command, stdin=spec)
        assert (refused.code, refused.out, "--time" in refused.err) == (2, "", True)
        assert fta(command, "--time", "1 d", stdin=spec).code == 0
    data = fta("quantify", "--time", "2d", "--set", "r=0.5/d", "--format", "json", stdin=spec).data
    assert (data["time"], data["unavailability"]) == (48, close(1 - 1 / math.e))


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
