"""The law of one cause in a common-cause group, from its members' law."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from fta_cli.model.expression import SEVERAL, Call, Expression
from fta_cli.model.laws import Absent, law_of, parts_of, without_enabler
from fta_cli.model.laws.record import Argument
from fta_cli.model.tree import Group


def value_of(key: str, law: Expression | None) -> Expression | None:
    """The argument that a law, or one inside it, has under a key."""
    if not (isinstance(law, Call) and (record := law_of(law))):
        return None
    for argument, value in zip(record.arguments, law.args, strict=True):
        if argument.key == key and not isinstance(value, Absent):
            return value
    inner = (value_of(key, law.args[i]) for i in record.inner)
    return next((value for value in inner if value is not None), None)


def _changed(law: Expression, change: Callable[[Argument, Expression], Expression]) -> Expression:
    """The law with each argument passed through `change`, also in the laws inside it."""
    if not (isinstance(law, Call) and (record := law_of(law))):
        return law
    args = [
        _changed(value, change) if argument.meaning == "law" else change(argument, value)
        for argument, value in zip(record.arguments, law.args, strict=True)
    ]
    return Call(law.op, *args, location=law.location)


def with_values(law: Expression, **values: Expression) -> Expression:
    return _changed(law, lambda argument, value: values.get(argument.key, value))


def has_rate(law: Expression) -> bool:
    """Whether `split: rate` has a rate to scale."""
    if not (isinstance(law, Call) and (record := law_of(law))):
        return False
    if record.inner:
        return all(has_rate(law.args[i]) for i in record.inner)
    return any(argument.split for argument in record.arguments)


def tested_with(total: Expression, members: Sequence[Expression]) -> Expression:
    """The group's law, tested whenever any of these members is."""
    own, interval = value_of("first_test", total), value_of("test_interval", total)
    if own is None or interval is None:
        return total
    firsts: dict[Expression, None] = {}
    for law in members:
        first = value_of("first_test", law)
        assert first is not None
        # A first test at the interval follows the group's one draw of that.
        firsts[interval if first is value_of("test_interval", law) else first] = None
    if list(firsts) in ([], [own]):
        return total
    in_order = sorted(firsts, key=repr)  # so that the order of the members is no change
    first = in_order[0] if len(firsts) == 1 else Call(SEVERAL, *in_order)
    return with_values(total, first_test=first)


def cause_law(
    group: Group, total: Expression, share: Expression, detected_share: Expression | None
) -> Expression:
    """`share` of the members' law, and `detected_share` of its detected failures, if given."""
    law = without_enabler(total)
    if law is not total:
        return Call("enabler", cause_law(group, law, share, detected_share))
    rate, dc = value_of("rate", law), value_of("dc", law)
    # An initiator has only a rate to split.
    if group.split == "rate" or value_of("frequency", law) is not None:
        scaled = _changed(law, lambda a, value: Call("mul", share, value) if a.split else value)
        if detected_share is None or rate is None or dc is None:
            return scaled
        detected = Call("mul", detected_share, dc)
        both = Call("add", Call("mul", share, Call("sub", 1.0, dc)), detected)
        new_dc = Call("div", detected, Call("add", both, 1e-300))  # both shares may be 0
        return with_values(scaled, rate=Call("mul", both, rate), dc=new_dc)
    if detected_share is None or rate is None or dc is None:
        return Call("share", share, law, location=group.location)
    undetected = with_values(law, rate=Call("mul", Call("sub", 1.0, dc), rate), dc=Absent(0.0))
    args = share, undetected, detected_share, parts_of(law, {})["detected"]
    return Call("share-by-detection", *args, location=group.location)
