"""Values that replace the file's own for one run: `--set NAME=VALUE` and `--time`."""

from __future__ import annotations

from collections.abc import Mapping

from fta_cli.model.diagnostics import Diagnostic, UsageError, did_you_mean, warning
from fta_cli.model.draft import Draft
from fta_cli.model.numbers import BadValue, parse_flag
from fta_cli.model.tree import Model
from fta_cli.model.units import parse_as, parse_quantity, parse_time


def apply_settings(draft: Draft, settings: Mapping[str, object], time: object) -> None:
    what = "the time"
    try:
        if time is not None:
            draft.mission = parse_time(str(time))
        for name, value in settings.items():
            what = f"`{name}`"
            _apply(draft, name, str(value))
    except BadValue as bad:
        # The model's own mistakes come first: one of them may be why a name is unknown.
        if not draft.has_errors():
            raise UsageError(f"cannot set {what}: {bad.message}", bad.advice) from None


def idle_settings(draft: Draft, model: Model) -> list[Diagnostic]:
    """A warning for each setting that neither the top event nor a check depends on."""
    if not model.settings or model.tops:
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
        value, meaning = parse_quantity(text)
        if not meaning and name in draft.parameter_units:
            size, unit = draft.parameter_units[name]
            value *= size
            message = f"the value set for `{name}` is taken to be in `{unit}`, as in the file"
            draft.warn("unit", message, draft.parameter_places[name], "give it a unit to be sure")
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
    draft.overridden.add(name)
    if event.house is not None or text.strip().lower() in ("true", "false"):
        draft.events[name] = event._replace(house=parse_flag(text), law=None)
    else:
        draft.events[name] = event._replace(law=parse_as("probability", text))
