"""The verdict on a set of events."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.classify import Classification
from fta_cli.model.diagnostics import counted
from fta_cli.output.renderers.data import joined
from fta_cli.output.text import braces
from fta_cli.output.view import Block, Text, View

MAX_SHOWN = 50


class ClassifyView(View):
    def __init__(self, result: Classification) -> None:
        self.result, self.warnings = result, result.warnings
        self.complete = len(result.contains) == result.total

    def blocks(self) -> Iterator[Block]:
        events, path, verdict, contains, total, _ = self.result
        kind = "path set" if path else "cut set"
        reason = (
            "the top event occurs when these work and all else fails"
            if path
            else "the top event does not occur when these fail and all else works"
        )
        words = {
            "minimal": f"is a minimal {kind}.",
            "non-minimal": f"is a {kind}, but not a minimal one.",
            "no": f"is not a {kind}: {reason}.",
        }
        yield Text(f"{braces(events)} {words[verdict]}")
        if total and verdict != "minimal":
            part = f", of which the first {MAX_SHOWN} are" if total > MAX_SHOWN else ""
            yield Text(f"It contains {counted(total, f'minimal {kind}')}{part}:")
            yield from (Text(f"  {braces(inner)}", "formula") for inner in contains[:MAX_SHOWN])

    def data(self) -> dict[str, Any]:
        data = {key: getattr(self.result, key) for key in ("events", "verdict", "contains")}
        return {**data, "count": self.result.total, "complete": self.complete}

    def rows(self) -> Iterator[Sequence[Any]]:
        yield ("verdict", "contains", "complete")
        for inner in self.result.contains or [()]:
            yield (self.result.verdict, joined(inner), self.complete)

    def lines(self) -> Iterator[str]:
        yield self.result.verdict
