"""An event's data in words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import (
    DEVIATES,
    SEVERAL,
    Call,
    Expression,
    calls,
    needs_time,
    resolved,
)
from fta_cli.model.laws import Law, law_of
from fta_cli.model.tree import Event, Model
from fta_cli.model.units import YEAR
from fta_cli.output.text import number

# How to say each argument of a distribution, by their number. A law has its words in its record.
_WORDS: Mapping[tuple[str, int], tuple[str, ...]] = {
    ("lognormal-deviate", 3): ("lognormal", "error factor {}", "level {}"),
    ("lognormal-deviate", 2): ("lognormal, mu {}", "sigma {}"),
    ("lognormal-median", 2): ("lognormal, median {}", "error factor {}"),
    ("uniform-deviate", 2): ("uniform from {}", "to {}"),
    ("normal-deviate", 2): ("normal", "sd {}"),
    ("gamma-deviate", 2): ("gamma, shape {}", "scale {}"),
    ("beta-deviate", 2): ("beta, alpha {}", "beta {}"),
}
_USUAL_LEVEL = ("level {}", 0.95)


class Laws:
    def __init__(self, model: Model) -> None:
        self.parameters = model.parameters
        self.evaluator = Evaluator(model.parameters, model.time)

    def of(self, event: Event) -> str:
        if event.house is not None:
            return f"house event, {str(event.house).lower()}"
        text = "no data" if event.law is None else self._law(event.law)
        if event.enabler and event.law is None:
            text += ", enabler"
        return text if event.kind == "basic" else f"{text}; {event.kind}"

    def _law(self, law: Expression) -> str:
        law = resolved(law, self.parameters)
        if isinstance(law, Call) and (record := law_of(law)):
            return ", ".join(self._arguments(record, law))
        if needs_time(law, self.parameters):
            return "a formula of time"
        return self._say("probability {}", law)

    def value(self, value: Expression, figures: int = 15) -> str:
        """A typed number with all its digits, and one that is worked out with six."""
        if isinstance(value, Call) and value.op == SEVERAL:
            return " and ".join(self.value(each, figures) for each in value.args)
        typed = not isinstance(resolved(value, self.parameters), Call)
        return number(self.evaluator.value(value), figures if typed else 6)

    def _say(self, words: str, value: Expression) -> str:
        call = resolved(value, self.parameters)
        text = words.format(self.value(value))
        if spread := next((c for c in calls(call, self.parameters) if c.op in DEVIATES), None):
            shape = spread.op if spread.op == "histogram" else self._distribution(spread)
            text += f" ({shape})" if spread is call else f" (derived from {shape})"
        return text

    def _distribution(self, call: Call) -> str:
        values = [resolved(argument, self.parameters) for argument in call.args]
        pairs = zip(_WORDS[call.op, len(values)], values, strict=True)
        return ", ".join(self._say(*pair) for pair in pairs if pair != _USUAL_LEVEL)

    def _arguments(self, record: Law, call: Call) -> Iterator[str]:
        """Each argument that is not at its default."""
        earlier: dict[str, Expression] = {}
        for argument, written in zip(record.arguments, call.args, strict=True):
            value = earlier[argument.key] = resolved(written, self.parameters)
            default = earlier[argument.default_key] if argument.default_key else argument.default
            if argument.meaning == "law":
                yield argument.words.format(self._law(value))
            elif argument.inverse and isinstance(value, Call) and value.op == "reciprocal":
                yield self._say(argument.inverse.words, value.args[0])
            elif argument.often_yearly and not isinstance(value, Call):
                yield f"{argument.key} {number(value * YEAR, 12)}/y"
            elif value != default:
                yield self._say(argument.words, value)
