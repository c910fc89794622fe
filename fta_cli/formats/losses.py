"""What a format cannot hold, each thing named in a warning, and names that it cannot spell."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from fta_cli.model.common_cause import expanded
from fta_cli.model.diagnostics import (
    NOWHERE,
    Diagnostic,
    Location,
    ModelError,
    error,
    listed,
    warning,
)
from fta_cli.model.laws import is_enabler, is_initiator, without_enabler
from fta_cli.model.tree import Model


class Losses:
    def __init__(self, form: str) -> None:
        self.form = form
        self.warnings: list[Diagnostic] = []

    def of_our_own(self, model: Model, holds_event_trees: bool = False) -> None:
        """What only YAML and JSON hold."""
        if model.checks:
            self.note("checks", "they are left out")
        if not holds_event_trees:
            instead = "each sequence and end state becomes a gate"
            self.of("the event tree", model.event_trees, instead)
        if model.diagram:
            self.note("a block diagram", "it is written as the same system's fault tree")

    def without_event_trees(self, model: Model) -> Model:
        """The model without its event trees, and without all that only they use."""
        if not model.event_trees:
            return model
        sequences = model.sequence_gates
        if not model.top or any(gate.name in sequences for gate in model.gates_under()):
            message = f"{self.form} cannot hold the event tree {listed(model.event_trees, most=5)}"
            advice = "convert to YAML or Open-PSA, or choose a fault tree with `--top`"
            raise ModelError(error("not-kept", message, advice, Location(model.file)))
        self.of("the event tree", model.event_trees, "it is left out, with all that only it uses")

        def under(tops: Collection[str]) -> set[str]:
            return {*tops, *[name for gate in model.gates_under(*tops) for name in gate.inputs]}

        theirs = under(sequences)
        theirs -= under([model.top, *[name for name in model.gates if name not in theirs]])
        theirs -= {name for group in model.groups.values() for name in group.members}
        return model.without_event_trees()._replace(
            gates={name: gate for name, gate in model.gates.items() if name not in theirs},
            events={name: event for name, event in model.events.items() if name not in theirs},
        )

    def without_enablers(self, model: Model) -> Model:
        """The model with each enabler as an ordinary event. An initiator is refused."""
        events, enablers = dict(model.events), []
        for name, event in model.events.items():
            if is_initiator(event.law, model.parameters):
                message = f"{self.form} cannot hold the `frequency` of `{name}`"
                raise ModelError(error("not-kept", message, "convert to YAML", event.location))
            if event.enabler or is_enabler(event.law, model.parameters):
                enablers.append(name)
                law = event.law and without_enabler(event.law)
                events[name] = event._replace(law=law, enabler=False)
        self.of("the enabler", enablers, "it becomes an ordinary event, so frequencies change")
        return model._replace(events=events)

    def note(self, what: str, instead: str) -> None:
        self.warnings.append(warning("not-kept", f"{self.form} cannot hold {what}; {instead}"))

    def of(self, what: str, names: Iterable[str], instead: str = "it is left out") -> None:
        if distinct := list(dict.fromkeys(names)):
            self.note(f"{what} {listed(distinct, most=5)}", instead)

    def expanding(self, model: Model, what: str, groups: Collection[str]) -> Model:
        """The model with these groups as events and gates."""
        if not groups:
            return model
        self.of(what, groups, "each common cause becomes an event of its own")
        kept = {name: group for name, group in model.groups.items() if name not in groups}
        chosen = {name: model.groups[name] for name in groups}
        return expanded(model._replace(groups=chosen))._replace(groups=kept, diagram=None)

    def refusal(self, what: str, location: Location = NOWHERE) -> ModelError:
        message = f"{self.form} cannot hold {what}"
        advice = "convert to YAML" if self.form == "Open-PSA" else "convert to YAML or Open-PSA"
        return ModelError(error("not-kept", message, advice, location))


class Spelling(dict[str, str]):
    """Each name as a format can spell it. No two come out the same."""

    def __init__(self, names: Iterable[str], respell: Callable[[str], str]) -> None:
        wanted = {name: respell(name) for name in names}
        super().__init__((name, name) for name, new in wanted.items() if new == name)
        self._taken = dict.fromkeys(self, 1)  # with the last number tried after it
        self.changed = [name for name in wanted if name not in self]
        self.update((name, self.fresh(wanted[name])) for name in self.changed)

    def fresh(self, stem: str) -> str:
        name = stem
        while name in self._taken:
            self._taken[stem] += 1
            name = f"{stem}_{self._taken[stem]}"
        self._taken[name] = 1
        return name
