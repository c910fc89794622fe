"""Which definitions differ between two models, however each is spelt."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import DEVIATES, SEVERAL, TIME, Call, Expression
from fta_cli.model.laws import law_of
from fta_cli.model.tree import Model, in_natural_order

Signed = tuple[int, bool]  # a value's signature, and whether it is free of time and chance


class Changes(NamedTuple):
    added: list[str]
    removed: list[str]
    changed: list[str]


class _Signatures(dict[Hashable, int]):
    """Gives equal structures one number, so that deep ones compare at once."""

    def of(self, *parts: Hashable) -> int:
        return self.setdefault(parts, len(self))


def _compare(old: Mapping[str, Hashable], new: Mapping[str, Hashable]) -> Changes:
    changed = (name for name in old.keys() & new.keys() if old[name] != new[name])
    groups = (new.keys() - old.keys(), old.keys() - new.keys(), changed)
    return Changes(*map(in_natural_order, groups))


def event_changes(old: Model, new: Model) -> Changes:
    signatures = _Signatures()

    def data(model: Model) -> dict[str, Hashable]:
        named: dict[str, Signed] = {}
        evaluator = Evaluator(model.parameters, None)

        def sign(value: Expression | None) -> Signed:
            if not isinstance(value, Call):
                return signatures.of(value is None or f"{value:.14e}"), True
            if value.name:
                return named[value.name]
            args = [sign(argument) for argument in value.args]
            record = law_of(value)
            is_number = value.op not in (*DEVIATES, TIME.op, SEVERAL) and not (
                record and record.role
            )
            if is_number and all(fixed for _, fixed in args):
                return sign(evaluator.value(value))  # so `mttr: 4` equals `repair_rate: 0.25`
            return signatures.of(value.op, *args), False

        for name, value in model.parameters.items():
            named[name] = sign(value)
        events = model.subtree().events
        return {
            n: (sign(e.law), e.house, e.kind, e.law is None and e.enabler)
            for n, e in events.items()
        }

    return _compare(data(old), data(new))


def gate_changes(old: Model, new: Model) -> Changes:
    """Of the named gates. One that is written in place is part of its owner."""
    signatures = _Signatures()

    def logic(model: Model) -> dict[str, Hashable]:
        inline: dict[str, int] = {}
        named: dict[str, Hashable] = {}
        for gate in model.as_written().gates_under():
            inputs = [inline[n] if n in inline else signatures.of(n) for n in gate.inputs]
            ordered = inputs if gate.logic.sequential else sorted(inputs)
            signature = signatures.of(gate.kind, gate.k, *ordered)
            (inline if gate.inline and gate.name != model.top else named)[gate.name] = signature
        return named

    return _compare(logic(old), logic(new))


def check_changes(old: Model, new: Model) -> Changes:
    """Each check in words, so that a looser limit or a new waiver shows."""

    def words(model: Model) -> dict[str, Hashable]:
        texts, evaluator = [], Evaluator(model.parameters, None)
        for check in model.checks:
            text = f"{check.kind} {evaluator.value(check.limit)!r} on {check.gate or model.top}"
            texts += [text, *[f"waiver of {waiver.name} in {text}" for waiver in check.waivers]]
        return dict.fromkeys(texts)

    return _compare(words(old), words(new))
