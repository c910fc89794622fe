"""The fault trees of a `.JSInp` file. An error names its tree and gate in place of a line."""

from __future__ import annotations

import json
from typing import Any, NamedTuple, NoReturn, TypeVar

from fta_cli.formats.plant import per_year
from fta_cli.formats.saphire.words import (
    CONSTANTS,
    HOUSE_TYPES,
    IGNORED,
    gate_kind,
    process_flag_note,
)
from fta_cli.formats.source import Source, too_deep
from fta_cli.model.diagnostics import Location, ModelError, error, listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.graph import dependency_order, show_loop
from fta_cli.model.numbers import BadValue
from fta_cli.model.tree import Event, Gate

T = TypeVar("T")
Record = dict[str, Any]
_INPUT_KEYS = ("gateinput", "compgateinput", "eventinput", "compeventinput")
_GATE_KEYS = {"gateid", "gatetype", "numinputs", *_INPUT_KEYS}
_TYPE_WORDS: dict[type, str] = {dict: "an object", list: "a list", str: "text"}
_MAX_NUMBER = 1e300


class _Row(NamedTuple):
    """A gate as the file has it, with ids for names."""

    kind: str
    k: int
    gates: tuple[int, ...]
    negated_gates: tuple[int, ...]
    events: tuple[int, ...]
    negated_events: tuple[int, ...]


class SolverInput:
    """`data` is the JSON under `saphiresolveinput`. Only the events in use enter the draft."""

    def __init__(self, source: Source, draft: Draft) -> None:
        self.draft, self.location = draft, Location(source.file)
        self.data: Record = self.field(_parse(source), "saphiresolveinput", dict, "the file")
        self._events = self._by_id("eventlist")
        self._systems = self._by_id("sysgatelist")
        self._event_names: dict[int, str] = {}
        self._tree_names: dict[int, str] = {}
        self._names: set[str] = set()  # that this file has given out
        self._shared: dict[tuple[Any, ...], str] = {}

    def gate_name(self, ftid: int) -> str:
        """The top gate of a fault tree, once `read_fault_trees` has run."""
        if ftid not in self._tree_names:
            self.refuse(f"there is no fault tree with the id {ftid}", "unknown-name")
        return self._tree_names[ftid]

    def initiator_name(self) -> str:
        """The event tree's initiator, which this adds to the draft as a `frequency`."""
        return self._event_name(self._initiator_id(), "the header")

    def read_fault_trees(self) -> None:
        trees: dict[int, tuple[Record, dict[int, _Row]]] = {}
        for tree in self.records(self.data, "faulttreelist", "the file"):
            header = self.field(tree, "ftheader", dict, "a fault tree")
            ftid = self.number(header, "ftid", "a fault tree")
            rows = self._rows(tree, f"tree `{self._title(ftid)}`")
            if trees.setdefault(ftid, (header, rows)) != (header, rows):
                self.refuse(f"two fault trees have the id {ftid}", "conflict")
        # Events are named first, then trees, so that a gate never takes the name of either.
        for ftid, (header, rows) in trees.items():
            self._add_events(header, rows, f"tree `{self._title(ftid)}`")
        for ftid in trees:
            self._name_tree(ftid)
        for ftid, (header, rows) in trees.items():
            self._add_tree(ftid, header, rows)
        # For a tree with no logic, the stored probability is all that there is.
        bare = {self._event_names[int(head["evid"])] for head, rows in trees.values() if not rows}
        self.draft.event_notes = [
            note
            for note in self.draft.event_notes
            if note[0] not in bare or note[1] != "tree-as-event"
        ]

    def refuse(self, message: str, code: str = "bad-value", advice: str = "") -> NoReturn:
        raise ModelError(error(code, message, advice, self.location))

    def field(self, record: Any, key: str, kind: type[T], owner: str) -> T:
        value = record.get(key) if isinstance(record, dict) else None
        if value is None:
            self.refuse(f"{owner} has no `{key}`", "missing-key")
        if not isinstance(value, kind):
            self.refuse(f"`{key}` of {owner} must be {_TYPE_WORDS[kind]}")
        return value

    def records(self, record: Record, key: str, owner: str) -> list[Record]:
        """A list of objects. SAPHIRE leaves an empty list out, or writes it as `[{}]`."""
        items = [] if record.get(key) is None else self.field(record, key, list, owner)
        if not all(isinstance(item, dict) for item in items):
            self.refuse(f"`{key}` of {owner} must be a list of objects")
        return [item for item in items if item]

    def number(self, record: Record, key: str, owner: str) -> int:
        """A whole number, which SAPHIRE writes with or without quotes."""
        value = record.get(key)
        if type(value) is int:
            return value
        if not (isinstance(value, str) and value.isdecimal() and len(value) < 20):
            self.refuse(f"{owner} needs a whole number as its `{key}`")
        return int(value)

    def _by_id(self, key: str) -> dict[int, Record]:
        table: dict[int, Record] = {}
        for record in self.records(self.data, key, "the file"):
            number = self.number(record, "id", f"an entry of `{key}`")
            if table.setdefault(number, record) != record:
                self.refuse(f"two entries of `{key}` have the id {number}", "conflict")
        return table

    def _initiator_id(self) -> int:
        header = self.field(self.data, "header", dict, "the file")
        tree = self.field(header, "eventtree", dict, "the header")
        return self.number(tree, "initevent", "the event tree")

    def _title(self, ftid: int) -> str:
        if ftid not in self._systems:
            return f"FT{ftid}"
        return self.field(self._systems[ftid], "name", str, f"tree {ftid}").strip() or f"FT{ftid}"

    def _free_name(self, wanted: str, other: str) -> str:
        name = other if wanted in self._names else wanted
        while name in self._names:
            name += "_"
        self._names.add(name)
        return name

    def _rows(self, tree: Record, owner: str) -> dict[int, _Row]:
        rows: dict[int, _Row] = {}
        for gate in self.records(tree, "gatelist", owner):
            number = self.number(gate, "gateid", f"a gate of {owner}")
            row = self._row(gate, f"gate {number} of {owner}")
            if rows.setdefault(number, row) != row:
                self.refuse(f"two gates of {owner} have the id {number}", "conflict")
        return rows

    def _row(self, gate: Record, owner: str) -> _Row:
        if not _GATE_KEYS.issuperset(gate):
            unknown = listed(sorted(gate.keys() - _GATE_KEYS))
            self.refuse(f"{owner} has {unknown}, which fta does not read", "unsupported")
        inputs: list[tuple[int, ...]] = []
        for key in _INPUT_KEYS:
            ids = gate.get(key)
            if ids is None:
                inputs.append(())
            elif isinstance(ids, list) and {int}.issuperset(map(type, ids)):
                inputs.append(tuple(ids))
            else:
                self.refuse(f"`{key}` of {owner} must be a list of whole numbers")
        count = sum(map(len, inputs))
        if gate.get("numinputs", count) != count:
            self.refuse(f"{owner} lists {count} inputs, which is not its `numinputs`")
        try:
            kind, k = gate_kind(self.field(gate, "gatetype", str, owner), count)
        except BadValue as bad:
            self.refuse(f"{owner}: {bad.message}", advice=bad.advice)
        return _Row(kind, k, *inputs)

    def _add_events(self, header: Record, rows: dict[int, _Row], owner: str) -> None:
        if not rows:
            self._event_name(self.number(header, "evid", owner), owner)
            return
        for gate, row in rows.items():
            for number in row.events + row.negated_events:
                if number not in self._event_names:
                    self._event_name(number, f"gate {gate} of {owner}")
        own_event = self._events.get(self.number(header, "evid", owner), {})
        if str(own_event.get("calctype")) in HOUSE_TYPES:
            message = f"{owner} is also set as a house event; its logic is used, not that setting"
            self.draft.warn("tree-as-event", message, self.location)

    def _event_name(self, number: int, user: str) -> str:
        if number not in self._event_names:
            if number not in self._events:
                self.refuse(f"{user} uses event {number}, which is not listed", "unknown-name")
            title = self.field(self._events[number], "name", str, f"event {number}").strip()
            name = self._free_name(title or f"E{number}", f"{title}.{number}")
            self._event_names[number] = name
            self._add_event(number, name)
        return self._event_names[number]

    def _add_event(self, number: int, name: str) -> None:
        record, draft = self._events[number], self.draft
        calculation = str(record.get("calctype", "")).strip().upper()
        house = CONSTANTS.get(name, HOUSE_TYPES.get(calculation))
        value = record.get("value")
        if flag := _process_flag(record):
            draft.event_notes.append(process_flag_note(name, flag))
        if house is not None:
            draft.add_event(Event(name, house=house, location=self.location))
        elif calculation == "I":
            draft.add_event(Event(name, location=self.location))
            draft.event_notes.append((name, "ignored-event", IGNORED))
        elif isinstance(value, bool) or not isinstance(value, int | float):
            self.refuse(f"event `{name}` needs a number as its `value`")
        elif not 0 <= value < _MAX_NUMBER:
            self.refuse(f"the `value` of event `{name}` is negative or not finite")
        elif self._is_initiator(number) or (calculation == "N" and value > 1):
            law = per_year(value, self.location)
            draft.add_event(Event(name, law, location=self.location))
        elif value > 1:
            self.refuse(f"the probability {value} of event `{name}` is not between 0 and 1")
        else:
            draft.add_plain_event(name, float(value), "", self.location)
            if calculation == "N":
                message = "the yearly frequency of another initiator is taken as a probability"
                draft.event_notes.append((name, "frequency-as-probability", message))
            elif calculation == "S" or str(record.get("corrgate", 0)) != "0":
                message = "a fault tree that is used as an event takes its stored probability"
                draft.event_notes.append((name, "tree-as-event", message))

    def _is_initiator(self, number: int) -> bool:
        header = self.data.get("header")
        tree = header.get("eventtree") if isinstance(header, dict) else None
        return isinstance(tree, dict) and tree.get("initevent") in (number, str(number))

    def _name_tree(self, ftid: int) -> None:
        """A tree with no logic has the name of its event, so there the gate gives way."""
        title = self._title(ftid)
        name = self._tree_names[ftid] = self._free_name(title, f"{title}_top")
        if name != title:
            self.draft.aliases.setdefault(title, name)
        self.draft.offered_tops.append(name)

    def _add_tree(self, ftid: int, header: Record, rows: dict[int, _Row]) -> None:
        tree, owner = self._tree_names[ftid], f"tree `{self._title(ftid)}`"
        if not rows:
            event = self._event_names[self.number(header, "evid", owner)]
            self._add_gate(tree, "or", 0, [event], [])
            return
        if flag := _process_flag(self._events.get(self.number(header, "evid", owner), {})):
            self.draft.gate_notes.append(process_flag_note(tree, flag))
        top = self.number(header, "gtid", owner)
        below = {str(n): [*map(str, row.gates + row.negated_gates)] for n, row in rows.items()}
        if missing := {str(top)}.union(*below.values()) - below.keys():
            self.refuse(f"{owner} uses gate {min(missing)}, and does not list it", "unknown-name")

        def refuse_loop(loop: list[str]) -> None:
            self.refuse(f"the gates of {owner} form a loop: {show_loop(loop)}", "loop")

        names: dict[int, str] = {}
        for number in map(int, dependency_order(below, refuse_loop)):
            row = rows[number]
            inputs = [names[n] for n in row.gates] + [self._event_names[n] for n in row.events]
            negated = [names[n] for n in row.negated_gates]
            negated += [self._event_names[n] for n in row.negated_events]
            # Each tree repeats its support systems. A copy with the same logic is the same gate.
            key = (number, row.kind, row.k, tuple(inputs), tuple(negated))
            if number == top:
                names[number] = tree
            elif key in self._shared:
                names[number] = self._shared[key]
                continue
            else:
                name = self._free_name(f"G{number}", f"{tree}.G{number}")
                names[number] = self._shared[key] = name
            self._add_gate(names[number], row.kind, row.k, inputs, negated)

    def _add_gate(
        self, name: str, kind: str, k: int, inputs: list[str], negated: list[str]
    ) -> None:
        where = self.location
        references = [Reference(other, where) for other in inputs]
        for other in negated:
            gate = Gate("", "not", (), location=where)
            references.append(self.draft.add_inline(name, gate, [Reference(other, where)]))
        if kind == "atleast":
            self.draft.add_gate(Gate(name, kind, (), k, location=where), references)
        else:
            self.draft.add_plain_gate(name, kind, references, "", where)


def _process_flag(event: Record) -> str:
    return str(event.get("processf") or "").strip().upper()


def _parse(source: Source) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> Record:
        record = dict(pairs)
        if len(record) < len(pairs):
            key = next((key for key, value in pairs if record[key] != value), None)
            if key is not None:
                message = f"`{key[:60]}` is given twice in one object"
                raise ModelError(error("duplicate-key", message, "keep one", Location(source.file)))
        return record

    try:
        return json.loads(source.text, object_pairs_hook=unique)
    except RecursionError:
        raise too_deep(Location(source.file)) from None
    except json.JSONDecodeError as problem:
        message, where = f"this is not valid JSON: {problem.msg}", source.at(problem.pos)
    except ValueError:
        message, where = "a number has too many digits", Location(source.file)
    raise ModelError(error("syntax", message, "export the file again", where))
