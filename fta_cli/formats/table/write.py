"""A model as one gate table: a row for each gate, event, group, parameter and setting."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from fta_cli.formats.losses import Losses, Spelling
from fta_cli.formats.native.write_values import Values
from fta_cli.formats.table.header import KEYS, NUMBERS, is_blank_text
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.laws import is_enabler, without_enabler
from fta_cli.model.numbers import NearOne
from fta_cli.model.tree import Event, Gate, Group, Model

Record = dict[str, Any]  # a row's cells by their key; `inputs` is a list
# With its unit in the title, a column is in no doubt whatever a label says.
_UNITS = {"probability": " (fraction)", "rate": " (1/h)", "time": " (h)"}
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_OWN_KEY = re.compile(r"x-[\w-]+")


def write_csv_table(model: Model) -> tuple[str, list[Diagnostic]]:
    rows, warnings = model_rows(model)
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue(), warnings


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    # A spreadsheet would run these as formulas. The reader takes the apostrophe off again.
    is_like_a_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "'"))
    return f"'{value}" if is_like_a_formula else value


def model_rows(model: Model) -> tuple[list[list[Any]], list[Diagnostic]]:
    """The header and the rows, and a warning for each thing that they do not hold."""
    table = _Table(model)
    records = list(table.records())
    used = dict.fromkeys(key for record in records for key in record)
    order = ("name", "type", "label", "description", *KEYS, *used)
    keys = [key for key in dict.fromkeys(order) if key != "inputs" and key in {*used, "label"}]
    width = max(len(record.get("inputs", ())) for record in records)
    header = [key + _UNITS.get(NUMBERS.get(key, ""), "") for key in keys]
    rows: list[list[Any]] = [[*header, *(f"input {i + 1}" for i in range(width))]]
    rows += [[*map(record.get, keys), *record.get("inputs", ())] for record in records]
    return rows, table.warnings()


def _spelled(name: str) -> str:
    """The name as a cell can give it back."""
    name = _CONTROL.sub("_", name).replace("\n", " ").strip()
    is_remark = name.startswith(("# ", "//")) or not name.strip("#")
    return f"_{name}" if is_remark or is_blank_text(name) else name


def _cell(value: Any) -> Any:
    """A number as a number where a float holds it, and a mapping in braces."""
    if isinstance(value, dict | list):
        return _in_braces(value)
    return repr(value) if isinstance(value, NearOne) or value == math.inf else value


def _in_braces(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_in_braces(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_in_braces, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


class _Table:
    def __init__(self, model: Model) -> None:
        self.losses = Losses("A table")
        self.losses.of_our_own(model)
        houses = {name for name, event in model.events.items() if event.house is not None}
        fixed = [name for name, group in model.groups.items() if houses.intersection(group.members)]
        self.model = model = self.losses.expanding(model, "a constant member of", fixed)
        self.values = Values(model)
        self.names = Spelling([*model.gates, *model.events, *model.groups], _spelled)
        self.with_lost_notes: list[str] = []
        self.with_changed_text: list[str] = []
        self.note_keys: dict[str, str] = {}  # as first spelled, since titles ignore case

    def warnings(self) -> list[Diagnostic]:
        losses = self.losses
        unnamed = [name for name, gate in self.model.gates.items() if gate.inline]
        losses.of("a gate with no name, such as", unnamed[:1], "each gets a row under such a name")
        losses.of("the name", self.names.changed, "it is respelled with `_`")
        losses.of("some of the notes on", self.with_lost_notes, "they are left out")
        losses.of("the exact text on", self.with_changed_text, "control codes become spaces")
        return losses.warnings + self.values.warnings

    def records(self) -> Iterator[Record]:
        model = self.model
        yield from map(self._gate, model.all_gates())
        yield from map(self._event, model.events.values())
        yield from map(self._group, model.groups.values())
        for name, value in self.values.named().items():
            if _spelled(name) != name:
                raise self.losses.refusal(f"a parameter with the name `{name}`")
            yield {"name": name, "type": "parameter", "value": _cell(value)}
        for name, value in self._settings().items():
            yield {"name": name, "type": "setting", "value": _cell(value)}

    def _settings(self) -> Record:
        model = self.model
        notes = {key: note for key, note in model.notes.items() if key == "description"}
        if len(notes) < len(model.notes):
            self.with_lost_notes.append(model.name or "the model")
        settings = self._texts(
            model.name or "the model", {"name": model.name, "label": model.label}, notes
        )
        if model.top and not model.tops:
            settings["top"] = self.names[model.top]
        if model.mission is not None:
            settings["mission_time"] = self.values.number(model.mission)
        if model.measure:
            settings["measure"] = model.measure
        return settings

    def _texts(self, owner: str, texts: Mapping[str, str], notes: Mapping[str, Any]) -> Record:
        record = {}
        for key, text in {**texts, **notes}.items():
            has_column = key in texts or key == "description" or _OWN_KEY.fullmatch(key)
            if text == "":
                continue
            if (
                not has_column
                or not isinstance(text, str | int | float)
                or is_blank_text(str(text))
            ):
                self.with_lost_notes.append(owner)
                continue
            if isinstance(text, str):
                if _CONTROL.search(text):
                    self.with_changed_text.append(owner)
                text = re.sub(" +\n", "\n", _CONTROL.sub(" ", text)).strip()
            record[self.note_keys.setdefault(key.casefold().replace("_", "-"), key)] = text
        return record

    def _start(self, thing: Gate | Event | Group, kind: str) -> Record:
        texts = self._texts(thing.name, {"label": thing.label}, thing.notes)
        return {"name": self.names[thing.name], "type": kind, **texts}

    def _gate(self, gate: Gate) -> Record:
        kind = gate.kind
        if gate.logic.needs == "k":
            kind = f"{gate.k} of {len(gate.inputs)}"  # a spreadsheet would make a date of `2/3`
        elif gate.logic.needs == "odd" and len(gate.inputs) > 2:
            kind = "xor (odd)"
        return {**self._start(gate, kind), "inputs": [self.names[name] for name in gate.inputs]}

    def _event(self, event: Event) -> Record:
        record = self._start(event, event.kind)
        law: Record = {}
        if event.house is not None:
            law["house"] = event.house
        elif event.law is not None:
            law = self.values.law(without_enabler(event.law))
        if event.enabler or is_enabler(event.law, self.values.parameters):
            law["enabler"] = True
        if all(key in KEYS and not isinstance(value, dict) for key, value in law.items()):
            return {**record, **{key: _cell(value) for key, value in law.items()}}
        return {**record, "value": _in_braces(law)}

    def _group(self, group: Group) -> Record:
        factors = [self.values.number(factor) for factor in group.factors]
        value: Record = {group.model: factors[0] if group.model == "beta" else factors}
        if group.beta_detected is not None:
            value["beta_detected"] = self.values.number(group.beta_detected)
        if group.split == "rate":
            value["split"] = "rate"
        members = [self.names[name] for name in group.members]
        record = self._start(group, "common cause group")
        return {**record, "value": _in_braces(value), "inputs": members}
