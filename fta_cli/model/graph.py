"""Ordering definitions so that each follows what it uses."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence


def dependency_order(
    uses: Mapping[str, Sequence[str]], on_loop: Callable[[list[str]], None]
) -> list[str]:
    """The keys of `uses`, each after those it uses. A loop is reported as a, b, ..., a."""
    done: dict[str, None] = {}
    keys = uses.keys()
    for start in uses:
        if start in done:
            continue
        path = {start: iter(uses[start])}
        name = start
        while True:
            for used in path[name]:
                if used in done or used not in uses:
                    continue
                if keys.isdisjoint(uses[used]):
                    done[used] = None
                    continue
                if used not in path:
                    path[used], name = iter(uses[used]), used
                    break
                names = list(path)
                on_loop([*names[names.index(used) :], used])
            else:
                done[path.popitem()[0]] = None
                if not path:
                    break
                name = next(reversed(path))
    return list(done)


def show_loop(names: Sequence[str]) -> str:
    if len(names) > 14:
        names = [*names[:6], f"({len(names) - 12:,} more)", *names[-6:]]
    return " -> ".join(names)
