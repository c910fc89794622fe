"""Open-PSA's expressions, parameters and common-cause groups."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from fta_cli.formats.open_psa.departures import warn_of_departures
from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.scope import Definition, Names, attribute, only_child, truth_text
from fta_cli.formats.open_psa.unit_names import HOURS, Unit, declared_unit
from fta_cli.model.diagnostics import did_you_mean, listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.expression import ARGUMENTS, TIME, Call, Expression, calls, needs_time
from fta_cli.model.graph import dependency_order
from fta_cli.model.numbers import parse_count, parse_flag, parse_number, parse_probability
from fta_cli.model.tree import Group

if TYPE_CHECKING:
    from fta_cli.formats.open_psa.units import Units

GROUP_NAMES = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}
_OPERATIONS = {  # how many arguments each takes; none listed means one or more
    "pi": [0],
    "neg not abs exp log log10 sqrt ceil floor sin cos tan sinh cosh tanh asin acos atan": [1],
    "pow mod eq df lt gt leq geq": [2],
    "ite": [3],
    "add sub mul div min max mean and or switch histogram": [],
}
_REFUSED = {
    "extern-function": "external functions are never run",
    "test-initiating-event": "a value cannot depend on the path through an event tree",
    "test-functional-event": "a value cannot depend on the path through an event tree",
}


@cache
def _counts() -> dict[str, list[int]]:
    """How many arguments each operation, distribution and law takes."""
    from fta_cli.model.laws import all_laws

    counts = {op: list(allowed) for ops, allowed in _OPERATIONS.items() for op in ops.split()}
    for op, count in ARGUMENTS:
        if op not in ("reciprocal", "lognormal-median"):  # ours, not Open-PSA's
            counts.setdefault(op, []).append(count)
    for law in sorted(all_laws(), key=lambda law: len(law.arguments)):
        if law.in_open_psa:
            counts.setdefault(law.op, []).append(len(law.arguments))
    return counts


@cache
def _spellings() -> dict[str, str]:
    return {
        **{op.lower(): op for op in _counts()},
        **dict.fromkeys(("mission-time", "system-mission-time"), "system-mission-time"),
        **dict.fromkeys(("bool", "constant", "true", "false"), "bool"),
    }


class Expressions:
    def __init__(self, parameters: Names) -> None:
        self.parameters, self.draft = parameters, parameters.draft
        self.declared: dict[str, Unit] = {}  # of parameters, where defined or where used
        self.noted: list[tuple[Element, Unit]] = []  # on events, groups and containers
        self.has_units = self.uses_time = False

    @cached_property
    def units(self) -> Units:
        """A model of fixed probabilities is spared this import, and that of the laws."""
        from fta_cli.formats.open_psa.units import Units

        return Units(self.draft)

    def reporting_to(self, draft: Draft, users: Iterable[Element]) -> Expressions:
        """A reader of the values in `users`, once the parameters are read, for another draft."""
        other = Expressions(self.parameters.reporting_to(draft))
        other.declared, other.has_units = dict(self.declared), self.has_units
        other.units.parameters, other.units.numbers = self.units.parameters, self.units.numbers
        for element in users:
            other._collect_units(Definition("", element, ""))
            for name in [name for name in other.declared if name not in self.declared]:
                message = f"`{name}` has a unit in the event tree, and none where it is defined"
                draft.error("unit", message, element.location, "put the unit on its definition")
                del other.declared[name]
        return other

    def read_parameters(self, users: Iterable[Definition]) -> None:
        """`users` are the events and groups, since a reference may give a parameter its unit."""
        draft, defined = self.draft, self.parameters.defined
        for name, element, _ in defined.values():
            if unit := declared_unit(element, draft):
                self.declared[name], self.has_units = unit, True
        for definition in (*defined.values(), *users):
            for inner in definition.element.children:
                if inner.children or "unit" in inner.attributes:
                    self._collect_units(definition)
                    break
        values = {}
        for name, element, path in defined.values():
            if draft.declare_parameter(name, element.location):
                child = only_child(element, "value", draft)
                if child and (value := self._read(child, path)) is not None:
                    values[name] = value
        draft.parameters.update(values)
        if self.has_units:
            uses = {n: [c.name for c in calls(v, {}) if c.name] for n, v in values.items()}
            for name in dependency_order(uses, lambda loop: None):  # validation reports loops
                where = defined[name].element.location
                self.units.define(name, values[name], self.declared.get(name), where)

    def _collect_units(self, definition: Definition) -> None:
        draft, stack = self.draft, definition.element.content()
        while stack:
            element = stack.pop()
            stack += element.content()
            if "unit" not in element.attributes or not (unit := declared_unit(element, draft)):
                continue
            self.has_units = True
            if element.tag in ("distribution", "factor", "factors", "bin", "case"):
                self.note_unit(element)
            elif element.tag == "parameter":
                written, where = element.attributes.get("name", "").strip(), element.location
                name = self.parameters.resolve(written, definition.path, where)
                first = self.declared.setdefault(name, unit)
                if name in self.parameters.others and unit.hours != 1:
                    message = f"`{name}` comes from another format, and takes no unit here"
                    draft.error("unit", message, where, "give the unit where it is defined")
                elif first[:2] != unit[:2]:
                    message = f"`{name}` is in `{unit.name}` here, and in `{first.name}` elsewhere"
                    draft.error("unit", message, where, "give a parameter one unit")

    def note_unit(self, element: Element) -> None:
        """A unit on something that is not a value, and so does not say which number it is for."""
        unit = declared_unit(element, self.draft)
        if unit and unit.hours != 1:
            self.noted.append((element, unit))

    def check_noted_units(self) -> None:
        for element, unit in self.noted:
            from fta_cli.formats.open_psa.units import is_conversion_factor

            message = f"the unit `{unit.name}` on `<{element.tag}>` cannot be applied"
            advice = "put `unit` on the parameter that it is for, and remove it here"
            timed = self.uses_time
            if event := self.draft.events.get(element.attributes.get("name", "")):
                used = list(calls(event.law, self.draft.parameters))
                if any(self.declared.get(call.name, HOURS)[:2] == unit[:2] for call in used):
                    continue  # it repeats what a parameter says
                numbers = [arg for call in used if call.op in ("mul", "div") for arg in call.args]
                by_hand = any(is_conversion_factor(self.units.number(arg)) for arg in numbers)
                timed = needs_time(event.law, self.draft.parameters) and not by_hand
            report = self.draft.error if timed else self.draft.warn
            report("unit", message, element.location, advice)

    def inside(self, element: Element, path: str) -> Expression | None:
        """The probability, or the factor, that an element holds."""
        child = only_child(element, "value", self.draft)
        if child is None:
            return None
        if child.tag in ("float", "int") and "unit" not in child.attributes:
            text = child.attributes.get("value", "")
            return self.draft.parse(parse_probability, text, child.location)
        return self.value(child, path)

    def value(self, element: Element, path: str) -> Expression | None:
        """A pure number, of any size."""
        value = self._read(element, path)
        if value is None or not self.has_units:
            return value
        return self.units.plain(value, element.location)

    def rate(self, element: Element) -> Expression | None:
        """Per hour; None unless its unit says that it is a rate."""
        value = self._read(element, "")
        return None if value is None else self.units.rate(value)

    def _read(self, element: Element, path: str) -> Expression | None:
        value = self._without_unit(element, path)
        if value is None or element.tag == "parameter" or "unit" not in element.attributes:
            return value
        from fta_cli.formats.open_psa.units import Marked

        unit = declared_unit(element, self.draft)
        if unit and value is TIME:
            if unit.power != 1:
                message = f"the mission time cannot be in `{unit.name}`"
                self.draft.error("unit", message, element.location, "use `hours` or `years`")
            elif unit.hours != 1:
                message = f"the mission time is converted to `{unit.name}` here"
                advice = "a bare `--time` is in hours, so give its unit, as in `--time '1 y'`"
                self.draft.warn("unit", message, element.location, advice)
        return Marked(value, unit, element.location) if unit else value

    def _without_unit(self, element: Element, path: str) -> Expression | None:
        draft, where = self.draft, element.location
        if element.tag in ("float", "int"):
            return draft.parse(parse_number, element.attributes.get("value", ""), where)
        tag = element.tag
        if tag != "parameter":
            tag = _spellings().get(tag.lower(), tag)
        if tag == "bool":
            return float(bool(draft.parse(parse_flag, truth_text(element), where)))
        if tag == "system-mission-time":
            self.uses_time = True
            return TIME
        if tag == "parameter":
            name = attribute(element, "name", draft)
            if name is None:
                return None
            name = self.parameters.resolve(name, path, where)
            draft.parameter_uses.append((Reference(name, where), None))
            return Call("parameter", name=name, location=where)
        if tag in _REFUSED:
            draft.error("unsupported", f"`<{tag}>` is refused: {_REFUSED[tag]}", where)
        elif tag not in _counts():
            draft.error(
                "unknown-key",
                f"`<{tag}>` is not an expression",
                where,
                did_you_mean(tag, _counts()),
            )
        elif (children := self._arguments(tag, element)) is not None:
            args = [value for child in children if (value := self._read(child, path)) is not None]
            if len(args) == len(children):
                call = Call(tag, *args, location=where)
                warn_of_departures(call, draft)
                return call
        return None

    def _arguments(self, tag: str, element: Element) -> list[Element] | None:
        children = element.children
        counts = _counts()[tag]
        fits = len(children) in counts if counts else bool(children)
        wanted = f"{' or '.join(map(str, counts)) or 'one or more'} arguments"
        if fits and tag in ("switch", "histogram"):
            pair, pairs = ("case", children[:-1]) if tag == "switch" else ("bin", children[1:])
            fits = all(p.tag == pair and len(p.children) == 2 for p in pairs) and bool(
                pairs or pair == "case"
            )
            wanted = f"one value, and each `<{pair}>` two"
            children = [
                item
                for child in children
                for item in (child.children if child in pairs else [child])
            ]
        if not fits:
            self.draft.error("input-count", f"`<{tag}>` takes {wanted}", element.location)
        return children if fits else None

    def group(self, definition: Definition, members: list[str]) -> tuple[Group, Expression] | None:
        """The group, and the law of each member."""
        draft, (name, element, path) = self.draft, definition
        model = GROUP_NAMES.get(element.attributes.get("model", ""))
        parts = [
            c
            for child in element.content()
            for c in (child.children if child.tag == "factors" else [child])
        ]
        laws = [self.inside(part, path) for part in parts if part.tag == "distribution"]
        if (
            model is None
            or len(laws) != 1
            or {p.tag for p in parts} != {"members", "distribution", "factor"}
        ):
            message = f"group `{name}` needs members, one distribution, factors and a model"
            draft.error(
                "common-cause", message, element.location, f"models are {listed(GROUP_NAMES)}"
            )
            return None
        n = len(members)
        levels = range({"beta": n, "mgl": 2}.get(model, 1), n + 1)
        factors: dict[int, Expression] = {}
        level = levels.start - 1
        for part in (part for part in parts if part.tag == "factor"):
            level = (
                draft.parse(
                    parse_count, part.attributes.get("level", str(level + 1)), part.location
                )
                or 0
            )
            if level not in levels or level in factors:
                advice = f"give each level from {levels.start} to {n} once"
                draft.error(
                    "common-cause",
                    f"a factor cannot have level {level} here",
                    part.location,
                    advice,
                )
                return None
            factors[level] = self.inside(part, path) or 0.0
        if list(levels[: len(factors)]) != sorted(factors):
            draft.error(
                "common-cause", f"group `{name}` lacks the factor of a level", element.location
            )
            return None
        given = tuple(factors.get(level, 0.0) for level in levels)
        group = Group(
            name, tuple(members), model, given, label=element.label(), location=element.location
        )
        return None if laws[0] is None else (group, laws[0])
