"""The trees whose exact diagram is out of reach."""

import json
import math

from tests.benchmark.measure import FTA, expect, in_turn
from tests.support import SHARED, known


def hard(work):
    print(f"{'tree':24}{'1e-14 s':>9}{'auto s':>8}{'width':>10}")
    trees = {
        SHARED / f"models/hard/{name}.xml": answers
        for name, answers in known("models/hard").items()
    }
    for file, expected in {
        **trees,
        SHARED / "models/aralia/nus9601.xml": {
            "settles_at": 9.94166e-6,
            "cut_sets_to_1e-14": 199_004,
        },
    }.items():
        if "simulated" in expected:
            continue
        counted, auto = in_turn(
            [FTA, "cutsets", file, "--cutoff", 1e-14, "--count", "--format", "plain"],
            [FTA, "quantify", file, "--cutoff", "auto", "--format", "json"],
        )
        lower, upper = json.loads(auto.out)["bounds"]
        expect(int(counted.out) == expected["cut_sets_to_1e-14"], file.stem)
        expect(math.isclose(lower, expected["settles_at"], rel_tol=1e-3), file.stem)
        print(
            f"{file.stem:24}{counted.seconds:9.2f}{auto.seconds:8.2f}{100 * (upper / lower - 1):9.2g}%"
        )


def simulation(work):
    name = "ft_c3-P_0.01-0.9_2000"
    file, expected = SHARED / f"models/hard/{name}.xml", known("models/hard")[name]
    [ours] = in_turn(
        [FTA, "quantify", file, "--method", "simulation", "--samples", 10**7, "--format", "json"]
    )
    value = json.loads(ours.out)["unavailability"]
    expect(abs(value - expected["simulated"]) < 6 * expected["standard_error"], name)
    print(f"{name}, ten million trials: {ours.seconds:.2f} s, {value}")


def sorting(work):
    listing = [
        FTA,
        "cutsets",
        SHARED / "models/aralia/edfpa14b.xml",
        "--limit",
        20,
        "--format",
        "plain",
    ]
    likeliest, shortest = in_turn(listing, [*listing, "--sort", "order"])
    expect(len(shortest.out.splitlines()) == 20, "edfpa14b")
    print(
        f"edfpa14b, 20 sets: by probability {likeliest.seconds:.2f} s, by order {shortest.seconds:.2f} s"
    )


SUITES = [hard, simulation, sorting]
