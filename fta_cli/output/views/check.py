"""The outcome of checks."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.check import Outcome
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN
from fta_cli.model.diagnostics import Diagnostic, counted
from fta_cli.model.tree import Model
from fta_cli.model.units import YEAR
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.minimal_sets import SINGLE_POINT_KEY, is_single_point
from fta_cli.output.parts.standing import is_truncated, rounded_as_bound, sign
from fta_cli.output.parts.top_sets import members, top_sets_data, top_sets_table
from fta_cli.output.parts.truncation import between
from fta_cli.output.renderers import ci
from fta_cli.output.renderers.data import diagnostic_data, tabbed
from fta_cli.output.text import apart, number, one_line, probability
from fta_cli.output.view import Block, Table, Text, View

_KEYS = ("file", "check", "gate", "passed", "limit", "actual", "exact", "bound")
_SUBJECTS = {
    "max_probability": "unavailability",
    "min_availability": "availability",
    "max_pfd_avg": "mean unavailability",
    "max_frequency": "mean frequency",
}


def figures(outcome: Outcome) -> tuple[str, str]:
    """The limit and the actual value, as text."""
    limit, actual = outcome.limit, outcome.actual
    if actual is None:
        return str(limit), f"≥ {limit}"
    if outcome.check.kind == "min_order":
        return str(limit), str(actual).replace("inf", "no cut set")
    if outcome.check.kind == "max_frequency":
        scale, unit = (YEAR, "/y") if outcome.of_hazard else (1, "/h")
        texts_apart = apart(limit * scale, _rounded(outcome, limit * scale, actual * scale))
        return texts_apart[0] + unit, sign(outcome) + texts_apart[1] + unit
    actual = _rounded(outcome, limit, actual)
    # Use enough figures that rounding does not move the value across the limit.
    texts = (probability(actual), *[number(actual, n) for n in range(7, 18)])
    side = (actual < limit, actual > limit)
    text = next(t for t in texts if " " not in t and (float(t) < limit, float(t) > limit) == side)
    return repr(limit), sign(outcome) + text


def _rounded(outcome: Outcome, limit: float, actual: float) -> float:
    """A bound is rounded outward, to as many figures as keep it on its side of the limit."""
    for count in range(6, 15):
        value = rounded_as_bound(outcome, actual, count)
        if (value < limit, value > limit) == (actual < limit, actual > limit):
            return value
    return actual


def _undecided(model: Model, outcome: Outcome, subject: str) -> str:
    kind, (limit, actual) = outcome.check.kind, figures(outcome)
    if not outcome.bounds:
        return (
            f"{subject} is {actual}, and truncation gives no bound on the other side. "
            f"The limit of {limit} is undecided; only the whole tree can decide it."
        )
    lower, upper = outcome.bounds
    if kind == "min_availability":
        lower, upper = 1 - upper, 1 - lower
    wording = Wording(
        model._replace(top=outcome.gate), FREQUENCY if kind == "max_frequency" else INSTANT
    )
    return (
        f"{subject} lies {between(wording, lower, upper)}, so the limit of {limit} is undecided; "
        "keep more cut sets, with a lower `--cutoff` or a higher `--max-order`."
    )


def verdict(model: Model, outcome: Outcome) -> str:
    kind, (limit, actual) = outcome.check.kind, figures(outcome)
    if kind == "min_order":
        count = outcome.culprits.count if outcome.culprits else 0
        what = counted(count, "cut set") if count else "no cut set"
        but = " that is not waived" if outcome.waived and not count else ""
        short = f"with fewer than {counted(int(outcome.limit), 'failure')}"
        text = f"Gate {outcome.gate} has {what} {short}{but}."
        if any(event.kind == "condition" for event in model.events.values()):
            text += " Conditions do not count."
        return text
    when = Wording(model, MEAN if kind in ("max_pfd_avg", "max_frequency") else INSTANT).when
    if not outcome.decided:
        return _undecided(model, outcome, f"The {_SUBJECTS[kind]} of {outcome.gate}{when}")
    side = "within" if outcome.passed else "below" if kind == "min_availability" else "above"
    text = (
        f"The {_SUBJECTS[kind]} of {outcome.gate}{when} is {actual}, {side} the limit of {limit}."
    )
    near = outcome.actual != outcome.limit and math.isclose(
        outcome.limit, outcome.actual or 0, rel_tol=1e-15
    )
    if near and outcome.limit < 0.5:
        text += " They differ only by floating-point rounding."
    return text


def _shortened_note(outcome: Outcome) -> str:
    culprits = outcome.culprits
    if culprits is None or culprits.complete:
        return ""
    which = "shortest" if outcome.check.kind == "min_order" else "most probable"
    return f"These are the {len(culprits.sets)} {which} of {counted(culprits.count, 'cut set')}."


def _description(outcome: Outcome) -> str:
    return f"{outcome.check.kind} {outcome.limit!r} on {outcome.gate}"


def _waivers(outcome: Outcome) -> list[str]:
    return [f"Waived: {waiver.name}. {one_line(waiver.reason)}" for waiver in outcome.waived]


def check_blocks(model: Model, outcomes: Sequence[Outcome]) -> Iterator[Block]:
    rows = [
        [
            [o.check.kind, *filter(None, [one_line(o.check.label)])],
            o.gate,
            *figures(o),
            "passed" if o.passed else "FAILED" if o.decided else "UNDECIDED",
        ]
        for o in outcomes
    ]
    yield Table(["Check", "Gate", ">Limit", ">Actual", ">Result"], rows)
    yield from (Text(line) for outcome in outcomes for line in _waivers(outcome))
    for outcome in outcomes:
        if not outcome.decided:
            yield Text(verdict(model, outcome))
        if outcome.culprits:
            yield Text(verdict(model, outcome), "heading")
            yield top_sets_table(model, outcome.culprits)
            notes = [_shortened_note(outcome)]
            if any(is_single_point(model, cut_set) for cut_set in outcome.culprits.sets):
                notes.append(SINGLE_POINT_KEY)
            yield from (Text(note, "note") for note in notes if note)


class ChecksView(View):
    def __init__(
        self,
        checked: Sequence[tuple[Model, Sequence[Outcome]]],
        broken: dict[str, Sequence[Diagnostic]],
    ) -> None:
        """`broken` has the errors of each file that could not be checked."""
        self.checked, self.broken = checked, broken
        self.all = [(model, outcome) for model, outcomes in checked for outcome in outcomes]
        self.failed = sum(o.decided and not o.passed for _, o in self.all)
        self.undecided = sum(not outcome.decided for _, outcome in self.all)
        self.errors = [diagnostic for errors in broken.values() for diagnostic in errors]
        notes = (w for model, outcome in self.all for w in (*model.warnings, *outcome.warnings))
        self.warnings = list(dict.fromkeys(notes))

    def summary(self) -> str:
        checks = counted(len(self.all), "check")
        text = f"{self.failed:,} of {checks} failed." if self.failed else f"{checks} passed."
        if self.undecided:
            open_ones = f"{self.undecided:,} of {checks} could not be decided."
            text = f"{text} {open_ones}" if self.failed else open_ones
        if self.broken:
            text += f" {counted(len(self.broken), 'file')} could not be checked."
        return text

    def blocks(self) -> Iterator[Block]:
        for model, outcomes in self.checked:
            yield Text(f"Checks of {model.file}", "title")
            yield from check_blocks(model, outcomes)
        yield Text(
            self.summary(), "bad" if self.failed or self.undecided or self.broken else "good"
        )

    def _values(self) -> list[Sequence[Any]]:
        return [
            (m.file, o.check.kind, o.gate, o.passed, o.limit, o.actual, o.exact, o.bound)
            for m, o in self.all
        ]

    def rows(self) -> list[Sequence[Any]]:
        if not any(is_truncated(outcome) for _, outcome in self.all):
            return [_KEYS, *self._values()]
        pairs = zip(self._values(), self.all, strict=True)
        return [(*_KEYS, "decided"), *[(*row, outcome.decided) for row, (_, outcome) in pairs]]

    def data(self) -> dict[str, Any]:
        checks = [
            {
                **dict(zip(_KEYS, row, strict=True)),
                "decided": outcome.decided,
                "bounds": outcome.bounds,
                "message": verdict(model, outcome),
                "cut_sets": outcome.culprits and top_sets_data(outcome.culprits),
                "waived": {waiver.name: waiver.reason for waiver in outcome.waived},
            }
            for row, (model, outcome) in zip(self._values(), self.all, strict=True)
        ]
        errors = [diagnostic_data(d) for d in self.errors if d.severity == "error"]
        return {
            "passed": not (self.failed or self.undecided or self.broken),
            "checks": checks,
            "errors": errors,
        }

    def lines(self) -> Iterator[str]:
        for model, o in self.all:
            word = "passed" if o.passed else "failed" if o.decided else "undecided"
            yield tabbed((word, model.file, o.check.kind, o.gate, o.limit, o.actual))

    def caveats(self) -> Sequence[str]:
        return [verdict(model, o) for model, o in self.all if not (o.passed and o.exact)]

    def _case(self, model: Model, outcome: Outcome) -> ci.Case:
        check, lines = outcome.check, [verdict(model, outcome)]
        wording = Wording(model, outcome.culprits.measure if outcome.culprits else INSTANT)
        for cut_set in outcome.culprits.sets if outcome.culprits else ():
            value = "" if cut_set.value is None else f": {wording.amount(cut_set.value)}"
            lines.append(f"- {members(model, cut_set)}{value}")
        lines += filter(None, [_shortened_note(outcome), *_waivers(outcome)])
        name = one_line(check.label) or _description(outcome)
        return ci.Case(name, check.location, "" if outcome.passed else "failure", lines)

    def _suite(self, model: Model, outcomes: Sequence[Outcome]) -> list[ci.Case]:
        """A test case for each check. Those that share a label also say what they check."""
        labels = Counter(one_line(outcome.check.label) for outcome in outcomes)
        cases = []
        for outcome in outcomes:
            case = self._case(model, outcome)
            if labels[case.name] > 1:
                case = case._replace(name=f"{case.name} ({_description(outcome)})")
            cases.append(case)
        return cases

    def special(self, form: str) -> Iterator[str]:
        if form == "github":
            yield from ci.annotated([*self.errors, *self.warnings])
            for name, location, problem, lines in (self._case(*pair) for pair in self.all):
                if problem:
                    yield ci.annotation("error", name, lines, location)
            yield self.summary()
            return
        suites = {m.file: self._suite(m, outcomes) for m, outcomes in self.checked}
        for file, diagnostics in self.broken.items():
            errors = [d for d in diagnostics if d.severity == "error"]
            suites[file] = [ci.Case("the model", errors[0].location, "error", [*map(str, errors)])]
        yield from ci.junit(suites)
