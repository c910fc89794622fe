"""Reads runs of plain gates and events straight from YAML text, three times as fast as its parser.

Each run is replaced by one entry, and the parser reads the rest. If every such entry then stands
where it should, the run was what it seemed, and not for example part of a quoted text. If not, or
if anything is amiss, the whole file is read in the ordinary way, which gives the messages.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from fta_cli.formats.native.nodes import Node, Pairs, PlainRun, Scalar
from fta_cli.formats.native.yaml_text import parse_yaml
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import FtaError, Location, new_record
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.numbers import NUMBER, plain_probability

_NAME = r"\w[\w.-]{0,200}"
_LABEL = r"""(?!(?i:null)\b)\w[\w .()/+'%-]*|"[\w .()/+'%,:;-]*\""""
_LIST = rf"\[(?P<value>{_NAME}(?:, {_NAME})*)\]"
_DASHES = rf"\n(?P<dashes>(?P<dash>(?P=inner) *- ){_NAME}(?:\n(?P=dash){_NAME})*)"
_PROBABILITY = r"(?P<value>[0-9][0-9.eE+-]*)"
# Within an entry: a label may come first or last, between braces or on a line of its own.
_OPEN = r"(?:(?P<brace> \{)|\n(?P<inner>(?P=indent) +))"
_NEXT = r"(?(brace), |\n(?P=inner))"
_FIRST = rf"{_OPEN}(?:label: (?P<first>{_LABEL}){_NEXT})?"
_LAST = rf"(?(first)|(?:{_NEXT}label: (?P<last>{_LABEL}))?)(?(brace)\}})"
_BODIES = {
    "gates": rf"{_FIRST}(?P<kind>and|or):(?: {_LIST}|(?(inner){_DASHES}|(?!))){_LAST}",
    "events": rf"(?:(?P<keyed>{_FIRST}probability: )| ){_PROBABILITY}(?(keyed){_LAST})",
}
_COMMENTS = r"(?: *(?:#.*)?\n)*"


def parse_with_runs(source: Source, draft: Draft) -> Node | None:
    """The document, with a `PlainRun` for each run; None if it needs the ordinary way."""
    if "<<" in source.text or any(map(NUMBER.fullmatch, draft.parameter_places)):
        return None
    text, runs = source.text, {}
    for section in _BODIES:
        text, runs[section] = _cut_runs(text, section, source.file)
    if not any(runs.values()):
        return None
    trial = Draft(source.file)
    try:
        root = parse_yaml(Source(source.file, text), trial)
    except FtaError:
        return None
    if trial.diagnostics or not isinstance(root, Pairs):
        return None
    return root if all(_put_back(root, key, own) for key, own in runs.items() if own) else None


def _cut_runs(text: str, section: str, file: str) -> tuple[str, list[PlainRun]]:
    """The text with `name: 0` for each run, and its lines where they were; and the runs."""
    pieces: list[str] = []
    runs: list[PlainRun] = []
    run_start = run_end = counted = 0
    line = 1
    for match in _entries(text, section):
        start, end = match.span()
        line, counted = line + text.count("\n", counted, start), start
        name, indent, first, last = match.group("name", "indent", "first", "last")
        label = (first or last or "").strip('"').strip()
        where = new_record(Location, (file, line, len(indent) + 1))
        entry: tuple[Any, ...]
        if section == "gates":
            entry = (name, match["kind"], _inputs(match, where), label, where)
        elif (probability := plain_probability(match["value"])) is not None:
            entry = (name, probability, label, where)
        else:
            continue
        if start != run_end:
            padding = "\n" * text.count("\n", run_start, run_end)
            pieces += [padding, text[run_end:start], f"{indent}{name}: 0"]
            runs.append(PlainRun(where))
            run_start = start
        runs[-1].entries.append(entry)
        run_end = end
    padding = "\n" * text.count("\n", run_start, run_end)
    return "".join([*pieces, padding, text[run_end:]]), runs


def _entries(text: str, section: str) -> Iterator[re.Match[str]]:
    heading = re.search(rf"^{section}: *\n(?={_COMMENTS}( +)\w)", text, re.MULTILINE)
    if not heading:
        return iter(())
    after = re.compile(r"\n[^\s#]").search(text, heading.end())
    # The next line must not be indented further, or it would continue the entry.
    ending = rf"\n+(?={_COMMENTS}(?: {{0,{len(heading[1])}}}[\w\"']|\Z))"
    pattern = rf"^(?P<indent>{heading[1]})(?P<name>{_NAME}):{_BODIES[section]}{ending}"
    end = after.start() + 1 if after else len(text)
    return re.compile(pattern, re.MULTILINE).finditer(text, heading.end(), end)


def _inputs(match: re.Match[str], where: Location) -> list[Reference]:
    text, (file, line, _), inputs = match.string, where, []
    if dash := match["dash"]:
        line += text.count("\n", match.start(), match.start("dashes"))
        for name in match["dashes"][len(dash) :].split("\n" + dash):
            place = new_record(Location, (file, line, len(dash) + 1))
            inputs.append(new_record(Reference, (name, place)))
            line += 1
        return inputs
    start = match.start("value")
    line += text.count("\n", match.start(), start)
    column = start - text.rfind("\n", 0, start)
    for name in match["value"].split(", "):
        inputs.append(new_record(Reference, (name, new_record(Location, (file, line, column)))))
        column += len(name) + 2
    return inputs


def _put_back(root: Pairs, section: str, runs: list[PlainRun]) -> bool:
    """Put each run in the place of its stand-in. Return whether all is as it seemed."""
    node = root.pairs[section][1] if section in root.pairs else None
    if not isinstance(node, Pairs) or not node.pairs:
        return False
    if node.location != next(iter(node.pairs.values()))[0].location:  # it is in braces
        return False
    names = [entry[0] for run in runs for entry in run.entries]
    if len({*names, *node.pairs}) != len(names) + len(node.pairs) - len(runs):  # one comes twice
        return False
    for run in runs:
        key, value = node.pairs.get(run.entries[0][0], (None, None))
        if not (key and key.location == run.location and isinstance(value, Scalar)):
            return False
        node.pairs[key.text] = (key, run)
    return True
