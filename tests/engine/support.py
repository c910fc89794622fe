"""Models that the tests of several analyses share."""

from tests.support import Truth, model_of, random_tree


def trees(count, most_events=6):
    for seed in range(count):
        spec = random_tree(seed, seed % 2, most_events)
        yield seed, spec, model_of(spec), Truth.of(spec)


def system(k, n, law, time="1 y", **more):
    """Fails when k of n equal events have."""
    names = [f"e{i}" for i in range(n)]
    spec = {"top": {"atleast": k, "of": names}, "events": dict.fromkeys(names, law)}
    return model_of({**spec, "mission_time": time, **more})
