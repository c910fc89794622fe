"""A new law needs only its record, and a new kind of gate is never taken for another."""

import subprocess
import sys

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from fta_cli.model.gate_kinds import GATE_KINDS, GateKind
from tests.support import ROOT

# In a process of its own, since a record is meant to be there before anything reads a file.
TOY = """
import pathlib, sys
import jsonschema, pytest, yaml
import fta_cli
from fta_cli.model.expression import SPAN
from fta_cli.model.laws import Argument, Law, State, register
from fta_cli.model.laws.record import MISSION_TIME

class Ramp(Law):
    op = "ramp"
    arguments = (Argument("life", "time", SPAN, "worn out at {} h", "life", "Most."), MISSION_TIME)

    def state(self, xp, life, t):
        p = xp.minimum(t / life, 1.0)
        return State(p, 1 - p, xp.where(t < life, 1 / life, 0.0))

    def jumps(self, values):
        return [values[0]]

register(Ramp())
from fta_cli.formats.native.schema import json_schema
from fta_cli.formats.write import write_model
from fta_cli.output.parts.laws import Laws

tree = "gates: {T: {or: [a]}}\\n"
text = tree + "events: {a: {life: 10 d}}"
model = fta_cli.loads(text, time=60)
assert fta_cli.quantify(model).unavailability == 0.25
assert fta_cli.curve(fta_cli.loads(text, time=1000)).mean == pytest.approx(0.88, rel=1e-12)
assert Laws(model).of(model.events["a"]) == "worn out at 240 h"
jsonschema.validate(yaml.safe_load(text), json_schema())
assert fta_cli.loads(write_model(model, "yaml")[0]).events["a"].law == model.events["a"].law
for target in ("open-psa", "galileo"):
    with pytest.raises(fta_cli.ModelError, match="cannot hold the failure law of `a`"):
        write_model(model, target)
with pytest.raises(fta_cli.ModelError, match="the life is 0"):
    fta_cli.loads(tree + "events: {a: {life: 0}}")
table = pathlib.Path(sys.argv[1])
table.write_text("Name,Life (d)\\na,10\\n")
assert fta_cli.quantify(fta_cli.loads(tree, merge=table, time=60)).unavailability == 0.25
"""
FIXED = """
import sys, fta_cli
fta_cli.quantify(fta_cli.loads("top: {or: [a, {name: b, probability: 0.2}]}\\nevents: {a: 0.1}"))
assert "fta_cli.model.laws" not in sys.modules
"""


def run(script, *args):
    command = [sys.executable, "-c", script, *map(str, args)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=120)
    assert done.returncode == 0, done.stderr


def test_a_toy_law_works_everywhere(tmp_path):
    run(TOY, tmp_path / "data.csv")


def test_fixed_probabilities_import_no_law():
    run(FIXED)


@pytest.mark.parametrize("target", ["open-psa", "galileo"])
def test_a_format_refuses_a_gate_kind_that_it_does_not_know(monkeypatch, target):
    monkeypatch.setitem(GATE_KINDS, "spare", GateKind("all", "A toy.", dual="or"))
    model = fta_cli.loads("gates: {T: {type: spare, inputs: [a, b]}}")
    with pytest.raises(fta_cli.ModelError, match="cannot hold the `spare`"):
        write_model(model, target)
