"""The difference between two models."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.diff import Difference, Side
from fta_cli.engine.measures.measure import INSTANT
from fta_cli.engine.messages.caveats import ignores_sequence
from fta_cli.model.diagnostics import counted, listed
from fta_cli.output.parts.laws import Laws
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.minimal_sets import SINGLE_POINT_KEY, is_single_point
from fta_cli.output.parts.top_sets import top_sets_data, top_sets_table
from fta_cli.output.parts.truncation import between
from fta_cli.output.renderers.data import joined, tabbed
from fta_cli.output.text import apart, hours, probability
from fta_cli.output.view import Block, Facts, Table, Text, View


def _change(old: float | None, new: float | None, trend: int | None, unit: str = "") -> str:
    if old is None or new is None:
        return "not known, as some event has no probability"
    if not trend:
        return f"stays at {probability(old)}{unit}"
    size = f"×{new / old:.3g}" if new > 3 * old > 0 else f"{100 * (new / (old or 1) - 1):+.3g}%"
    text = "{} from {} to {}".format("rises" if trend > 0 else "falls", *apart(old, new)) + unit
    return f"{text} ({size})" if 0 < old != new else text


class DifferenceView(View):
    def __init__(self, result: Difference, limit: int) -> None:
        self.result, self.limit, self.warnings = result, limit, result.warnings
        self.sides = (result.old, result.new)
        self.laws = [Laws(side.model) for side in self.sides]
        self.lists = (("added", result.new, result.added), ("removed", result.old, result.removed))

    def blocks(self) -> Iterator[Block]:
        result, (old, new) = self.result, self.sides
        yield Text(f"From {old.model.file} to {new.model.file}", "title")
        yield Facts(list(self._facts()))
        for title, (_, side, top_sets) in zip(("gained", "lost"), self.lists, strict=True):
            if top_sets.count:
                yield Text(f"{counted(top_sets.count, 'cut set')} {title}", "heading")
                if top_sets.sets:
                    yield top_sets_table(side.model, top_sets)
        if any(is_single_point(side.model, s) for _, side, e in self.lists for s in e.sets):
            yield Text(SINGLE_POINT_KEY, "note")
        if result.events.changed:
            yield Text(
                f"{counted(len(result.events.changed), 'event')} with changed data", "heading"
            )
            rows = [[name, *self._data(name)] for name in result.events.changed[: self.limit]]
            yield Table(["Event", "Old", "New"], rows)
        yield from map(Text, self.caveats())
        if len(result.events.changed) > self.limit:
            yield Text(f"Only the first {self.limit:,} changed events are listed.")

    def _facts(self) -> Iterator[tuple[str, str]]:
        result, (old, new) = self.result, self.sides
        wording = Wording(new.model, result.measure)
        values = [None if side.value is None else wording.scaled(side.value) for side in self.sides]
        kept = ", by the cut sets that are kept" if old.bounds or new.bounds else ""
        yield wording.title, _change(values[0], values[1], result.trend, wording.unit) + kept
        for title, side in (("Old bounds", old), ("New bounds", new)):
            if side.bounds and side.bounds[1] < math.inf:
                yield title, between(wording, *side.bounds)
        if result.mean_trend is not None and result.measure == INSTANT:
            yield "Mean (PFDavg)", _change(old.mean, new.mean, result.mean_trend) + kept
        rewritten = ", though written differently" if any(result.gates) else ""
        verdicts = {
            True: f"equivalent{rewritten}",
            False: "changed",
            None: "the same within the limits",
        }
        yield "Logic", verdicts[result.equivalent]
        times = ["none" if s.model.time is None else hours(s.model.time) for s in self.sides]
        for name, before, after in (
            ("Top event", old.model.top, new.model.top),
            ("Mission time", *times),
            ("Cut sets", f"{old.cut_sets:,}", f"{new.cut_sets:,}"),
            ("Single points", f"{old.single_points:,}", f"{new.single_points:,}"),
        ):
            if (before, after) != ("none", "none"):
                yield name, before if before == after else f"{before} → {after}"
        for noun, changes in (
            ("Checks", result.checks),
            ("Gates", result.gates),
            ("Events", result.events._replace(changed=[])),
        ):
            for verb, names in changes._asdict().items():
                if names:
                    yield f"{noun} {verb}", listed(names).replace("`", "")

    def _data(self, name: str) -> list[str]:
        """An event's old and new data in words, with its probability if they read the same."""
        events = [side.model.events[name] for side in self.sides]
        texts = [laws.of(event) for laws, event in zip(self.laws, events, strict=True)]
        old, new = (side.probabilities.get(name, math.nan) for side in self.sides)
        if texts[0] == texts[1]:
            return [f"{text}; q = {q}" for text, q in zip(texts, apart(old, new), strict=True)]
        return texts

    def caveats(self) -> Sequence[str]:
        notes = [
            f"Only {len(top_sets.sets):,} of the {top_sets.count:,} cut sets {verb} are listed."
            for verb, _, top_sets in self.lists
            if not top_sets.complete
        ]
        for age, side in zip(("old", "new"), self.sides, strict=True):
            if not side.standing.exact:
                what = {"upper": "an upper bound", "lower": "a lower bound"}.get(
                    side.standing.bound or "", "approximate"
                )
                why = "a priority AND" if ignores_sequence(side.model) else "the truncation"
                notes.append(f"The {age} {self.result.measure} is {what}, because of {why}.")
        if any(side.bounds for side in self.sides):
            notes.append("Cut sets are counted and compared only within the limits.")
            if self.result.increased is None and self.result.proven_rise is False:
                notes.append(
                    "The mean has no bounds here, and may rise; `--measure mean` has them."
                )
            elif self.result.increased is None:
                notes.append("The bounds overlap, so it is not proven whether the value rises.")
        return notes + [f"Note that {w.message}." for w in self.warnings if w.code == "same-file"]

    def data(self) -> dict[str, Any]:
        result = self.result
        changed = [
            dict(zip(("name", "old", "new"), (name, *self._data(name)), strict=True))
            for name in result.events.changed
        ]
        return {
            "measure": result.measure,
            "old": _side_data(result.old),
            "new": _side_data(result.new),
            "increased": result.increased,
            "equivalent": result.equivalent,
            "added": top_sets_data(result.added),
            "removed": top_sets_data(result.removed),
            "events": {**result.events._asdict(), "changed": changed},
            "checks": {"added": result.checks.added, "removed": result.checks.removed},
            "gates": result.gates._asdict(),
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        yield ("change", "events", "order", "old", "new", "complete")
        old, new = self.sides
        yield (self.result.measure, None, None, old.value, new.value, None)
        if old.bounds or new.bounds:
            pairs = [side.bounds or (side.value, side.value) for side in self.sides]
            for name, *values in zip(("lower_bound", "upper_bound"), *pairs, strict=True):
                yield (name, None, None, *values, None)
        for verb, side, top_sets in self.lists:
            for cut_set in top_sets.sets:
                values = [None, cut_set.value] if side is new else [cut_set.value, None]
                yield (verb, joined(cut_set.events), cut_set.order, *values, top_sets.complete)
        for name in self.result.events.changed:
            yield ("data", joined([name]), None, *self._data(name), None)

    def lines(self) -> Iterator[str]:
        yield tabbed(side.value for side in self.sides)
        for sign, (_, _, top_sets) in zip("+-", self.lists, strict=True):
            yield from (tabbed((sign, *cut_set.events)) for cut_set in top_sets.sets)

    def special(self, form: str) -> Iterator[str]:
        from fta_cli.output.renderers.markdown import markdown

        return markdown(self.blocks())


def _side_data(side: Side) -> dict[str, Any]:
    model = side.model
    keys = ("unavailability", "availability", "value", "mean", "cut_sets", "single_points")
    return {
        "file": model.file,
        "top": model.top,
        "time": model.time,
        **{key: getattr(side, key) for key in keys},
        **side.standing._asdict(),
        **({"bounds": side.bounds} if side.bounds else {}),
    }
