"""The difference between two models."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.diff import Difference, Side
from fta_cli.model.diagnostics import counted, listed
from fta_cli.output.parts.laws import Laws
from fta_cli.output.parts.top_sets import top_sets_data, top_sets_table
from fta_cli.output.renderers.data import joined, tabbed
from fta_cli.output.text import apart, hours, probability
from fta_cli.output.view import Block, Facts, Table, Text, View
from fta_cli.output.views.cut_sets import SINGLE_POINT_KEY, is_single_point


def _change(old: float | None, new: float | None, trend: int | None) -> str:
    if old is None or new is None:
        return "not known, as some event has no probability"
    if not trend:
        return f"stays at {probability(old)}"
    size = f"×{new / old:.3g}" if new > 3 * old > 0 else f"{100 * (new / (old or 1) - 1):+.3g}%"
    text = "{} from {} to {}".format("rises" if trend > 0 else "falls", *apart(old, new))
    return text + f" ({size})" * (0 < old != new)


class DifferenceView(View):
    def __init__(self, found: Difference, limit: int) -> None:
        self.found, self.limit, self.warnings = found, limit, found.warnings
        self.sides = (found.old, found.new)
        self.laws = [Laws(side.model) for side in self.sides]
        self.lists = (("added", found.new, found.added), ("removed", found.old, found.removed))

    def blocks(self) -> Iterator[Block]:
        found, (old, new) = self.found, self.sides
        yield Text(f"From {old.model.file} to {new.model.file}", "title")
        yield Facts(list(self._facts()))
        for title, (_, side, top_sets) in zip(("gained", "lost"), self.lists, strict=True):
            if top_sets.count:
                yield Text(f"{counted(top_sets.count, 'cut set')} {title}", "heading")
                yield from [top_sets_table(side.model, top_sets)] if top_sets.sets else ()
        if any(is_single_point(side.model, s) for _, side, e in self.lists for s in e.sets):
            yield Text(SINGLE_POINT_KEY, "note")
        if found.events.changed:
            yield Text(
                f"{counted(len(found.events.changed), 'event')} with changed data", "heading"
            )
            rows = [[name, *self._data(name)] for name in found.events.changed[: self.limit]]
            yield Table(["Event", "Old", "New"], rows)
        yield from map(Text, self.caveats())
        if len(found.events.changed) > self.limit:
            yield Text(f"Only the first {self.limit:,} changed events are listed.")

    def _facts(self) -> Iterator[tuple[str, str]]:
        found, (old, new) = self.found, self.sides
        yield "Unavailability", _change(old.unavailability, new.unavailability, found.trend)
        if found.mean_trend is not None:
            yield "Mean (PFDavg)", _change(old.mean, new.mean, found.mean_trend)
        rewritten = ", though written differently" * any(found.gates)
        yield "Logic", f"equivalent{rewritten}" if found.equivalent else "changed"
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
            ("Checks", found.checks),
            ("Gates", found.gates),
            ("Events", found.events._replace(changed=[])),
        ):
            for verb, names in changes._asdict().items():
                yield from [(f"{noun} {verb}", listed(names).replace("`", ""))] if names else ()

    def _data(self, name: str) -> list[str]:
        """The words for the old and the new; its value too, where they cannot tell them apart."""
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
                what = "an upper bound" if side.standing.bound else "approximate"
                notes.append(f"The {age} unavailability is {what}, because of a priority AND.")
        return notes + [f"Note that {w.message}." for w in self.warnings if w.code == "same-file"]

    def data(self) -> dict[str, Any]:
        found = self.found
        changed = [
            dict(zip(("name", "old", "new"), (name, *self._data(name)), strict=True))
            for name in found.events.changed
        ]
        return {
            "old": _side_data(found.old),
            "new": _side_data(found.new),
            "increased": found.increased,
            "equivalent": found.equivalent,
            "added": top_sets_data(found.added),
            "removed": top_sets_data(found.removed),
            "events": {**found.events._asdict(), "changed": changed},
            "checks": {"added": found.checks.added, "removed": found.checks.removed},
            "gates": found.gates._asdict(),
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        yield ("change", "events", "order", "old", "new", "complete")
        old, new = self.sides
        yield ("unavailability", None, None, old.unavailability, new.unavailability, None)
        for verb, side, top_sets in self.lists:
            for found in top_sets.sets:
                values = (None, found.probability)[:: 1 if side is new else -1]
                yield (verb, joined(found.events), found.order, *values, top_sets.complete)
        for name in self.found.events.changed:
            yield ("data", joined([name]), None, *self._data(name), None)

    def lines(self) -> Iterator[str]:
        yield tabbed(side.unavailability for side in self.sides)
        for sign, (_, _, top_sets) in zip("+-", self.lists, strict=True):
            yield from (tabbed((sign, *found.events)) for found in top_sets.sets)

    def special(self, form: str) -> Iterator[str]:
        from fta_cli.output.renderers.markdown import markdown

        return markdown(self.blocks())


def _side_data(side: Side) -> dict[str, Any]:
    model, keys = (
        side.model,
        ("unavailability", "availability", "mean", "cut_sets", "single_points"),
    )
    return {
        "file": model.file,
        "top": model.top,
        "time": model.time,
        **{key: getattr(side, key) for key in keys},
        **side.standing._asdict(),
    }
