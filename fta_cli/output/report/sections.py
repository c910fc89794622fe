"""The report's words and tables."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator, Sequence

from fta_cli import __version__, kernel
from fta_cli.engine.check import Outcome
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN, initiators_among
from fta_cli.engine.measures.probabilities import weights_of
from fta_cli.engine.messages.caveats import non_coherent
from fta_cli.engine.report import Report
from fta_cli.engine.sets.minimal_sets import MinimalSets
from fta_cli.model.diagnostics import ModelError, counted
from fta_cli.model.tree import Model
from fta_cli.output.parts.laws import Laws
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.standing import rounded_as_bound, sign, standing
from fta_cli.output.parts.top_sets import top_sets_table
from fta_cli.output.parts.truncation import truncation_blocks
from fta_cli.output.text import (
    at_time,
    constant_top,
    hours,
    named,
    number,
    one_line,
    probability,
)
from fta_cli.output.view import Block, Facts, Table, Text
from fta_cli.output.views.check import check_blocks
from fta_cli.output.views.cut_sets import CutSetsView
from fta_cli.output.views.path_sets import PathSetsView

MAX_EVENTS = 5000
Card = tuple[str, str, str, str]  # title, figure, remark, style


def cards(report: Report) -> Iterator[Card]:
    result, checks, singles = report.result, report.checks, report.single_points.count
    if result and result.measure != INSTANT:
        wording = Wording(report.model, result.measure)
        remark = standing(result) + wording.when
        if result.sil is not None:
            remark += "; " + _band(result.sil, result.measure, report.solved.partial)
        value = rounded_as_bound(result, wording.scaled(result.value)) / wording.scaled(1)
        yield wording.title, sign(result) + wording.amount(value), remark, ""
    elif result:
        fails, works = rounded_as_bound(result, result.unavailability), result.availability
        remark = (
            f"{standing(result)}{at_time(report.model)}; availability {probability(works, fails)}"
        )
        yield (
            "Unavailability",
            (sign(result) if report.solved.partial else "") + probability(fails, works),
            remark,
            "",
        )
    else:
        yield "Unavailability", "not known", "some events have no probability", ""
    if result and result.mtbf is not None and result.mdt is not None:
        yield "MTBF", f"{number(result.mtbf)} h", f"mean down time {number(result.mdt)} h", ""
    if (curve := report.curve) and curve.time and report.solved.measure == INSTANT:
        level = (
            f"; {_band(curve.sil or 0, MEAN, report.solved.partial)}"
            if "low" in curve.modes
            else ""
        )
        caveat = "" if curve.exact else f"{standing(curve)}; "
        if any(w.code == "approximate" for w in curve.warnings):
            caveat = "approximate; "
        yield (
            "Mean (PFDavg)",
            sign(curve) + probability(curve.mean and rounded_as_bound(curve, curve.mean)),
            f"{caveat}over {hours(curve.time)}{level}",
            "",
        )
    yield checks_card(checks)
    sets = counted(report.cut_sets.count, "minimal cut set")
    yield (
        "Single points",
        f"{singles:,}",
        f"among {sets}" + (" within the limits" if report.solved.partial else ""),
        "warn" if singles or report.needs_no_failure else "good",
    )


def checks_card(checks: Sequence[Outcome]) -> Card:
    if failed := sum(outcome.decided and not outcome.passed for outcome in checks):
        return "Checks", f"{failed} failed", f"of {len(checks)}", "bad"
    if undecided := sum(not outcome.decided for outcome in checks):
        return "Checks", f"{undecided} undecided", f"of {len(checks)}", "warn"
    if checks:
        return "Checks", "passed", f"all of {len(checks)}", "good"
    return "Checks", "none", "the model sets no limits", ""


def _band(level: int, measure: str, lower_bound: bool) -> str:
    mode = "" if measure == MEAN else " in high demand"
    fit = "at best" if lower_bound else "low enough for"
    return (f"{fit} SIL {level}" if level else "too high for SIL 1") + mode


def verdict(report: Report) -> Iterator[Block]:
    model, singles = report.model, report.single_points
    if (constant := report.cut_sets.minimal.constant) is not None:
        yield Text(constant_top(constant), "bad")
    elif report.needs_no_failure:
        yield Text("The top event can occur when nothing has failed.", "bad")
    yield from _negation(report.cut_sets)
    yield from truncation_blocks(report.solved)
    if report.checks:
        yield Text("Checks", "heading")
        yield from check_blocks(model, report.checks)
    if singles.count:
        yield Text("Single points of failure", "heading")
        yield top_sets_table(model, singles)
        if not singles.complete:
            yield Text(f"This list is cut: it has {len(singles.sets)} of {singles.count:,}.", "cut")


def _negation(sets: MinimalSets) -> Iterator[Block]:
    if not sets.minimal.coherent:
        whole = "A set's probability leaves those others out, so it may exceed the system's."
        yield Text(f"The tree has negation, so {non_coherent(sets.path).advice}. {whole}", "cut")


def set_list(sets: MinimalSets | None) -> Iterator[Block]:
    """The table of `fta cutsets`, without its advice on options."""
    if sets is None:
        yield Text("These are left out: they need the diagram of the whole tree.", "cut")
        return
    if sets.minimal.partial:
        yield Text("This list is truncated: sets beyond the limits were not sought.", "cut")
    view = PathSetsView(sets) if sets.path else CutSetsView(sets)
    yield from _negation(sets)
    if sets.minimal.coherent and sets.path:
        yield Text("The system works as long as none of the events in one of these has occurred.")
    if sets.listed < sets.count:
        best = "most frequent" if sets.measure == FREQUENCY else "most probable"
        which = f"{sets.listed:,} {best}" if sets.quantified else f"{sets.listed:,} shortest"
        yield Text(
            f"This list is cut: it has the {which} of {counted(sets.count, view.noun)}.", "cut"
        )
    yield from view.listing(())


def event_data(model: Model) -> Iterator[Block]:
    laws, written = Laws(model), model.as_written().subtree()
    basic = model.events_under()
    try:
        values = dict(zip(basic, weights_of(model, basic)[::2], strict=True))
    except ModelError:  # out of range under an event tree, of which the report has a warning
        values = dict.fromkeys(basic, math.nan)
    for name in initiators_among(model, basic):  # it takes no time, and 0 would look like never
        del values[name]
    names = [*basic, *[name for name, event in written.events.items() if event.house is not None]]
    events = [model.events[name] for name in names[:MAX_EVENTS]]
    labelled = any(event.label for event in events)
    rows = [
        [
            e.name,
            *([one_line(e.label)] if labelled else []),
            laws.of(e),
            probability(values.get(e.name)),
        ]
        for e in events
    ]
    yield Table(["Event", *(["Label"] if labelled else []), "Data", ">Probability"], rows)
    if len(names) > MAX_EVENTS:
        yield Text(
            f"This list is cut: it has the first {MAX_EVENTS:,} of {len(names):,} events.", "cut"
        )
    if written.groups:
        yield Text("Common-cause groups", "heading")
        rows = [
            [
                g.name,
                ", ".join(g.members),
                f"{g.model} {', '.join(map(laws.value, g.factors))}"
                + ("" if g.beta_detected is None else f"; detected {laws.value(g.beta_detected)}"),
                g.split,
            ]
            for g in written.groups.values()
        ]
        yield Table(["Group", "Members", "Factors", "Splits the"], rows)
        yield Text("Above, a member's data are those of its independent failure alone.", "note")


def assumptions(report: Report) -> Iterator[str]:
    model = report.model
    yield f"The top event is {named(model, model.top)}."
    yield from _of_logic(model)
    if report.solved.partial:
        yield "Results come from the cut sets within the command's limits; others are left out."
    else:
        yield "Results come from a decision diagram of the whole tree, with no cut-off."
    if report.solved.measure != INSTANT:
        wording = Wording(model, report.solved.measure)
        yield f"Cut sets, importance and uncertainty are by the {wording.measure}{wording.when}."
    if model.time == math.inf:
        yield "Probabilities are those of the steady state."
    elif model.time is not None:
        which = (
            "Probabilities"
            if report.solved.measure == INSTANT
            else "The probabilities of events and path sets"
        )
        yield f"{which} are those at the mission time, {hours(model.time)}."
    if report.solved.is_one_instant:
        yield "With proof tests, one instant says little; `--measure mean` gives the PFDavg."
    if (report.curve and report.curve.modes) or (report.result and report.result.sil is not None):
        yield "A SIL band is read from one number; it says nothing of architecture or process."
    if report.uncertainty:
        yield "Point results take each distribution at its mean."
    if any(model.events[name].kind == "condition" for name in model.events_under()):
        yield "A condition is not a failure, so one failure with its conditions is a single point."
    yield from _of_settings(model)


def model_assumptions(model: Model) -> Iterator[str]:
    """For a report that has no top event."""
    yield from _of_logic(model)
    if model.time == math.inf:
        yield "Probabilities are those of the steady state."
    elif model.time is not None:
        yield f"The probabilities of events are those at the mission time, {hours(model.time)}."
    yield from _of_settings(model)


def _of_logic(model: Model) -> Iterator[str]:
    but = ", apart from the common-cause groups" if model.written else ""
    yield f"One name is one event, and different events are independent{but}."
    yield "The tree is static: the order in which events occur plays no part."


def _of_settings(model: Model) -> Iterator[str]:
    for name, value in model.settings.items():
        yield f"For this report, {name} is set to {value}, in place of the file's value."


def provenance(model: Model, command: str) -> Iterator[Block]:
    yield Facts(
        [("Version", f"fta {__version__}, {kernel.choice().name} kernel"), ("Command", command)]
    )
    contents = ((f, c.encode() if isinstance(c, str) else c) for f, c in model.sources.items())
    yield Table(["Input", "SHA-256"], [[f, hashlib.sha256(c).hexdigest()] for f, c in contents])
