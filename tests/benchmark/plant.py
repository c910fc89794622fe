"""The event trees of a reactor, in one run."""

import json
import math
import shutil

from tests.benchmark.measure import FTA, expect, in_turn
from tests.support import SHARED, known

COPIES = 14  # the whole plant has this many times the sequences


def plant(work):
    answers = known("models/plant")
    files = [SHARED / "models/plant" / name for name in answers]
    copies = [shutil.copy(file, work / f"{i}-{file.name}") for i in range(COPIES) for file in files]
    exact = sum(answer["exact_per_year"] for answer in answers.values())
    for paths in (files, copies):
        [ours] = in_turn([FTA, "sequences", *paths, "--format", "json"])
        data = json.loads(ours.out)
        expected = exact * len(paths) / len(files)
        expect(math.isclose(data["total"] * 8760, expected, rel_tol=1e-8), "the plant")
        print(
            f"{len(paths)} files, {data['count']} sequences: {ours.seconds:.2f} s, "
            f"{ours.megabytes:.0f} MB in the largest process"
        )


SUITES = [plant]
