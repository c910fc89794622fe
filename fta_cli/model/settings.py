"""Values that replace the file's own for one run: `--set NAME=VALUE` and `--time`."""

from __future__ import annotations

from collections.abc import Mapping

from fta_cli.model.diagnostics import (
    NOWHERE,
    Diagnostic,
    Location,
    UsageError,
    did_you_mean,
    warning,
)
from fta_cli.model.draft import Draft, Formula
from fta_cli.model.expression import Call, Expression, calls
from fta_cli.model.numbers import BadValue, parse_flag
from fta_cli.model.tree import Event, Model
from fta_cli.model.units import (
    BARE_ARITHMETIC,
    is_infinite,
    may_be_arithmetic,
    parse_as,
    parse_quantity,
    parse_time,
)


def apply_settings(draft: Draft, settings: Mapping[str, object], time: object) -> None:
    what = "the time"
    try:
        if time is not None:
            text = str(time)
            is_formula = not is_infinite(text) and _is_formula(draft, text)
            draft.mission = _formula(draft, text, "time") if is_formula else parse_time(text)
        for name, value in settings.items():
            what = f"`{name}`"
            _apply(draft, name, str(value))
    except BadValue as bad:
        # The model's own mistakes come first: one of them may be why a name is unknown.
        if not draft.has_errors():
            raise UsageError(f"cannot set {what}: {bad.message}", bad.advice) from None


def idle_settings(draft: Draft, model: Model) -> list[Diagnostic]:
    """A warning for each setting that neither the top event nor a check depends on."""
    if not model.settings or model.tops or model.top_implied:
        return []
    tops = {
        model.top,
        *[check.gate for check in model.checks if check.gate and check.gate in model.gates],
    }
    parts = [model._replace(top=top).subtree() for top in tops]
    needed = {name for part in parts for name in (*part.events, *part.parameters)}
    return [
        warning("idle-setting", f"setting `{name}` changes nothing: `{model.top}` does not use it")
        for name in model.settings
        if name not in needed and draft.aliases.get(name) not in needed
    ]


def _apply(draft: Draft, name: str, text: str) -> None:
    if name in draft.parameters:
        if name in draft.events:
            raise BadValue("it is both an event and a parameter", "rename one")
        value: Expression
        if _is_formula(draft, text):
            value, meaning = _formula(draft, text, None, name), ""
            # Only arithmetic over bare numbers leaves its unit open.
            is_bare = BARE_ARITHMETIC.fullmatch(text) is not None
        else:
            value, meaning = parse_quantity(text)
            is_bare = not meaning
        if is_bare and name in draft.parameter_units:
            size, unit = draft.parameter_units[name]
            value = Call("mul", value, size) if isinstance(value, Call) else value * size
            message = f"the value set for `{name}` is taken to be in `{unit}`, as in the file"
            draft.warn("unit", message, NOWHERE, "give it a unit to be sure")
        elif is_bare and value != 0:
            _warn_of_lost_unit(draft, name)
        draft.parameters[name] = value
        if meaning:
            draft.meanings[name] = meaning
        return
    name = name if name in draft.events else draft.aliases.get(name, name)
    event = draft.events.get(name)
    if name in draft.gates:
        raise BadValue("it is a gate", "set the events that feed it")
    if event is None:
        advice = did_you_mean(name, [*draft.events, *draft.parameters])
        raise BadValue("the model has no such event or parameter", advice)
    draft.overridden.setdefault(name, event.law)
    if event.house is not None or text.strip().lower() in ("true", "false"):
        draft.events[name] = event._replace(house=parse_flag(text), law=None)
    else:
        draft.events[name] = event._replace(law=_law(draft, event, text))


def _warn_of_lost_unit(draft: Draft, name: str) -> None:
    """Warn if the file gives this parameter in another unit than hours."""
    from fta_cli.model.formula import Quantity
    from fta_cli.model.validation.formulas import power_of_parameter

    is_converted = name in draft.converted or any(
        call.name in draft.converted
        or any(isinstance(argument, Quantity) and argument.converted for argument in call.args)
        for call in calls(draft.parameters[name], draft.parameters)
    )
    power = power_of_parameter(draft, name) if is_converted else None
    if power in (1, -1):
        taken, example = ("hours", "`2y` or `2h`") if power == 1 else ("per hour", "`2/y` or `2/h`")
        message = f"the value set for `{name}` has no unit, so it is taken as {taken}"
        advice = f"the file has another unit; give the one that is meant, as in {example}"
        draft.warn("unit", message, NOWHERE, advice)


def _law(draft: Draft, event: Event, text: str) -> Expression:
    """An initiator's new frequency, or any other event's probability."""
    op = event.law.op if isinstance(event.law, Call) else ""
    if event.law is None and any(t.initiator == event.name for t in draft.event_trees.values()):
        op = "frequency"
    meaning = "rate" if op == "frequency" else "probability"
    value = _formula(draft, text, meaning) if _is_formula(draft, text) else parse_as(meaning, text)
    if op in ("reliability", "availability"):
        message = f"the value set for `{event.name}` is its probability of failure, not its {op}"
        draft.warn("likely-slip", message, NOWHERE, f"to set its {op}, write `1 - {text}`")
    if op != "frequency":
        return value
    from fta_cli.model.validation.frequencies import has_unit

    is_bare = not (has_unit(value, draft) if isinstance(value, Call) else parse_quantity(text)[1])
    if is_bare and value != 0:
        message = f"the frequency set for `{event.name}` has no unit, so it is per hour"
        advice = "write `/y` after the number if it is yearly, or `/h` if this is meant"
        draft.warn("likely-slip", message, NOWHERE, advice)
    return Call(op, value, location=event.location)


def _is_formula(draft: Draft, text: str) -> bool:
    return text.strip() in draft.parameter_places or may_be_arithmetic(text)


def _formula(draft: Draft, text: str, meaning: str | None, owner: str = "") -> Expression:
    """In the value for a parameter, its own name stands for the value that the file gave it."""
    from fta_cli.model.formula import parse_formula
    from fta_cli.model.validation.formulas import reference

    where = Location(draft.file)

    def refer(name: str) -> Expression:
        return draft.parameters[name] if name == owner else reference(draft, where, name)

    call = parse_formula(text, draft.parameter_places, refer)
    call = Call(call.op, *call.args, location=where)
    draft.formulas.append(Formula(call, meaning, owner))
    return call
