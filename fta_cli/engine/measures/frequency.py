"""The mean frequency of the top event (PFH), and the cut sets that it cannot count."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from fta_cli.engine.measures.measure import MOSTLY_UP, Measured
from fta_cli.engine.measures.probabilities import timed
from fta_cli.engine.messages.caveats import APPROXIMATE
from fta_cli.engine.sets.family import Family, by_literal
from fta_cli.kernel import EMPTY
from fta_cli.model.diagnostics import Diagnostic, ModelError, counted, error, listed, warning
from fta_cli.model.laws import is_enabler

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel


def mean_frequency(solved: SolvedModel) -> Measured:
    """Per hour. Where it is not defined, or could only be 0, that is an error."""
    model, mission = solved.model, solved.mission
    if reason := _why_undefined(solved):
        message = f"`{model.top}` has no frequency, as {reason[0]}"
        raise ModelError(error("no-frequency", message, reason[1], model.gates[model.top].location))
    # More failed states need not mean more failures, unless each of those takes an initiator.
    standing = solved.standing if solved.standing.exact or mission.by_initiator else APPROXIMATE
    notes = [*mission.frequency_warnings, *fixed_events(solved), *uncounted_sets(solved)]
    if mission.mean > MOSTLY_UP:
        message = (
            f"`{model.top}` lasts {mission.mean:.0%} of the time, and cannot occur anew meanwhile"
        )
        notes.append(warning("often-down", message, "so a low frequency does not make it safe"))
    return Measured(mission.frequency, standing, notes)


def with_rates(solved: SolvedModel) -> list[str]:
    """The events that can be the last to occur in a cut set."""
    model = solved.model
    names = {*timed(model, solved.events), *solved.initiators}
    return [name for name in solved.events if name in names and not _is_enabler(solved, name)]


def _is_enabler(solved: SolvedModel, name: str) -> bool:
    return is_enabler(solved.model.events[name].law or 0.0, solved.model.parameters)


def _why_undefined(solved: SolvedModel) -> tuple[str, str] | None:
    if solved.bdd.constant or solved.mission.mean == 1:
        return "it has always occurred", "`--measure mean` will work"
    if not with_rates(solved):
        return (
            "no event under it has a rate that counts: enablers and fixed probabilities have none",
            "for a barrier use `--measure mean`, or give an event a `frequency` or a `rate`",
        )
    if not solved.bdd.coherent and not solved.mission.by_initiator:
        return (
            "it has negation, under which a repair may cause it",
            "a frequency under negation needs an event with a `frequency` in every cut set",
        )
    if not math.isfinite(solved.mission.frequency):
        return "a law does not give a rate of failure", "`--measure mean` will work"
    if solved.mission.frequency == 0 and solved.bdd.constant is None and not solved.partial:
        family = solved.minimal_family(False).family
        if (
            _fewer(solved, family, solved.initiators, 2)
            .minus(_fewer(solved, family, with_rates(solved), 1))
            .root
            == EMPTY
        ):
            return (
                "each cut set has two initiators, or no event with a rate",
                "a cut set needs one event that happens, and others that are states",
            )
    return None


def _fewer(solved: SolvedModel, family: Family, names: list[str], count: int) -> Family:
    """The sets with fewer than `count` of these events."""
    chosen = set(names)
    costs = [int(name in chosen) for name in solved.events]
    return family.within(by_literal(costs, costs), count - 1)


def fixed_events(solved: SolvedModel) -> list[Diagnostic]:
    """Without initiators, a fixed probability may stand for a failure whose rate is missing."""
    rated = set(with_rates(solved))
    fixed = [n for n in solved.events if n not in rated and not _is_enabler(solved, n)]
    if solved.initiators or not fixed:
        return []
    message = f"the failure frequency leaves out failures of {listed(fixed)}"
    return [warning("fixed-events", message, "a fixed probability has no rate")]


def uncounted_sets(solved: SolvedModel) -> list[Diagnostic]:
    """Warnings on the cut sets that have two initiators, or none."""
    family, notes = solved.minimal_family(False).family, []

    def note(code: str, sets: Family, problem: str, advice: str) -> None:
        if count := sets.size():
            [example] = sets.sets(by_literal(solved.events, solved.events), 1)
            which = f"{counted(count, 'cut set')}, such as" if count > 1 else "the cut set"
            verb = ", have" if count > 1 else " has"
            notes.append(warning(code, f"{which} {{{', '.join(example)}}}{verb} {problem}", advice))

    double = family.minus(_fewer(solved, family, solved.initiators, 2))
    advice = (
        "initiators take no time, so they never meet; give the one that lasts a `rate` and `mttr`"
    )
    note("two-initiators", double, "two initiators, and so a frequency of 0", advice)
    states = _fewer(solved, family, with_rates(solved), 1)
    advice = "give one of its events a `frequency` or a `rate`"
    note("no-initiator", states, "no initiator or rate, and so a frequency of 0", advice)
    if solved.initiators:
        rest = _fewer(solved, family, solved.initiators, 1).minus(states)
        note(
            "no-initiator",
            rest,
            "no initiator",
            "such a set counts by the failure rates of its events",
        )
    return notes
