"""Random trees under random combinations of options, each held to enumeration."""

import csv
import io
import random

import pytest

from tests.support import Truth, close, random_tree

EXACT = ["exact", "truth-table", "pivotal"]
BOUNDS = {"rare-event": "upper", "mcub": "upper", "path-bound": "lower"}
OTHERS = ["cut", "path", "inclusion-exclusion", "gate", *BOUNDS]


def with_unnamed(spec, rng):
    """The same tree with one gate written in place, and the name that fta gives it."""
    users = {n: [g for g, d in spec["gates"].items() if n in d["inputs"]] for n in spec["gates"]}
    once = [name for name, owners in users.items() if len(owners) == 1]
    if not once:
        return spec, {}
    name = rng.choice(once)
    [owner], gates = users[name], dict(spec["gates"])
    body = gates.pop(name)
    inputs = [body if other == name else other for other in gates[owner]["inputs"]]
    gates[owner] = {**gates[owner], "inputs": inputs}
    return {**spec, "gates": gates}, {name: f"{owner}#1"}


def as_diagram(spec):
    """A coherent tree as a block diagram whose parts have the gates' names."""
    written = set()

    def part(name):
        if name not in spec["gates"] or name in written:
            return name
        written.add(name)
        gate = spec["gates"][name]
        parts = [part(other) for other in gate["inputs"]]
        if gate["type"] == "atleast":
            return {"name": name, "need": len(parts) - gate["k"] + 1, "of": parts}
        return {"name": name, "series" if gate["type"] == "or" else "parallel": parts}

    return {"diagram": part(spec["top"]), "events": spec["events"]}, written


def draw(seed):
    """The file, its options, the tree that they come to, its top, and fta's names for the gates."""
    rng = random.Random(seed)
    style = rng.choice(["named", "unnamed", "diagram"])
    spec = random_tree(seed, negation=style != "diagram", most_events=6)
    file, names, tops = spec, {}, list(spec["gates"])
    if style == "unnamed":
        file, names = with_unnamed(spec, rng)
        tops += list(names) * 5
    elif style == "diagram":
        file, written = as_diagram(spec)
        tops = sorted(written)
    top, events = rng.choice(tops), dict(spec["events"])
    options = ["--top", names.get(top, top)]
    for name in rng.sample([n for n in events if n != "h"], rng.randint(0, 2)):
        value = rng.choice(["0.3", "0.05", "true", "false"])
        options += ["--set", f"{name}={value}"]
        events[name] = value if value[0] == "0" else {"house": value == "true"}
    return rng, file, options, {**spec, "events": events}, top, names


def holds(value, truth, exact, bound):
    if exact:
        return value == close(truth, 1e-9)
    return {"upper": value >= truth * (1 - 1e-9), "lower": value <= truth * (1 + 1e-9), None: True}[
        bound
    ]


@pytest.mark.parametrize("seed", range(150))
def test_quantify(fta, seed):
    rng, file, options, spec, top, names = draw(seed)
    method, gates = rng.choice(EXACT * 2 + OTHERS), rng.random() < 0.6
    options += ["--method", method, *(["--gates"] if gates else [])]
    truncated = not gates and method in ("exact", "cut", "mcub") and rng.random() < 0.5
    if truncated:
        options += rng.choice([["--max-order", "2"], ["--cutoff", "0.01"]])
    outcome = fta("quantify", *options, "--format", "json", stdin=file)
    assert outcome.code == 0, outcome.err
    data, ours = outcome.data, {new: old for old, new in names.items()}
    assert data["top"] == names.get(top, top)
    assert data["exact"] or method not in EXACT or truncated
    values = {data["top"]: data["unavailability"]}
    if gates:
        assert data["gates"][data["top"]] == data["unavailability"]
        values = data["gates"]
    for name, value in values.items():
        truth = Truth.of(spec, ours.get(name, name)).chance()
        assert holds(value, truth, data["exact"], data["bound"]), name

    rows = list(
        csv.DictReader(io.StringIO(fta("quantify", *options, "--format", "csv", stdin=file).out))
    )
    assert {row.get("gate") or row["top"]: float(row["unavailability"]) for row in rows} == values
    assert {row["exact"] for row in rows} == {str(data["exact"]).lower()}
    plain = fta("quantify", *options, "--format", "plain", stdin=file)
    assert [float(line.split("\t")[-1]) for line in plain.out.splitlines()] == list(values.values())
    assert ("not exact" in plain.err) != data["exact"]


@pytest.mark.parametrize("seed", range(150, 270))
def test_sets(fta, seed):
    rng, file, options, spec, top, _ = draw(seed)
    truth, path = Truth.of(spec, top), rng.random() < 0.4
    everything = wanted = truth.path_sets if path else truth.cut_sets
    if rng.random() < 0.4:
        options += ["--max-order", order := rng.randint(0, 3)]
        wanted = {s for s in wanted if len(s) <= order}
    if rng.random() < 0.4:
        options += ["--cutoff", cutoff := rng.choice([0.003, 0.07, 0.6])]
        wanted = {s for s in wanted if truth.weight(s, path) >= cutoff}
    if truth.all and rng.random() < 0.4:
        options += ["--containing", name := rng.choice(sorted(truth.all))]
        wanted = {s for s in wanted if name in s}
    options += ["--algorithm", rng.choice(["bdd", "bdd", "mocus", "micsup"])]
    options += ["--sort", rng.choice(["probability", "order", "none"])]
    command = "pathsets" if path else "cutsets"
    data = fta(command, *options, "--format", "json", stdin=file).data
    assert {frozenset(s["events"]) for s in data["sets"]} == wanted
    assert (data["count"], data["complete"]) == (len(wanted), wanted == everything)
    for found in data["sets"]:
        assert found["probability"] == close(truth.weight(found["events"], path))
    lines = fta(command, *options, "--format", "plain", stdin=file).out.splitlines()
    assert [line.split() for line in lines] == [s["events"] for s in data["sets"]]
    rows = csv.DictReader(io.StringIO(fta(command, *options, "--format", "csv", stdin=file).out))
    assert [row["events"] for row in rows] == [" | ".join(s["events"]) for s in data["sets"]]


@pytest.mark.parametrize("seed", range(270, 330))
def test_every_command_agrees_on_the_top(fta, seed):
    _, file, options, spec, top, _ = draw(seed)
    expected = close(Truth.of(spec, top).chance(), 1e-9)

    def data(*args):
        return fta(*args, *options, "--format", "json", stdin=file).data

    assert data("importance")["unavailability"] == expected
    assert data("truth-table")["unavailability"] == expected
    assert data("show")["nodes"][0]["probability"] == expected
    assert data("curve", "--time", 5)["mean"] == expected
    assert data("uncertainty", "--samples", 2)["point"] == expected
    assert data("check", "--max-probability", 0.5)["checks"][0]["actual"] == expected
    assert (
        data("quantify", "--method", "all", "--gates")["results"][0]["unavailability"] == expected
    )
    for target in ("yaml", "open-psa"):
        written = fta("convert", *options, "--to", target, stdin=file).out
        assert fta("quantify", "--format", "json", stdin=written).data["unavailability"] == expected
