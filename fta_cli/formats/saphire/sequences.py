"""The event tree of a `.JSInp` file, which lists only the sequences that end in core damage."""

from __future__ import annotations

from itertools import pairwise

from fta_cli.formats.saphire.solver_input import Record, SolverInput
from fta_cli.model.diagnostics import ModelError
from fta_cli.model.event_tree import AccidentSequence, EventTree, Path
from fta_cli.model.graph import dependency_order

END = "core_damage"
_TREE_ID, _MARK, _WORKS = 0x3FFFF, 1 << 18, 1 << 31  # the bits of an entry of `logiclist`


def read_event_tree(file: SolverInput) -> None:
    """A fault in it leaves the file's fault trees usable."""
    if file.data.get("sequencelist") is None:
        return
    try:
        file.draft.add_event_tree(_event_tree(file))
    except ModelError as problem:
        file.draft.event_tree_faults += problem.diagnostics


def _event_tree(file: SolverInput) -> EventTree:
    initiator, header = file.initiator_name(), file.data["header"]["eventtree"]
    name = file.field(header, "name", str, "the event tree").strip() or initiator
    sequences: dict[str, list[Path]] = {}
    earlier: dict[str, list[str]] = {}  # the barriers that are asked just before each
    for record in file.records(file.data, "sequencelist", "the file"):
        number = file.number(record, "seqid", "a sequence")
        states = _states(file, record, header, f"sequence {number}")
        works = tuple(dict.fromkeys(barrier for barrier, fails in states if not fails))
        path = Path(works, tuple(dict.fromkeys(barrier for barrier, fails in states if fails)))
        if path not in sequences.setdefault(str(number), []):
            sequences[str(number)].append(path)
        asked = list(dict.fromkeys(barrier for barrier, _ in states))
        for before, barrier in pairwise(["", *asked]):
            earlier.setdefault(barrier, []).extend([before] if before else [])
    where = file.location
    return EventTree(
        name,
        initiator,
        tuple(dependency_order(earlier, lambda loop: None)),
        tuple(AccidentSequence(n, tuple(p), END, location=where) for n, p in sequences.items()),
        location=where,
    )


def _states(
    file: SolverInput, record: Record, header: Record, owner: str
) -> list[tuple[str, bool]]:
    """Each barrier in turn, and whether it fails."""
    for key, own in (("initid", "initevent"), ("etid", "number")):
        if key in record and own in header and str(record[key]) != str(header[own]):
            file.refuse(f"`{key}` of {owner} is not that of the file's event tree", "unsupported")
    entries = record.get("logiclist", [] if record.get("numlogic") == 0 else None)
    if not (isinstance(entries, list) and {int}.issuperset(map(type, entries))):
        file.refuse(f"`logiclist` of {owner} must be a list of whole numbers")
    if record.get("numlogic", len(entries)) != len(entries):
        file.refuse(f"{owner} lists {len(entries)} trees, which is not its `numlogic`")
    for entry in entries:
        if not -_WORKS <= entry < 2 * _WORKS or entry % _WORKS & ~(_TREE_ID | _MARK):
            file.refuse(f"{owner} has the entry {entry}, which fta does not read", "unsupported")
    return [(file.gate_name(entry & _TREE_ID), not entry & _WORKS) for entry in entries]
