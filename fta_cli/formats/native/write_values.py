"""Laws and numbers in the keys of a model file, as far as it can hold them."""

from __future__ import annotations

from typing import Any

from fta_cli.formats.native.values import BY_MEDIAN, DISTRIBUTIONS
from fta_cli.model.diagnostics import Diagnostic, ModelError, error, warning
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import (
    SEVERAL,
    TIME,
    Call,
    Expression,
    calls,
    is_random,
    needs_time,
    resolved,
)
from fta_cli.model.formula import Quantity, formula_text
from fta_cli.model.laws import Absent, Law, is_initiator, law_of
from fta_cli.model.tree import Model
from fta_cli.model.units import YEAR, parse_as

_KEYS = {
    op: (word, keys) for word, (op, *keys) in [*DISTRIBUTIONS.items(), ("lognormal", BY_MEDIAN)]
}


def _with_unit(frequency: float) -> str:
    """Per year, where that is shorter and reads back to the very same number."""
    hourly, yearly = f"{frequency!r}/h", f"{frequency * YEAR:.12g}/y"
    return yearly if len(yearly) < len(hourly) and parse_as("rate", yearly) == frequency else hourly


class Values:
    def __init__(self, model: Model) -> None:
        self.parameters = model.parameters
        self.warnings: list[Diagnostic] = []
        self._evaluator = Evaluator(model.parameters, None)
        self._frequencies = _frequency_parameters(model)

    def named(self) -> dict[str, Any]:
        """The parameters. One that depends on time is written out where it is used."""
        timeless = {n: v for n, v in self.parameters.items() if not needs_time(v, self.parameters)}
        return {
            name: self.frequency(value) if name in self._frequencies else self.number(value)
            for name, value in timeless.items()
        }

    def frequency(self, value: Expression) -> Any:
        """With its unit, since a reader doubts a frequency that has none."""
        data = self.number(value)
        if isinstance(data, dict):
            [(word, numbers)] = data.items()
            for key in {*DISTRIBUTIONS[word], *BY_MEDIAN}:
                if key[0] == "*" and isinstance(numbers.get(key[1:]), float):
                    numbers[key[1:]] = _with_unit(numbers[key[1:]])
        return _with_unit(data) if isinstance(data, float) else data

    def number(self, value: Expression) -> Any:
        if not isinstance(value, Call):
            return float(value) if isinstance(value, Quantity) else value
        if needs_time(value, self.parameters) or is_initiator(value, self.parameters):
            raise self._refusal(value)
        if value.name:
            return value.name
        if value.op == SEVERAL:
            raise _constant_member("staggered tests")
        usual = value.op != "lognormal-deviate" or value.args[2:] == (0.95,)
        if value.op in _KEYS and usual:
            word, keys = _KEYS[value.op]
            return {
                word: {
                    k.lstrip("*"): self.number(a) for k, a in zip(keys, value.args, strict=False)
                }
            }
        if value.op == "add" and len(value.args) == 1:
            return self.number(value.args[0])
        if text := formula_text(value, self.parameters):
            return text
        if is_random(value, self.parameters):
            message = f"this `<{value.op}>` is written as its point value, so its spread is lost"
        else:
            message = f"this `<{value.op}>` is written as its value, and follows no parameter"
        self.warnings.append(warning("not-kept", message, "", value.location))
        return float(self._evaluator.value(value))

    def law(self, law: Expression) -> dict[str, Any]:
        if needs_time(law, self.parameters):
            law = resolved(law, self.parameters)
        if isinstance(law, Call) and (record := law_of(law)) and (keys := self._keys(record, law)):
            return {record.section: keys} if record.section else keys
        return {"probability": self.number(law)}

    def _keys(self, record: Law, call: Call) -> dict[str, Any] | None:
        """The law's arguments by their keys; None if one that has no key is not at its default."""
        if not record.keys:
            return None
        pairs = [
            (argument, TIME if resolved(value, self.parameters) is TIME else value)
            for argument, value in zip(record.arguments, call.args, strict=True)
        ]
        if any(not a.key and a.meaning != "law" and value != a.default for a, value in pairs):
            return None
        by_key = {argument.key: value for argument, value in pairs}
        data = {}
        for argument, value in pairs:
            if argument.meaning == "law":
                data.update(self.law(value))
            if not argument.key or isinstance(value, Absent) or (value is argument.default is TIME):
                continue
            if argument.default_key and value == by_key[argument.default_key]:
                continue
            if argument.meaning == "flag":
                data[argument.key] = bool(value)
            elif argument.often_yearly:
                data[argument.key] = self.frequency(value)
            elif argument.inverse and isinstance(value, Call) and _is_reciprocal(value):
                data[argument.inverse.key] = self.number(value.args[-1])
            else:
                data[argument.key] = self.number(value)
        return data

    def _refusal(self, call: Call) -> ModelError:
        if any(inner.op in ("share", "share-by-detection") for inner in calls(call, {})):
            return _constant_member("failure data that depend on time")
        message = f"YAML and JSON cannot hold this `<{call.op}>`"
        return ModelError(error("not-kept", message, "keep the model in Open-PSA", call.location))


def _constant_member(what: str) -> ModelError:
    message = (
        f"YAML and JSON cannot hold {what} in a common-cause group "
        "with a member that is set to true or false"
    )
    advice = "convert it without that setting, and give the `--set` when you analyse the new file"
    return ModelError(error("not-kept", message, advice))


def _frequency_parameters(model: Model) -> set[str]:
    """The parameters that stand for a frequency, and can be written with its unit.

    Arithmetic is written with no units, so one in a parameter that it uses might not fit.
    """
    laws = [event.law for event in model.events.values()]
    limits = [check.limit for check in model.checks if check.kind == "max_frequency"]
    values = [*laws, *model.parameters.values(), model.mission]
    values += [check.limit for check in model.checks]
    values += [factor for group in model.groups.values() for factor in group.numbers]
    operations = [call for value in values for call in calls(value, {})]
    wanted = [*limits, *[call.args[0] for call in operations if call.op == "frequency"]]
    names = {value.name for value in wanted if isinstance(value, Call) and value.name}
    for call in operations if names else ():
        if not law_of(call):
            names -= {inner.name for value in call.args for inner in calls(value, model.parameters)}
    # A file that gave it no unit may have used it as something else too.
    return names & model.cache.draft.meanings.keys() if model.cache is not None else set()


def _is_reciprocal(call: Call) -> bool:
    return (call.op, *call.args[:-1]) in (("reciprocal",), ("div", 1.0))
