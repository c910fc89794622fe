"""Random trees, and their answers by enumeration in exact fractions."""

import itertools
import json
import math
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import fta_cli

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
SAMPLES = ROOT / "samples"
COMMAND = [sys.executable, "-m", "fta_cli"]

NAMES = [
    "[red]x[/red] :smile:",
    "=1+1",
    "</text><script>alert(1)</script>",
    "a|b *c* `d` $e$ _f_ \\g",
    'say "hi" & {{ 7*7 }} @team',
    "\x1b[2J\x9b\u202e\n::error::100%0A",
    "泵 Kühlung",
]
AWKWARD = {
    "name": NAMES[2],
    "mission_time": 10,
    "gates": {"@" + NAMES[4]: {"label": " ".join(NAMES), "or": NAMES}},
    "events": {name: {"label": name, "probability": 0.1} for name in NAMES},
    "checks": [{"min_order": 2, "label": NAMES[5]}],
}


def close(value, rel=1e-12):
    return pytest.approx(float(value), rel=rel, abs=0)


def model_of(spec, **options):
    return fta_cli.loads(json.dumps(spec), **options)


def known(folder):
    """The names in a folder's expected.json; one dummy, to skip or fail on, where it is absent."""
    path = SHARED / folder / "expected.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {"absent": {}}


def process(*args, **options):
    return subprocess.run([*COMMAND, *map(str, args)], capture_output=True, timeout=120, **options)


def random_tree(seed, negation=True, most_events=8, values=None):
    rng = random.Random(seed)
    values = values or ["0", "1", "1e-9", "0.999", *["0.01", "0.1", "0.2", "0.02", "0.5"] * 3]
    events = {f"e{i}": rng.choice(values) for i in range(1, rng.randint(3, most_events) + 1)}
    pool = list(events)
    if rng.random() < 0.2:
        events["h"] = {"house": rng.random() < 0.5}
        pool.append("h")
    kinds = ["and", "or"] * 3 + ["atleast"] * 2
    if negation:
        kinds += ["not", "nand", "nor", "xor"]
    gates, unused = {}, list(pool)
    count = rng.randint(2, 9)
    for index in range(count):
        kind = rng.choice(kinds)
        size = 1 if kind == "not" else rng.randint(2, min(4, len(pool)))
        inputs = []
        while len(inputs) < size:
            # Mostly fresh inputs, so that there are modules as well as shared parts.
            name = rng.choice(unused if unused and rng.random() < 0.65 else pool)
            if name not in inputs:
                inputs.append(name)
                unused = [other for other in unused if other != name]
        if index == count - 1 and kind != "not":
            inputs += [name for name in unused if name in gates]
        gates[f"g{index}"] = {"type": kind, "inputs": inputs}
        if kind == "atleast":
            gates[f"g{index}"]["k"] = rng.randint(1, len(inputs))
        pool.append(f"g{index}")
        unused.append(f"g{index}")
    return {"top": pool[-1], "gates": gates, "events": events}


def occurs(spec, name, failed):
    gate = spec["gates"].get(name)
    if gate is None:
        event = spec["events"][name]
        return event["house"] if isinstance(event, dict) and "house" in event else name in failed
    n, count = len(gate["inputs"]), sum(occurs(spec, other, failed) for other in gate["inputs"])
    return {
        "and": count == n,
        "or": count > 0,
        "atleast": count >= gate.get("k", 0),
        "not": not count,
        "nand": count < n,
        "nor": not count,
        "xor": count % 2 == 1,
    }[gate["type"]]


def subsets(names):
    return [frozenset(c) for n in range(len(names) + 1) for c in itertools.combinations(names, n)]


def minimal(sets):
    kept = []
    for candidate in sorted(sets, key=len):
        if not any(other <= candidate for other in kept):
            kept.append(candidate)
    return set(kept)


class Truth:
    """Every state of some events, given as name -> probability, and whether the system fails."""

    def __init__(self, events, fails):
        self.p = {name: Fraction(str(value)) for name, value in events.items()}
        self.all = frozenset(events)
        self.states = subsets(list(events))
        self.failed = {state for state in self.states if fails(state)}
        self.cut_sets = minimal(self.failed)
        self.path_sets = minimal(self.all - s for s in self.states if s not in self.failed)

    @classmethod
    def of(cls, spec, top=None):
        events = {n: p for n, p in spec["events"].items() if not isinstance(p, dict)}
        return cls(events, lambda failed: occurs(spec, top or spec["top"], failed))

    def chance(self, states=None, **fixed):
        p = {**self.p, **fixed}
        states = self.failed if states is None else states
        return sum(math.prod(p[n] if n in state else 1 - p[n] for n in p) for state in states)

    def weight(self, names, path=False):
        return math.prod(1 - self.p[name] if path else self.p[name] for name in names)


def with_kinds(spec, conditions):
    events = {n: {"probability": spec["events"][n], "kind": "condition"} for n in conditions}
    return {**spec, "events": {**spec["events"], **events}}


def as_sets(found):
    return {frozenset(item.events) for item in found}


SYMBOLS = {
    "top": {
        "name": "all",
        "label": "One of each kind of gate",
        "or": [
            {"priority_and": ["a", {"xor": ["b", "c"]}]},
            {"nand": [{"name": "shared", "nor": ["d", {"not": "e"}]}, "f"]},
            {"inhibit": [{"atleast": 12, "of": [f"v{i}" for i in range(50)]}, "shared"]},
        ],
    },
    "events": dict.fromkeys([*"abcdef", *[f"v{i}" for i in range(50)]], 0.1),
}


def random_diagram(seed):
    rng = random.Random(seed)
    names = (f"block {i}" for i in itertools.count())

    def part(depth):
        kind = rng.choice(["series", "parallel", "need", "network"])
        if depth > 1 + seed % 2 or (depth and rng.random() < 0.6):
            return next(names)
        named = {"name": f"part {next(names)}"} if depth and rng.random() < 0.3 else {}
        parts = [part(depth + 1) for _ in range(rng.randint(2, 9))]
        if kind != "network":
            return {**named, **({"need": 2, "of": parts} if kind == "need" else {kind: parts})}
        joints = ["in", *["a", "junction b", "c"][: len(parts) - 1], "out"]
        pairs = [*itertools.pairwise(joints), *[rng.sample(joints, 2) for _ in parts]]
        ends = [
            {"from": a, "to": b} if rng.random() < 0.3 else {"between": [a, b]} for a, b in pairs
        ]
        links = [{"block": block, **end} for block, end in zip(parts, ends, strict=False)]
        return {**named, "network": {"from": "in", "to": "out", "links": links}}

    return {"diagram": part(0)}


def hard_tree(size=60):
    """No order gives this a small diagram: each event of one half meets many of the other."""
    rng = random.Random(1)
    events = [f"e{i}" for i in range(4 * size)]
    terms = [{"and": rng.sample(events, 2 + i % 3)} for i in range(12 * size)]
    return {"gates": {"T": {"or": terms}}, "events": dict.fromkeys(events, 0.001)}
