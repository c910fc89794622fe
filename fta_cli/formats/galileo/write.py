"""A model as Galileo text."""

from __future__ import annotations

import re
import unicodedata

from fta_cli.formats.losses import Losses, Spelling
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import TIME, Call, is_random, needs_time, resolved
from fta_cli.model.tree import Event, Gate, Group, Model

# How each kind of gate is written. Any other kind is refused.
_KINDS = {"and": "and", "or": "or", "atleast": "{k}of{n}", "inhibit": "and", "priority_and": "pand"}
_CYRILLIC = {"ghe": "g", "ie": "e", "yeru": "y", "sign": ""}


def write_galileo(written: Model) -> tuple[str, list[Diagnostic]]:
    losses = Losses("Galileo")
    written = losses.without_event_trees(written)
    losses.of_our_own(written)
    written = losses.without_enablers(written)
    model = losses.expanding(written, "the group", written.groups)
    names = Spelling([*model.gates, *model.events], _respell)
    evaluator = Evaluator(model.parameters, None)
    lines = ["// " + re.sub("[\0-\x1f\x7f-\x9f]", "_", model.name)] if model.name else []
    lines.append(f'toplevel "{names[model.top]}";')
    for gate in model.all_gates():
        inputs = " ".join(f'"{names[name]}"' for name in dict.fromkeys(gate.inputs))
        lines.append(f'"{names[gate.name]}" {_kind(gate, losses)} {inputs};')
    for event in model.events.values():
        lines.append(f'"{names[event.name]}"{_attributes(event, model, evaluator, losses)};')
    _note_losses(written, losses)
    if names.changed:
        examples = ", ".join(f"`{names[name]}`" for name in names.changed[:5])
        losses.of(
            "the name", names.changed, f"only letters, digits and `_` are written: {examples}"
        )
    inputs_used = {name for gate in model.gates.values() for name in gate.inputs}
    losses.of(
        "the further top event",
        (name for name in model.gates if name not in inputs_used and name != model.top),
        f"it is written as a gate, but `toplevel` is `{names[model.top]}`; choose it with `--top`",
    )
    return "\n".join(lines) + "\n", losses.warnings


def _respell(name: str) -> str:
    """In the letters, digits and `_` that Storm accepts."""
    if re.fullmatch("[A-Za-z0-9_]+", name):
        return name
    letters = "".join(map(_in_ascii, unicodedata.normalize("NFKC", name)))
    return re.sub("[^A-Za-z0-9_]+", "_", letters).strip("_") or "unnamed"


def _in_ascii(character: str) -> str:
    """A letter by its name in Unicode: `ü` is `u`, `ж` is `zh`, and `λ` is `lamda`."""
    if character.isascii() or not character.isalnum():
        return "" if unicodedata.combining(character) else character
    if character.isdecimal():
        return str(int(character))
    name = unicodedata.name(character, "").split(" WITH ")[0].lower()
    match = re.fullmatch(r"(\w+) .*(?:letter|ligature|syllable) (?:.* )?([a-z]+)", name)
    if not match:
        return f"u{ord(character):04X}"
    script, sound = match.groups()
    if script == "cyrillic":
        # A consonant's name has a vowel before or after it: `el`, `pe`, `ka`.
        consonant = re.fullmatch("e([flmnrs])|([^aeiouy]+)[ae]", sound)
        sound = _CYRILLIC.get(sound, consonant[consonant.lastindex or 0] if consonant else sound)
    elif character in "ßẞ":
        sound = "ss"
    return sound.capitalize() if character.isupper() else sound


def _kind(gate: Gate, losses: Losses) -> str:
    if gate.kind not in _KINDS:
        raise losses.refusal(f"the `{gate.kind}` of `{gate.name}`", gate.location)
    return _KINDS[gate.kind].format(k=gate.k, n=len(gate.inputs))


def _attributes(event: Event, model: Model, evaluator: Evaluator, losses: Losses) -> str:
    if event.law is None:
        return "" if event.house is None else f" prob={int(event.house)}"
    law = resolved(event.law, model.parameters)
    if not needs_time(law, model.parameters):
        return f" prob={evaluator.value(law)!r}"
    assert isinstance(law, Call)
    if law.op in ("exponential", "GLM") and resolved(law.args[-1], model.parameters) is TIME:
        *values, _ = evaluator.arguments(law)
        steady = not any(needs_time(argument, model.parameters) for argument in law.args[:-1])
        if steady and (law.op == "exponential" or values.pop(0) == 0):
            return "".join(map(" {}={!r}".format, ("lambda", "repair"), values))
    raise losses.refusal(f"the failure law of `{event.name}`", event.location)


def _note_losses(model: Model, losses: Losses) -> None:
    events, gates, parameters = model.events.values(), model.gates.values(), model.parameters
    things: list[Model | Gate | Event | Group] = [model, *gates, *events, *model.groups.values()]
    losses.of("the label or notes of", (t.name or model.top for t in things if t.label or t.notes))
    losses.of("the kind of", (event.name for event in events if event.kind != "basic"))
    losses.of(
        "the inhibit gate", (g.name for g in gates if g.logic.has_condition), "it becomes `and`"
    )
    losses.of(
        "the house event",
        (event.name for event in events if event.house is not None),
        "it becomes a basic event of probability 0 or 1, so the cut sets change",
    )
    losses.of("the parameter", parameters, "its value is written in its place")
    random = {event.name for event in events if is_random(event.law, parameters)}
    losses.of("the distribution of", sorted(random), "its mean is written")
    fixed = (
        event.name
        for event in events
        if event.law is not None and event.name not in random
        if isinstance(resolved(event.law, parameters), Call)
        and not needs_time(event.law, parameters)
    )
    losses.of("the formula of", fixed, "its value is written")
    if model.measure:
        losses.note("a measure", f"give `--measure {model.measure}` when you use the file")
    if model.time is not None:
        losses.note("a mission time", f"give `--time {model.time:g}` when you use the file")
    losses.of(
        "the static reading of",
        (gate.name for gate in gates if gate.logic.sequential),
        "it becomes the dynamic `pand`, which fta does not read",
    )
