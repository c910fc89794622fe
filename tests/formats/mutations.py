"""A seeded fuzz test for formats that are made of lines and words."""

import random
import re

from fta_cli import FtaError, loads

JUNK = [*'/-*+=,;"\n\t \x02', "", "0", "-1", "1e999", "1e-307", "nan", "9/0", "CONT", "^EOS", "é"]


def survives_mutations(text, file, others=(), rounds=300):
    """Each damaged copy loads, or is refused with a place. Both must happen."""
    rng, outcomes = random.Random(file), set()
    pieces = re.findall(r"[\w.]+|\W", text)
    for _ in range(rounds):
        changed = list(pieces)
        for _ in range(rng.randint(1, 3)):
            changed[rng.randrange(len(changed))] = rng.choice(rng.choice([JUNK, pieces]))
        try:
            loads("".join(changed), file=file, merge=others, whole=True)
            outcomes.add("loaded")
        except FtaError as problem:
            assert all(diagnostic.location.file for diagnostic in problem.diagnostics)
            outcomes.add("refused")
    assert outcomes == {"loaded", "refused"}
