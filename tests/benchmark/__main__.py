"""fta beside SCRAM: python -m tests.benchmark [SUITE...]. It needs Debian's scram and time."""

import json
import math
import random
import re
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from tests.benchmark import hard, large_models, plant
from tests.benchmark.measure import FTA, expect, in_turn
from tests.support import SAMPLES, SHARED, known

MODELS = known("models")
SCRAM = ["scram", "--bdd", "--probability", "true"]


def path_of(name):
    return SHARED / "models" / f"{name}.xml"


def check(name, quantified, counted):
    expected = MODELS[name]
    value = json.loads(quantified.out)["unavailability"]
    expect(math.isclose(value, expected["unavailability"], rel_tol=1e-9), name)
    expect(int(counted.out) == expected["cut_sets"], name)


def commands(path):
    return [FTA, "quantify", path, "--format", "json"], [
        FTA,
        "cutsets",
        path,
        "--count",
        "--format",
        "plain",
    ]


def beside_scram(folder, cap):
    print(f"{'tree':16}{'fta s':>8}{'MB':>7}{'SCRAM s':>9}{'MB':>7}{'ratio':>8}{'count/q':>9}")
    rows = []
    for name in (name for name in MODELS if name.startswith(folder)):
        peer = [*SCRAM, "-l", "1", "-o", "/dev/null", path_of(name)]
        ours, counted, theirs = in_turn(*commands(path_of(name)), peer, cap=cap)
        check(name, ours, counted)
        expect(theirs.code in (0, 124), f"SCRAM failed on {name}")
        rows.append((ours.seconds, theirs.seconds, counted.seconds / ours.seconds))
        print(
            f"{name:16}{ours.seconds:8.2f}{ours.megabytes:7.0f}{theirs.seconds:9.2f}{theirs.megabytes:7.0f}"
            f"{theirs.seconds / ours.seconds:8.1f}{rows[-1][2]:9.2f}{'  SCRAM unfinished' * bool(theirs.code)}"
        )
    ours, theirs = (sum(row[i] for row in rows) for i in (0, 1))
    print(f"total: fta {ours:.2f} s, SCRAM {theirs:.2f} s, ratio {theirs / ours:.1f}")
    print(f"furthest behind SCRAM: {max(a - b for a, b, _ in rows):.3f} s")
    print(f"worst count/quantify: {max(row[2] for row in rows):.2f}")


def aralia(work):
    beside_scram("aralia", 300)


def pwr(work):
    beside_scram("pwr", 30)


def shuffled(work):
    """The same trees, with their inputs and definitions in another order and new names."""
    for seed in (1, 2):
        times = {}
        for name in MODELS:
            rng, tree = random.Random(seed), ElementTree.parse(path_of(name))
            names = sorted({e.get("name") for e in tree.iter() if e.get("name")})
            renamed = dict(zip(names, rng.sample(names, len(names)), strict=True))
            for element in list(tree.iter()):
                element[:] = rng.sample(list(element), len(element))
                if element.get("name"):
                    element.set("name", renamed[element.get("name")])
            tree.write(work / "shuffled.xml")
            ours, counted = in_turn(*commands(work / "shuffled.xml"), runs=1)
            check(name, ours, counted)
            times[name] = ours.seconds
        for folder in ("aralia", "pwr"):
            own = {name: t for name, t in times.items() if name.startswith(folder)}
            worst = max(own, key=own.get)
            print(
                f"seed {seed}, {folder}: {sum(own.values()):.2f} s; slowest {worst}, {own[worst]:.2f} s"
            )


def listing(work):
    name, out = "aralia/edfpa15b", work / "sets.txt"
    plain = [FTA, "cutsets", path_of(name), "--format", "plain", "--sort", "none", "-o"]
    peer = ["scram", "--bdd", "-l", "100", "-o", work / "sets.xml", path_of(name)]
    ours, part, theirs = in_turn(
        [*plain, out], [*plain, work / "part.txt", "--limit", 100_000], peer
    )
    with out.open() as lines:
        expect(len(set(lines)) == MODELS[name]["cut_sets"] and not theirs.code, name)
    print(
        f"{name}: fta {ours.seconds:.2f} s, SCRAM {theirs.seconds:.2f} s, ratio {theirs.seconds / ours.seconds:.1f}"
    )
    print(f"memory: {ours.megabytes:.0f} MB for all, {part.megabytes:.0f} MB for 100,000")


def startup(work):
    base = [sys.executable, "-c", "import click, yaml, rich.table"]
    tree = SAMPLES / "tail-gas.yaml"
    imports, *ours = in_turn(base, [FTA, "quantify", tree], [FTA, "cutsets", tree], runs=41)
    for name, run in zip(("quantify", "cutsets"), ours, strict=True):
        expect(not run.code, name)
        print(
            f"{name}: {run.seconds:.3f} s, {run.seconds / imports.seconds:.2f} x the imports' {imports.seconds:.3f} s"
        )


def scaling(work):
    def timed(gates, events, expected):
        lines = ["gates:", *gates, "events:", *[f"  {name}: {p}" for name, p in events]]
        (work / "big.yaml").write_text("\n".join(lines))
        ours, counted = in_turn(*commands(work / "big.yaml"))
        expect(
            math.isclose(json.loads(ours.out)["unavailability"], expected[0], rel_tol=1e-9),
            "scaling",
        )
        expect(int(counted.out) == expected[1], "scaling")
        return ours.seconds

    def pairs(n):
        gates = [f"  T: {{or: [{', '.join(f'g{i}' for i in range(n))}]}}"]
        gates += [f"  g{i}: {{and: [a{i}, b{i}]}}" for i in range(n)]
        events = [(f"{side}{i}", 0.001) for i in range(n) for side in "ab"]
        return timed(gates, events, (-math.expm1(n * math.log1p(-1e-6)), n))

    small, large = pairs(5_000), pairs(50_000)
    print(f"pairs: 5,000 in {small:.2f} s, 50,000 in {large:.2f} s, ratio {large / small:.1f}")
    n = 100_000
    gates = [f"  g{i}: {{{'and' if i % 2 else 'or'}: [e{i}, g{i + 1}]}}" for i in range(n)]
    chain = timed(
        [*gates, f"  g{n}: {{or: [e{n}]}}"],
        [(f"e{i}", 0.5) for i in range(n + 1)],
        (2 / 3, n // 2 + 1),
    )
    print(f"a chain {n:,} gates deep: {chain:.2f} s")


def large(work):
    """30,000 gates in each shape and form, beside a tenth of that for the growth."""
    for shape, labels in large_models.SHAPES:
        for form in large_models.FORMS:
            paths, values = [], []
            for size in (3_000, 30_000):
                gates, value = shape(size)
                paths.append(work / f"{size}.{form}")
                paths[-1].write_text(large_models.text_of(gates, form, labels))
                values.append(value)
            runs = in_turn(*[commands(path)[0] for path in paths])
            for run, value in zip(runs, values, strict=True):
                found = json.loads(run.out)["unavailability"]
                expect(math.isclose(found, value, rel_tol=1e-9), f"{shape.__name__}.{form}")
            small, big = runs
            print(
                f"{shape.__name__:8}{form:11}{big.seconds:6.2f} s{big.megabytes:5.0f} MB, {big.seconds / small.seconds:.1f} x a tenth"
            )


def truncated(work):
    [ours] = in_turn(
        [FTA, "cutsets", path_of("aralia/nus9601"), "--max-order", 7, "--count", "--format", "json"]
    )
    expect(
        json.loads(ours.out)["by_order"] == {"3": 10, "4": 2, "6": 1160, "7": 197_832}, "nus9601"
    )
    print(f"nus9601 to order 7: {ours.seconds:.2f} s, {ours.megabytes:.0f} MB")


def uncertainty(work):
    text = re.sub(
        r"<float value=[^>]*>",
        r'<lognormal-deviate>\g<0><float value="3"/><float value="0.95"/></lognormal-deviate>',
        path_of("aralia/baobab1").read_text(),
    )
    model = work / "lognormal.xml"
    model.write_text(text)
    peer = [*SCRAM, "-l", "1", "--uncertainty", "true", "--num-trials", 100_000, model]
    ours, theirs = in_turn(
        [FTA, "uncertainty", model, "--samples", 100_000, "--format", "json"], peer
    )
    # Independent events: the mean of the result is the result at the means.
    data, truth = json.loads(ours.out), MODELS["aralia/baobab1"]["unavailability"]
    expect(abs(data["mean"] - truth) < 4 * data["standard_error"] and not theirs.code, "baobab1")
    print(
        f"baobab1: fta {ours.seconds:.2f} s, SCRAM {theirs.seconds:.2f} s, ratio {theirs.seconds / ours.seconds:.1f}"
    )


def importance(work):
    model, report = path_of("aralia/edfpa15b"), work / "importance.xml"
    peer = [*SCRAM, "-l", "100", "--importance", "true", "-o", report, model]
    ours, theirs = in_turn([FTA, "importance", model, "--format", "json"], peer)
    events = {row["name"]: row for row in json.loads(ours.out)["events"]}
    with report.open() as lines:
        found = [
            m
            for line in lines
            if "MIF=" in line and (m := re.search(r'name="(.*?)".* MIF="(.*?)"', line))
        ]
    expect(
        found
        and all(math.isclose(events[m[1]]["birnbaum"], float(m[2]), rel_tol=1e-4) for m in found),
        "Birnbaum",
    )
    exact = sum(row["fussell_vesely_exact"] for row in events.values())
    print(
        f"edfpa15b: fta {ours.seconds:.2f} s, SCRAM {theirs.seconds:.2f} s; Fussell-Vesely exact for {exact} of {len(events)}"
    )


def report(work):
    page = work / "report.html"
    [ours] = in_turn([FTA, "report", path_of("aralia/das9209"), "-o", page])
    expect("82,000,000,000" in page.read_text(encoding="utf-8"), "das9209")
    print(f"das9209: {ours.seconds:.2f} s, {page.stat().st_size / 1e6:.2f} MB")


def shared_diagram(work):
    model, limits = (
        path_of("aralia/das9701"),
        ["--max-probability", 0.01, "--min-availability", 0.999, "--min-order", 3],
    )
    names = ["check with three limits", "show --depth 3", "report"]
    alone, *others = in_turn(
        [FTA, "quantify", model],
        [FTA, "check", model, *limits],
        [FTA, "show", model, "--depth", 3],
        [FTA, "report", model, "-o", work / "r.html"],
    )
    expect([run.code for run in others] == [1, 0, 0], "das9701")
    for name, run in zip(names, others, strict=True):
        print(f"das9701, {name}: {run.seconds:.2f} s, {run.seconds / alone.seconds:.2f} x quantify")


def measures(work):
    def write(pairs, years, rate):
        """Pairs of tested channels in series, with several test intervals."""
        events = {
            f"{side}{i}": {
                "rate": rate,
                "test_interval": ("6 mo", "1 y", "2 y")[i % 3],
                **({"mttr": 8} if i % 2 else {}),
            }
            for i in range(pairs)
            for side in "ab"
        }
        gates = {"T": {"or": [{"and": [f"a{i}", f"b{i}"]} for i in range(pairs)]}}
        (work / "tested.json").write_text(
            json.dumps({"mission_time": f"{years} y", "gates": gates, "events": events})
        )
        return [work / "tested.json", "--format", "json"]

    model = write(100, 20, 1e-6)
    curve, ranked = in_turn(
        [FTA, "curve", *model], [FTA, "importance", *model, "--measure", "mean"]
    )
    expect(math.isclose(json.loads(curve.out)["mean"], json.loads(ranked.out)["value"]), "mean")
    print(
        f"200 events, 20 y: curve {curve.seconds:.2f} s, importance {ranked.seconds:.2f} s, ratio {ranked.seconds / curve.seconds:.1f}"
    )
    model = write(10, 10, {"lognormal": {"mean": 1e-6, "error_factor": 3}})
    [sampled] = in_turn([FTA, "uncertainty", *model, "--measure", "mean"])
    data = json.loads(sampled.out)
    expect(math.isclose(data["mean"], data["point"], rel_tol=0.05), "samples")
    print(f"10,000 samples of a PFDavg, 20 events: {sampled.seconds:.2f} s")


SUITES = [
    aralia,
    pwr,
    shuffled,
    listing,
    startup,
    scaling,
    large,
    truncated,
    uncertainty,
    importance,
    report,
    shared_diagram,
    measures,
    *hard.SUITES,
    *plant.SUITES,
]

if __name__ == "__main__":
    by_name = {suite.__name__: suite for suite in SUITES}
    if not set(sys.argv[1:]) <= by_name.keys():
        sys.exit(f"the suites are: {' '.join(by_name)}")
    for chosen in sys.argv[1:] or by_name:
        print(f"\n== {chosen}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            by_name[chosen](Path(folder))
