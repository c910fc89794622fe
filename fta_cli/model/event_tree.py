"""Event trees: an initiator, the barriers that meet it, and the sequences that can follow."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from fta_cli.model.diagnostics import NOWHERE, Diagnostic, Location, warning
from fta_cli.model.tree import NOTHING


class Path(NamedTuple):
    """One way through the tree. A barrier that it does not name is not asked."""

    works: tuple[str, ...] = ()
    fails: tuple[str, ...] = ()


class AccidentSequence(NamedTuple):
    name: str
    paths: tuple[Path, ...]  # mostly one; the sequence occurs by any of them
    end: str = ""
    label: str = ""
    notes: Mapping[str, Any] = NOTHING
    location: Location = NOWHERE


class EventTree(NamedTuple):
    """Each barrier is the gate or event that stands for its failure."""

    name: str
    initiator: str
    barriers: tuple[str, ...]
    sequences: tuple[AccidentSequence, ...]
    label: str = ""
    notes: Mapping[str, Any] = NOTHING
    location: Location = NOWHERE

    def gate_of(self, sequence: AccidentSequence) -> str:
        """The gate that validation makes for a sequence."""
        return f"{self.name}.{sequence.name}"

    @property
    def gates(self) -> list[str]:
        return [self.gate_of(sequence) for sequence in self.sequences]

    @property
    def names(self) -> tuple[str, ...]:
        """The gates and events that it refers to."""
        return (self.initiator, *self.barriers)

    @property
    def ends(self) -> list[str]:
        return list(dict.fromkeys(sequence.end for sequence in self.sequences if sequence.end))

    def renamed(self, names: Mapping[str, str]) -> EventTree:
        """With other names for some of its gates and events."""

        def new(old: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(names.get(name, name) for name in old)

        sequences = tuple(
            s._replace(paths=tuple(Path(new(path.works), new(path.fails)) for path in s.paths))
            for s in self.sequences
        )
        initiator = names.get(self.initiator, self.initiator)
        return self._replace(initiator=initiator, barriers=new(self.barriers), sequences=sequences)


def lookalike_ends(ends: Mapping[str, Location]) -> list[Diagnostic]:
    """Warnings on end states that differ only in case or spacing, which splits their total."""
    firsts: dict[str, str] = {}
    notes = []
    for end, location in ends.items():
        letters = "".join(end.casefold().replace("_", " ").replace("-", " ").split())
        if (first := firsts.setdefault(letters, end)) != end:
            message = f"`{first}` and `{end}` are two end states, each with its own total"
            advice = "spell them alike if they are one"
            notes.append(warning("similar-ends", message, advice, location))
    return notes
