"""An event's data in words."""

from __future__ import annotations

from collections.abc import Mapping

from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import DEVIATES, TIME, Call, Expression, calls, needs_time, resolved
from fta_cli.model.tree import Event, Model
from fta_cli.output.text import number

_RATE, _REPAIR, _TIME = "rate {}/h", "repair rate {}/h", "exposure {} h"
_TESTS = ("tested every {} h", "first at {} h")
# How to say each argument of an operation, by their number.
_WORDS: Mapping[tuple[str, int], tuple[str, ...]] = {
    ("exponential", 2): (_RATE, _TIME),
    ("GLM", 4): ("{} on demand", _RATE, _REPAIR, _TIME),
    ("Weibull", 4): ("Weibull scale {} h", "shape {}", "shift {} h", _TIME),
    ("periodic-test", 4): (_RATE, *_TESTS, _TIME),
    ("periodic-test", 5): (_RATE, _REPAIR, *_TESTS, _TIME),
    ("periodic-test", 11): (
        *(_RATE, "{}/h in a test", _REPAIR, *_TESTS, "broken by a test {}", "a test takes {} h"),
        *("available in a test {}", "coverage {}", "bad restart {}", _TIME),
    ),
    ("lognormal-deviate", 3): ("lognormal", "error factor {}", "level {}"),
    ("lognormal-deviate", 2): ("lognormal, mu {}", "sigma {}"),
    ("lognormal-median", 2): ("lognormal, median {}", "error factor {}"),
    ("uniform-deviate", 2): ("uniform from {}", "to {}"),
    ("normal-deviate", 2): ("normal", "sd {}"),
    ("gamma-deviate", 2): ("gamma, shape {}", "scale {}"),
    ("beta-deviate", 2): ("beta, alpha {}", "beta {}"),
}
_USUAL = {"{} on demand": 0, "shift {} h": 0, "level {}": 0.95}
_MEAN_TIMES = {_RATE: "MTTF {} h", _REPAIR: "MTTR {} h"}


class Laws:
    def __init__(self, model: Model) -> None:
        self.parameters = model.parameters
        self.evaluator = Evaluator(model.parameters, model.time)

    def of(self, event: Event) -> str:
        if event.house is not None:
            return f"house event, {str(event.house).lower()}"
        text = "no data" if event.law is None else self._law(event.law)
        return text if event.kind == "basic" else f"{text}; {event.kind}"

    def _law(self, law: Expression) -> str:
        law = resolved(law, self.parameters)
        if isinstance(law, Call) and law.op == "share":
            return f"{self.value(law.args[0], 6)} of the total, {self._law(law.args[1])}"
        if isinstance(law, Call) and law.op not in DEVIATES and (law.op, len(law.args)) in _WORDS:
            return self._arguments(law)
        if needs_time(law, self.parameters):
            return "a formula of time"
        return self._say("probability {}", law)

    def value(self, value: Expression, figures: int = 15) -> str:
        """A typed number with all its digits, and one that is worked out with six."""
        typed = not isinstance(resolved(value, self.parameters), Call)
        return number(self.evaluator.value(value), figures if typed else 6)

    def _say(self, words: str, value: Expression) -> str:
        call = resolved(value, self.parameters)
        if isinstance(call, Call) and call.op == "reciprocal" and words in _MEAN_TIMES:
            return self._say(_MEAN_TIMES[words], call.args[0])
        text = words.format(self.value(value))
        if spread := next((c for c in calls(call, self.parameters) if c.op in DEVIATES), None):
            shape = spread.op if spread.op == "histogram" else self._arguments(spread)
            text += f" ({shape})" if spread is call else f" (derived from {shape})"
        return text

    def _arguments(self, call: Call) -> str:
        parts, before = [], None
        for words, argument in zip(_WORDS[call.op, len(call.args)], call.args, strict=True):
            value = resolved(argument, self.parameters)
            usual = before if words == _TESTS[1] else _USUAL.get(words)
            if value is not TIME and value != usual:
                parts.append(self._say(words, value))
            before = value
        return ", ".join(parts)
