"""The structure function in its four forms, as formulas that the output layer writes out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.messages.caveats import by_primes
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.engine.textbook.polynomial import Term, expansion
from fta_cli.model.diagnostics import Diagnostic, LimitError
from fta_cli.model.tree import Model

MAX_SYMBOLS = 100_000
MAX_DEPTH = 60  # Python reads no more than 200 nested brackets
MAX_SETS = 10_000


class Formula(NamedTuple):
    """`and`, `or`, `not`, `xor` or `atleast` of some parts; or `event` or `set` number k."""

    op: str
    parts: tuple[Formula, ...] = ()
    k: int = 0


class Structure(NamedTuple):
    form: str
    success: bool
    events: Sequence[str]
    formula: Formula | None = None
    sets: Sequence[Formula] = ()  # each κ or ρ
    terms: Sequence[Term] = ()
    warnings: tuple[Diagnostic, ...] = ()


def structure(solved: SolvedModel, form: str = "tree", success: bool = False) -> Structure:
    model, events = solved.model, solved.events
    if form == "tree":
        return Structure(form, success, events, _as_written(model, events, success))
    if form == "expanded":
        return Structure(form, success, events, terms=expansion(solved, success))
    path = form == "path"
    minimal = solved.minimal_family(path, primes=True)
    inner, outer = ("and", "or") if path == success else ("or", "and")

    def member(literal: int) -> Formula:
        event = Formula("event", k=literal >> 1)
        return event if literal & 1 == path else Formula("not", (event,))

    rows = minimal.literals(MAX_SETS, f"the {form} form", f"`fta {form}sets` will work")
    sets = [Formula(inner, tuple(map(member, row))) for row in rows]
    whole = Formula(outer, tuple(Formula("set", k=j) for j in range(len(sets))))
    return Structure(
        form, success, events, whole, sets, (), () if minimal.coherent else (by_primes(),)
    )


def _as_written(model: Model, events: Sequence[str], success: bool) -> Formula:
    formula = {name: Formula("event", k=i) for i, name in enumerate(events)}
    for name, event in model.events.items():
        if event.house is not None:
            formula[name] = Formula("and" if event.house != success else "or")
    size, depth = dict.fromkeys(formula, 1), dict.fromkeys(formula, 0)
    for gate in model.gates_under():
        parts, n = tuple(formula[name] for name in gate.inputs), len(gate.inputs)
        k, negated = gate.threshold, gate.logic.negates
        if gate.logic.needs == "odd":
            negated = success and n % 2 == 0
        elif success:
            k = n - k + 1
        op = {0: "xor", 1: "or", n: "and"}.get(k, "atleast")
        result = parts[0] if n == 1 else Formula(op, parts, k)
        formula[gate.name] = Formula("not", (result,)) if negated else result
        copies = math.comb(n - 1, k - 1) if op == "atleast" else 1
        size[gate.name] = copies * sum(size[name] for name in gate.inputs)
        depth[gate.name] = (n > 1) + negated + max(depth[name] for name in gate.inputs)
        if size[gate.name] > MAX_SYMBOLS or depth[gate.name] > MAX_DEPTH:
            limit = f"{MAX_SYMBOLS:,} symbols or {MAX_DEPTH} levels"
            raise LimitError(f"the formula has more than {limit}", "`fta show` will work")
    return formula[model.top]
