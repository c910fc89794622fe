"""Collected expressions as basic events, whose states have the values of the paths."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.event_trees.additions import Additions, State, fault, single
from fta_cli.formats.open_psa.stochastic import Expressions
from fta_cli.model.draft import Draft
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.expression import Call, Expression, calls, is_random, needs_time, resolved
from fta_cli.model.tree import Event
from fta_cli.model.validation.values import check_values

_FAILURES = ("f", "fail", "fails", "failed", "failure", "false", "no", "down")


class BranchValues:
    def __init__(self, added: Additions, expressions: Expressions) -> None:
        self.added, self.draft = added, added.draft
        self.expressions = expressions
        self.parameters = added.base.parameters
        self.events: set[str] = set()

    def read(self, collects: Sequence[Element]) -> Expression:
        """The product of some `<collect-expression>`s."""
        factors = []
        for collect in collects:
            value = self.expressions.value(single(collect, "expression"), "")
            self.added.stop_at_errors()
            assert value is not None
            factors.append(value)
        if not factors:
            return 1.0
        where = collects[0].location
        product = factors[0] if len(factors) == 1 else Call("mul", *factors, location=where)
        number = self._number(product, collects[0])
        if number is not None and not 0 <= number <= 1:
            advice = (
                "if it is a frequency, give it to the initiating event, as"
                ' `<attribute name="fta-frequency" value="2/y"/>`'
            )
            message = f"the collected value {number:g} is not a probability"
            raise fault("bad-value", message, collects[0], advice)
        return product if number is None or self._can_vary(product) else number

    def check_frequency(self, value: Expression, element: Element) -> None:
        number = self._number(value, element)
        if number is not None and not 0 <= number < math.inf:
            raise fault(
                "bad-value", f"the frequency is {number:g}", element, "it must be 0 or more"
            )

    def factor(self, value: Expression, stem: str, element: Element) -> list[State]:
        """A value that stands alone."""
        return [] if value == 1 else [(self._event(stem, value, element), True)]

    def fork(self, stem: str, fork: Element, values: Sequence[Expression]) -> list[list[State]]:
        """The states of each path. Paths exclude each other wherever their values allow it."""
        paths = fork.content()
        words = [path.attributes["state"].strip() for path in paths]
        if len(paths) == 1:
            return [self.factor(values[0], f"{stem}-{words[0]}", paths[0])]
        numbers = [self._number(value, fork) for value in values]
        # The path that takes what the others leave is best the success, or else the likeliest.
        order = sorted(range(len(paths)), key=lambda i: -(numbers[i] or 0))
        if len(paths) == 2:
            order.sort(key=lambda i: words[i].lower() in _FAILURES)
        order.sort(key=lambda i: not self._is_complement(i, values))
        rest = next((i for i in order if self._is_rest(i, values, numbers)), None)
        if rest is None and (None in numbers or math.fsum(filter(None, numbers)) > 1):
            alone = zip(values, words, paths, strict=True)
            return [self.factor(value, f"{stem}-{word}", path) for value, word, path in alone]
        if rest is not None and not self._is_complement(rest, values):
            self._warn_of_rest(stem, words[rest], values, paths[rest])
        # Each path is taken if no earlier one was, so its event has a conditional probability.
        states: list[list[State]] = [[] for _ in paths]
        passed: list[State] = []
        earlier: list[Expression] = []
        asked = sorted((i for i in range(len(paths)) if i != rest), key=lambda i: numbers[i] or 0)
        for i in asked:
            law = values[i]
            if earlier:
                law = Call("div", law, Call("sub", 1.0, *earlier), location=paths[i].location)
                if not self._can_vary(law):
                    law = min(1.0, Evaluator({}, None).value(law))
                elif not (self._number(law, fork) or 0) <= 1:
                    raise fault("bad-value", f"the paths of `{stem}` add up to more than 1", fork)
            is_plain = len(paths) == 2 and rest is not None and words[i].lower() in _FAILURES
            name = self._event(stem if is_plain else f"{stem}-{words[i]}", law, paths[i])
            states[i] = [*passed, (name, True)]
            passed.append((name, False))
            earlier.append(values[i])
        if rest is not None:
            states[rest] = passed
        return states

    def _is_rest(
        self, i: int, values: Sequence[Expression], numbers: Sequence[float | None]
    ) -> bool:
        own = numbers[i]
        if len(values) > 2 and own == 0:  # the last of the others would be certain, or 0/0
            return False
        if own is None or None in numbers:
            return self._is_complement(i, values)
        others = math.fsum(number or 0 for j, number in enumerate(numbers) if j != i)
        return self._is_complement(i, values) or math.isclose(own, 1 - others, rel_tol=1e-10)

    def _is_complement(self, i: int, values: Sequence[Expression]) -> bool:
        """Whether the values add up to 1 by their form, whatever the parameters are."""
        others = [value for j, value in enumerate(values) if j != i]
        if len(others) == 1 and self._taken_from_one(others[0]) == [values[i]]:
            return True
        terms = self._taken_from_one(values[i])
        return (
            bool(terms)
            and len(terms) == len(others)
            and all(terms.count(term) == others.count(term) for term in terms)
        )

    def _taken_from_one(self, value: Expression) -> list[Expression]:
        value = resolved(value, self.parameters)
        if not isinstance(value, Call) or value.op != "sub" or value.args[0] != 1:
            return []
        terms = value.args[1:]
        if len(terms) == 1 and isinstance(terms[0], Call) and terms[0].op == "add":
            terms = terms[0].args
        return list(terms)

    def _warn_of_rest(
        self, stem: str, word: str, values: Sequence[Expression], path: Element
    ) -> None:
        if any(map(self._can_vary, values)):
            message = f"the path `{word}` of `{stem}` is taken as 1 minus the other paths"
            advice = "so it is in the file; under `--set` or sampling, only the others count"
            self.draft.warn("event-tree", message, path.location, advice)

    def _can_vary(self, value: Expression) -> bool:
        has_name = any(call.name for call in calls(value, {}))
        return has_name or needs_time(value, {}) or is_random(value, {})

    def _number(self, value: Expression, element: Element) -> float | None:
        """Check a value, and give its mean; None if it depends on time."""
        if not isinstance(value, Call):
            return value
        trial = Draft(self.draft.file)
        trial.parameter_places = self.draft.parameter_places
        names = [call.name for call in calls(value, self.parameters) if call.name]
        trial.parameters = {n: self.parameters[n] for n in names if n in self.parameters}
        trial.parameters[""] = value
        check_values(trial)
        self.draft.diagnostics += trial.diagnostics
        self.added.stop_at_errors()
        for name in (name for name in names if name not in self.parameters):
            raise fault("unknown-name", f"the parameter `{name}` has no value here", element)
        if needs_time(value, trial.parameters):
            return None
        return float(Evaluator(trial.parameters, None).value(value))

    def _event(self, stem: str, law: Expression, element: Element) -> str:
        name = self.added.fresh(stem)
        self.draft.add_event(Event(name, law, location=element.location))
        self.events.add(name)
        return name
