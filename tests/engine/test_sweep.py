"""`fta sweep`, held to closed forms."""

import math

import pytest

import fta_cli
from fta_cli.engine import solved_model
from tests.support import close

VALVE = """
mission_time: 4 y
parameters: {tau: 1 y, rate: 1e-6}
gates: {T: {or: [valve, {and: [bypass, pipe]}]}}
events: {valve: {rate: rate, test_interval: tau}, bypass: {house: false}, pipe: 0.5}
checks: [{max_pfd_avg: 5e-3}]
"""


def pfd(rate, tau):
    return 1 + math.expm1(-rate * tau) / (rate * tau)


def test_how_long_may_the_test_interval_be(fta, monkeypatch):
    built, diagram = [], solved_model.TreeDiagram
    monkeypatch.setattr(
        solved_model, "TreeDiagram", lambda *args: built.append(1) or diagram(*args)
    )
    args = ["sweep", "--measure", "mean", "--vary", "tau=6mo,1y,2y"]
    rows = fta(*args, "--format", "json", stdin=VALVE).data["rows"]
    assert len(built) == 1
    assert [(row["set"], row["value"], row["passed"]) for row in rows] == [
        ({"tau": tau}, close(pfd(1e-6, tau), 1e-7), tau < 10_000) for tau in (4380, 8760, 17520)
    ]
    assert fta(*args, "--format", "csv", stdin=VALVE).out.startswith("tau,value\n4380.0,0.0021")
    assert fta(*args, stdin=VALVE).out.count("SIL 2") == 3


def test_ranges_and_combinations():
    model = fta_cli.loads(VALVE)
    vary = {"rate": "1e-6..1e-4", "tau": "1y..2y", "bypass": [False, True]}
    rows = fta_cli.sweep(model, vary=vary, points=3).rows
    assert [row.set for row in rows] == [
        {"rate": rate, "tau": tau, "bypass": bypass}
        for rate in (1e-6, 1e-5, 1e-4)
        for tau in (8760, 13140, 17520)
        for bypass in (0, 1)
    ]
    for row in rows:
        age = (4 * 8760 - 1) % row.set["tau"] + 1
        assert row.value == close(
            1 - math.exp(-row.set["rate"] * age) * (1 - row.set["bypass"] / 2), 1e-9
        )
    assert [row.set for row in fta_cli.sweep(model, vary={"pipe": "0,10%"}).rows] == [
        {"pipe": 0},
        {"pipe": 0.1},
    ]


def test_a_common_cause_follows():
    text = "parameters: {q: 0.1, b: 0.1}\ngates: {T: {and: [x, y]}}\nevents: {x: q, y: q}\ncommon_cause: {g: {members: [x, y], beta: b}}"
    for row in fta_cli.sweep(fta_cli.loads(text), vary={"b": [0, 0.5], "q": [0.2]}).rows:
        common, own = 0.2 * row.set["b"], 0.2 * (1 - row.set["b"])
        assert row.value == close(common + (1 - common) * own**2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "nothing to vary"),
        (["--vary", "tua=1,2"], "did you mean `tau`"),
        (["--vary", "tau=1/y,2/y"], "is a rate"),
        (["--vary", "tau=1..5y"], "different kinds of unit"),
        (["--vary", "tau=1,,2"], "missing"),
        (["--vary", "tau=0,1"], "above 0"),
        (["--vary", "tau=1,2", "--points", 5], "needs a range"),
        (["--vary", "tau=1,2", "--set", "tau=3"], "twice"),
    ],
)
def test_refusals(fta, options, words):
    outcome = fta("sweep", *options, stdin=VALVE)
    assert outcome.code == 2 and words in outcome.err


def test_the_plot(fta, tmp_path):
    assert (
        fta(
            "sweep", "--measure", "mean", "--vary", "tau=6mo..2y", "--plot", "p.svg", stdin=VALVE
        ).code
        == 0
    )
    assert all(
        text in (tmp_path / "p.svg").read_text() for text in ("tau (h)", "SIL 2", "Limit 0.005")
    )
