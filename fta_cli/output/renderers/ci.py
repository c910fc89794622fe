"""JUnit XML and GitHub's annotations."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from fta_cli.model.diagnostics import Diagnostic, Location
from fta_cli.output.text import visible


class Case(NamedTuple):
    name: str
    location: Location
    problem: str  # failure, error, or nothing
    lines: Sequence[str]  # the first is the summary


def junit(suites: Mapping[str, Sequence[Case]]) -> Iterator[str]:
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    def counts(cases: Sequence[Case]) -> dict[str, str]:
        problems = [case.problem for case in cases]
        totals = {f"{kind}s": str(problems.count(kind)) for kind in ("failure", "error")}
        return {"tests": str(len(cases)), **totals}

    root = Element("testsuites", counts([c for cases in suites.values() for c in cases]))
    for file, cases in suites.items():
        suite = SubElement(root, "testsuite", {"name": visible(file), **counts(cases)})
        names = _distinct([visible(case.name) for case in cases])
        for name, (_, location, problem, lines) in zip(names, cases, strict=True):
            place = {"file": visible(location.file), "line": str(location.line)}
            case = SubElement(suite, "testcase", place, classname=visible(file), name=name)
            summary = {"message": visible(lines[0])} if problem else {}
            SubElement(case, problem or "system-out", summary).text = "\n".join(map(visible, lines))
    indent(root)
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield tostring(root, "us-ascii").decode()  # so it is right in a stream of any encoding


def _distinct(names: Sequence[str]) -> Iterator[str]:
    """Number the repeats: readers keep one test of a name, so a pass could hide a failure."""
    taken, seen = set(names), Counter[str]()
    for name in names:
        seen[name] += 1
        if seen[name] == 1:
            yield name
            continue
        while (numbered := f"{name} ({seen[name]})") in taken:
            seen[name] += 1
        taken.add(numbered)
        yield numbered


def annotation(level: str, title: str, lines: Iterable[str], location: Location) -> str:
    def escaped(text: str) -> str:
        return visible(text).replace("%", "%25")

    file, line, column = location
    path = file and os.path.normpath(file).replace(os.sep, "/")  # as git spells it
    place = {"file": path, "line": line, "col": column, "title": title}
    properties = ",".join(
        f"{key}={escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in place.items()
        if value
    )
    return f"::{level} {properties}::" + "%0A".join(map(escaped, lines))


def annotated(diagnostics: Iterable[Diagnostic]) -> Iterator[str]:
    for severity, code, message, advice, location in diagnostics:
        level = "notice" if severity == "note" else severity
        yield annotation(level, code, filter(None, (message, advice)), location)
