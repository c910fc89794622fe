"""Arithmetic over parameters."""

import json
import random

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from fta_cli.model.evaluate import Evaluator
from tests.support import close, model_of

PARAMETERS = {
    "twice": "2 * base",  # before what it uses
    "base": "1e-6/h",
    "dc": "90%",
    "interval": "1 y",
    "pump-rate": 3e-6,
    "pump": 5,
    "rate": 2,
    "my rate": 4e-6,
    "2oo3": 0.5,
    "d": 4,
    "r": "0.999999999999",
}


def load(key, text, parameters=PARAMETERS, **options):
    event = {key: text, **({"rate": 1e-9} if key == "exposure" else {})}
    return model_of(
        {"parameters": parameters, "top": {"or": "a"}, "events": {"a": event}}, **options
    )


def value(model, key):
    law = model.events["a"].law
    written = law if key == "probability" else law.args[key == "exposure"]
    return Evaluator(model.parameters, None).value(written)


@pytest.mark.parametrize(
    ("key", "text", "expected"),
    [
        ("probability", "1/1000", 1e-3),
        ("probability", "1 - r", 1e-12),
        ("probability", "base * interval / 2", 4.38e-3),
        ("probability", "2oo3^2 * 50%", 0.125),
        ("probability", "2 ** -3 ^ 2 * -(1 - 2)", 2**-9),
        ("probability", "(1) / d", 0.25),
        ("probability", "1/d + 1/pump", 0.45),
        ("rate", "(1 - dc) * twice", 2e-7),
        ("rate", "(1 − dc) × 1e-6", 1e-7),
        ("rate", "pump-rate", 3e-6),
        ("rate", "2*pump-rate + my rate", 1e-5),
        ("rate", "pump - rate", 3),
        ("rate", "1/d", 1 / 24),
        ("rate", "1/2/y", 0.5 / 8760),
        ("rate", "2/y * 0.1 + 100 FIT + 2 fpmh", 0.2 / 8760 + 2.1e-6),
        ("rate", "1 / interval", 1 / 8760),
        ("rate", "5 fpmh", 5e-6),
        ("exposure", "interval / 2 + 24", 4404),
        ("exposure", "3 / 2/y", 1.5 * 8760),
    ],
)
def test_values(key, text, expected):
    model = load(key, text)
    assert value(model, key) == close(expected)
    for target in ("yaml", "json", "open-psa"):
        written, losses = write_model(model, target)
        assert value(fta_cli.loads(written), key) == close(expected)
        assert target == "open-psa" or not losses


def test_random_arithmetic_is_pythons_and_is_written_back():
    rng = random.Random(1)

    def text(depth):
        if not depth:
            return rng.choice(["x", "d", "2", "0.5", "10", "1000"])
        inner = f"{text(depth - 1)} {rng.choice('+-*/')} {text(rng.randrange(depth))}"
        return rng.choice(["{}", "({})", "(-({}))", "({})**2"]).format(inner)

    for _ in range(100):
        formula, names = f"({text(3)})", {"x": 0.37, "d": 1.9}
        try:
            expected = eval(formula, dict(names))
        except ZeroDivisionError:
            continue
        model = load("probability", 0.1, {**names, "p": formula})
        for read in (model, fta_cli.loads(write_model(model, "json")[0])):
            assert Evaluator(read.parameters, None).value(read.parameters["p"]) == close(expected)


def test_it_is_written_as_arithmetic():
    data = json.loads(write_model(load("rate", "(1-dc)*twice"), "json")[0])
    assert (data["events"]["a"], data["parameters"]["twice"]) == (
        {"rate": "(1 - dc) * twice"},
        "2 * base",
    )


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("rate", "2 * interval", "is a time, and a rate is needed"),
        ("exposure", "twice", "`twice` is a rate"),
        ("probability", "base * base", "to the power -2"),
        ("rate", "base + interval", "a rate and a time"),
        ("probability", "2 ^ interval", "an exponent"),
        ("rate", "2 * bsae", "did you mean `base`"),
        ("rate", "pump-rte", "did you mean `pump-rate`"),
        ("rate", "2 base * 3", "an operator is needed"),
        ("rate", "(base", "is needed at the end"),
        ("probability", "1/0", "division by 0"),
        ("probability", "3/2", "between 0 and 1"),
        ("probability", "9^9^9^9", "between 0 and 1"),
        ("rate", "10-6", "a power of ten"),
        ("rate", "5.0-3", "a power of ten"),
        ("exposure", "2024-01-05", "a date"),
        ("exposure", "5 +- 1", "a tolerance"),
        ("rate", "exp(1)", "no parameter has that name"),
        ("rate", "(" * 400 + "1" + ")" * 400, "limit of 100"),
        ("rate", "1 + " * 9999 + "1", "limit of 1,000"),
    ],
    ids=lambda text: text[:20],
)
def test_mistakes(key, text, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        load(key, text)


def test_a_loop():
    with pytest.raises(fta_cli.ModelError, match="x -> z -> x"):
        load("rate", "x", {"x": "2 * z", "z": "x / 2"})


def test_a_unit_that_is_also_a_parameter():
    assert "unit" in [warning.code for warning in load("rate", "1/d").warnings]


def test_a_unit_in_a_comment_is_not_passed_over():
    model = fta_cli.loads("top: {or: a}\nevents:\n  a: {rate: 1/1000}  # per year")
    assert [warning.code for warning in model.warnings] == ["unit-in-comment"]


def test_settings():
    assert value(load("rate", "twice", set={"base": "3 * base"}), "rate") == close(6e-6)
    assert value(load("rate", "twice", set={"twice": "my rate"}), "rate") == close(4e-6)
    assert value(load("rate", "twice", set={"a": "1/8"}), "probability") == 0.125
    assert load("rate", "twice", time="2 * interval").time == 17520
    for wrong in ({"base": "5 h"}, {"base": "2 * interval"}, {"a": "2 * base"}, {"a": "2 * nil"}):
        with pytest.raises(fta_cli.FtaError):
            load("rate", "twice", set=wrong)


def test_a_draw_goes_through_it():
    model = load("probability", "2 * p", {"p": {"uniform": {"min": "1/10", "max": 0.3}}})
    assert fta_cli.uncertainty(model).sd == close(0.4 / 12**0.5, 0.03)
