"""The working of each method of `fta quantify`, with the numbers put in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from fta_cli.engine.gate_by_gate import GateStep
from fta_cli.engine.quantify import ON_PATH_SETS, Quantification
from fta_cli.engine.textbook.methods import Product
from fta_cli.engine.textbook.pivotal import Branch
from fta_cli.model.diagnostics import counted
from fta_cli.model.gate_kinds import GATE_KINDS
from fta_cli.output.text import number, probability
from fta_cli.output.view import Block, Table, Text

MAX_LINES = 100


def show_working(result: Quantification) -> Iterator[Block]:
    steps, method = result.steps or {}, result.method
    answer = probability(result.unavailability, result.availability)
    if "sets" in steps:
        yield from _sets(steps, method in ON_PATH_SETS)
    symbol = "Q" if result.exact else "U"
    if method in ("cut", "path", "inclusion-exclusion") and not result.exact:
        yield Text("These sets do not give Q itself here, so what they give is called U.")
    if method == "exact":
        yield Text(
            f"The tree has {counted(steps['events'], 'event')} in "
            f"{counted(steps['modules'], 'independent module')}, and its decision diagram has "
            f"{counted(steps['nodes'], 'node')}. Each node is one pivotal decomposition; "
            "`--method pivotal` shows that with the numbers."
        )
    elif method in ("cut", "path"):
        yield from _expectation(steps, method == "path", result, symbol)
    elif method == "truth-table":
        rows = [[*map(str, state), number(p)] for state, _, p in steps["states"]]
        yield Table([*[f">{name}" for name in steps["events"]], ">Probability"], rows)
        yield from _shortened_note(len(rows), steps["count"], "failed states")
        yield Text(f"Q = the sum over the {counted(steps['count'], 'failed state')} = {answer}")
    elif method == "gate":
        rows = [[step.gate, _gate(step), probability(*step[-2:])] for step in steps["gates"]]
        yield Table(["Gate", "Working", ">Probability"], rows)
    elif method == "inclusion-exclusion":
        yield from _series(steps["series"], answer, symbol)
    elif method == "pivotal":
        lines = list(islice(_branches(steps["branch"], []), MAX_LINES + 1))
        yield from lines[:MAX_LINES]
        if len(lines) > MAX_LINES:
            yield Text("The further branches are not shown; the JSON has them all.", "note")
    else:
        yield Text(f"Q {_bound(method, steps)} = {answer}", "formula")


def _shortened_note(shown: int, count: int, what: str) -> Iterator[Block]:
    if shown < count:
        yield Text(f"Only {shown} of the {count:,} {what} are shown; all count.", "note")


def _product(factors: Sequence[float]) -> str:
    return " × ".join(map(probability, factors)) or "1"


def _sets(steps: Mapping[str, Any], path: bool) -> Iterator[Block]:
    sets: list[Product] = steps["sets"]
    title = "Path set" if path else "Cut set"
    rows = [
        [", ".join(s.events) or "(empty)", _product(s.factors), probability(s.value)] for s in sets
    ]
    yield Table([title, "Working", ">That it works" if path else ">Probability"], rows)
    yield from _shortened_note(len(sets), steps["count"], f"{title.lower()}s")


def _expectation(
    steps: Mapping[str, Any], path: bool, result: Quantification, symbol: str
) -> Iterator[Block]:
    whole, letter = ("1 − ψ = 1 − Π(1 − (1 − ρj))", "X") if path else ("ψ = 1 − Π(1 − κj)", "Y")
    yield Text(
        f"Multiply out {whole} with {letter}·{letter} = {letter}, and only then put in the "
        + ("availabilities; X = 1 − Y marks a working event." if path else "probabilities.")
    )
    if "terms" in steps:
        rows = [
            [
                f"{term.coefficient:+}",
                "·".join(f"{letter}({name})" for name in term.events) or "1",
                _product(term.factors),
                number(term.value),
            ]
            for term in steps["terms"]
        ]
        yield Table([">Times", "Term", "Working", ">Value"], rows)
    else:
        yield Text("The expansion is too long to show; it is held as a decision diagram.", "note")
    fails, works = result.unavailability, result.availability
    total = f"1 − {probability(works, fails)}" if path else "the sum of the terms"
    yield Text(f"{symbol} = {total} = {probability(fails, works)}")


def _gate(step: GateStep) -> str:
    given = [probability(p) for p in step.inputs]
    logic = GATE_KINDS[step.kind]
    match logic.needs:
        case "odd":
            return "(1 − " + "".join(f"(1 − 2 × {p})" for p in given) + ") / 2"
        case "k":
            return f"P({step.k} or more of {', '.join(given)})"
        case "any":
            none = " ".join(f"(1 − {p})" for p in given)
            if logic.negates:
                return none
            return given[0] if len(given) == 1 else f"1 − {none}"
        case "all":
            return f"1 − {_product(step.inputs)}" if logic.negates else _product(step.inputs)
    raise ValueError(f"no working for a gate of kind {step.kind!r}")


def _series(terms: Sequence[Any], answer: str, symbol: str) -> Iterator[Block]:
    yield Text("Sk sums, over every k of the cut sets, the probability that all k occur.")
    rows = [
        [f"{'+' if k % 2 else '−'}S{k}", f"{count:,}", *[number(value, 8) for value in values]]
        for k, count, *values in terms
    ]
    yield Table([">Term", ">Products", ">Sk", ">Sum so far", f">{symbol} ≥", f">{symbol} ≤"], rows)
    yield Text(f"{symbol} = S1 − S2 + S3 − … = {answer}")


def _branches(branch: Branch, known: list[str]) -> Iterator[Text]:
    indent, value = "  " * len(known), probability(branch.unavailability, branch.availability)
    name = f"Q({known[-1]})" if known else "Q"
    if not (branch.failed and branch.working):
        yield Text(f"{indent}{name} = {value}, gate by gate, as nothing repeats", "code")
        return
    yield Text(f"{indent}{name}: pivot on {branch.pivot}", "code")
    yield from _branches(branch.failed, [*known, f"{branch.pivot} failed"])
    yield from _branches(branch.working, [*known, f"{branch.pivot} works"])
    p, yes, no = map(
        probability,
        (branch.probability, branch.failed.unavailability, branch.working.unavailability),
    )
    yield Text(f"{indent}{name} = {p} × {yes} + (1 − {p}) × {no} = {value}", "code")


def _bound(method: str, steps: Mapping[str, Any]) -> str:
    values = [probability(product.value) for product in steps["sets"][:8]]
    more = ["…"] if steps["count"] > len(values) else []
    if method == "rare-event":
        return "≈ Σ P(cut set) = " + (" + ".join(values + more) or "0")
    none = " ".join([f"(1 − {value})" for value in values] + more) or "1"
    if method == "mcub":
        return f"≈ 1 − Π(1 − P(cut set)) = 1 − {none}"
    return f"≈ Π(1 − P(path set works)) = {none}"
