"""All the minimal sets of a tree, as an algorithm found them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.family import Family
from fta_cli.kernel import EMPTY, FROM_FALSE, FROM_TRUE, PRIME, UNIT, UNLIMITED
from fta_cli.model.diagnostics import LimitError

if TYPE_CHECKING:
    from fta_cli.engine.textbook.hand_matrix import Working

MAX_STEPS = 50_000_000  # for what may grow beyond the diagram itself


class MinimalFamily(NamedTuple):
    family: Family
    events: Sequence[str]
    coherent: bool
    constant: bool | None  # whether the top event always or never occurs
    working: Working | None = None
    partial: bool = False  # sets may be missing, beyond an order or a cutoff

    @property
    def has_empty_set(self) -> bool:
        """Whether the only set is the empty one, though the top is no constant."""
        return self.constant is None and self.family.root == UNIT

    def literals(self, most: int, what: str, advice: str) -> list[tuple[int, ...]]:
        """Every set, by order and names, for a method that takes at most `most` of them."""
        count = self.family.size()
        if count > most:
            raise LimitError(f"{what} takes at most {most:,} sets, and there are {count:,}", advice)
        return self.family.sets(range(2 * len(self.events)))


@contextmanager
def step_limit(
    family: Family, what: str, advice: str, max_steps: int | None = None
) -> Iterator[None]:
    max_steps = max_steps or MAX_STEPS
    family.store.allow(max_steps)
    try:
        yield
    except OverflowError:
        message = f"{what} needs more than the limit of {max_steps:,} steps"
        raise LimitError(message, advice) from None
    finally:
        family.store.allow(UNLIMITED)


def minimal_family(
    bdd: TreeDiagram, path: bool, primes: bool = False, root: int = 0
) -> MinimalFamily:
    """The minimal cut sets or path sets of a root, or its prime implicants.

    A cut set is a least change from "all works" that causes the top event, and a path set is a
    least change from "all has failed" that ends it.
    """
    progress.note("finding the minimal sets")
    primes = primes and not bdd.coherent  # without negation they are the minimal sets
    store = bdd.families(PRIME if primes else FROM_TRUE if path else FROM_FALSE)
    family = Family(store, EMPTY, bdd.order())
    limit = step_limit(family, "finding the prime implicants", "the minimal sets alone will work")
    with limit if primes else nullcontext():
        family = family._replace(root=store.expand(store.solutions(bdd.roots[root] ^ path)))
    return MinimalFamily(family, bdd.events, bdd.coherent, bdd.constant_at(root))
