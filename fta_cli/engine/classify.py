"""Whether a given set of events is a cut set or a path set, and a minimal one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.circuit import circuit_of
from fta_cli.engine.messages.caveats import negation_in_sets
from fta_cli.engine.sets.family import by_literal
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.kernel import TRUE
from fta_cli.model.diagnostics import Diagnostic, listed, warning
from fta_cli.model.tree import in_natural_order

MAX_LISTED = 10_000


class Classification(NamedTuple):
    events: list[str]
    path: bool
    verdict: str  # minimal, non-minimal or no
    contains: list[tuple[str, ...]]
    total: int  # of the minimal sets inside it, listed or not
    warnings: tuple[Diagnostic, ...]


def classify(solved: SolvedModel, events: Sequence[str], path: bool = False) -> Classification:
    model = solved.model
    given = in_natural_order({model.basic_event(name).name for name in events})
    circuit, names = solved.circuit, solved.events
    # With the other events fixed, the minimal sets that are left are those inside the given one.
    rest = model.with_constants(dict.fromkeys(set(names) - set(given), path))
    minimal = SolvedModel(rest).minimal_family(path)
    inside = minimal.family.sets(by_literal(minimal.events, minimal.events), MAX_LISTED)
    state, _ = circuit_of(rest.with_constants(dict.fromkeys(given, not path)))
    verdict = "minimal" if inside == [tuple(given)] else "non-minimal"
    if (state.outputs[0] == TRUE) == path:
        verdict = "no"
    notes = [] if circuit.is_coherent() else [negation_in_sets(model, path)]
    members = {name for group in model.as_written().groups.values() for name in group.members}
    if shared := [name for name in given if name in members]:
        message = f"here {listed(shared)} means the independent failure alone"
        notes.append(warning("common-cause", message, "each common cause is an event of its own"))
    return Classification(
        given, path, verdict, inside, minimal.family.size(), (*model.warnings, *notes)
    )
