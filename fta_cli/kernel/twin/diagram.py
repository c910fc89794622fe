"""Finished BDDs in one array, to evaluate many times."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence

from fta_cli.kernel import FALSE, TRUE
from fta_cli.kernel.interface import Doubles
from fta_cli.kernel.twin.bdd import Bdd, Node, reach
from fta_cli.kernel.twin.lock import Lock, locked
from fta_cli.kernel.twin.runtime import BOTTOM, Meter, Recursion, Steps


class Diagram:
    def __init__(self, variables: int) -> None:
        self.lock = Lock()
        self.variables = variables
        self.nodes: list[Node] = [(BOTTOM, 0, 0)]
        self.tested = [-1]  # the variable of each node
        self.definitions: dict[int, int] = {}

    def size(self) -> int:
        return len(self.nodes)

    @locked
    def snapshot(self) -> Diagram:
        """A copy for a reader, which then needs no lock."""
        copy = Diagram(self.variables)
        copy.nodes, copy.tested = self.nodes[:], self.tested[: len(self.nodes)]
        copy.definitions = dict(self.definitions)
        return copy

    @locked
    def define(self, variable: int, edge: int, /) -> None:
        self.definitions[variable] = edge

    @locked
    def append(self, bdd: Bdd, roots: list[int], variables: Sequence[int]) -> list[int]:
        del self.tested[len(self.nodes) :]  # left over if the last call was interrupted
        moved = {0: 0}
        for index in reach(bdd.nodes, roots):
            level, low, high = bdd.nodes[index]
            moved[index] = 2 * len(self.nodes)
            self.tested.append(variables[level])
            self.nodes.append((level, moved[low >> 1] ^ (low & 1), moved[high >> 1]))
        return [moved[root >> 1] ^ (root & 1) for root in roots]

    def inline(
        self,
        source: Diagram,
        roots: Sequence[int],
        variables: Sequence[int],
        order: Sequence[int],
        /,
    ) -> list[int]:
        source, bdd, replaced = source.snapshot(), Bdd(Meter()), set(variables)
        position = {variable: level for level, variable in enumerate(order)}

        def graft(f: int, no: int, yes: int) -> Steps[int]:
            """The copy of `f` that leads to `no` where it is false, and to `yes` where true."""
            if f & 1:
                f, no, yes = f ^ 1, yes, no
            if not f:
                return yes
            (_, low, high), variable = source.nodes[f >> 1], source.tested[f >> 1]
            low, high = (yield (graft, low, no, yes)), (yield (graft, high, no, yes))
            if variable not in replaced:
                return bdd.make(position[variable], low, high)
            result: int = yield (graft, source.definitions[variable], low, high)
            return result

        recur = Recursion(Meter())
        return self.append(bdd, [recur(graft, root, FALSE, TRUE) for root in roots], order)

    def evaluate(self, p: Doubles, q: Doubles, roots: Sequence[int], /) -> Sequence[float]:
        rows = [[min(1.0, case.value[root]) for root in roots] for case in self._cases(p, q)]
        return _by_column(rows)

    def gradient(self, p: Doubles, q: Doubles, root: int, /) -> Sequence[float]:
        return _by_column([case.gradient(root) for case in self._cases(p, q)])

    def frequency_gradient(
        self, p: Doubles, q: Doubles, w: Doubles, root: int, /
    ) -> Sequence[float]:
        rates = array("d", bytes(memoryview(w)))
        count = len(rates) // self.variables
        cases = enumerate(self._cases(p, q))
        return _by_column(
            [case.frequency_gradient(list(rates[c::count]), root) for c, case in cases]
        )

    def _cases(self, p: Doubles, q: Doubles) -> Iterator[_Case]:
        yes, no = (array("d", bytes(memoryview(values))) for values in (p, q))
        cases, diagram = len(yes) // self.variables, self.snapshot()
        return (_Case(diagram, list(yes[c::cases]), list(no[c::cases])) for c in range(cases))


def _by_column(rows: list[list[float]]) -> Sequence[float]:
    return array("d", (value for column in zip(*rows, strict=True) for value in column))


class _Case:
    """The probability of every edge under one set of probabilities."""

    def __init__(self, diagram: Diagram, p: list[float], q: list[float]) -> None:
        self.diagram, self.p, self.q = diagram, p, q
        self.value = value = [1.0, 0.0]
        for (_, low, high), variable in zip(diagram.nodes[1:], diagram.tested[1:], strict=True):
            defined = diagram.definitions.get(variable)
            if defined is not None:
                p[variable], q[variable] = value[defined], value[defined ^ 1]
            yes, no = p[variable], q[variable]
            value.append(yes * value[high] + no * value[low])
            value.append(yes * value[high ^ 1] + no * value[low ^ 1])

    def gradient(self, root: int) -> list[float]:
        diagram, recur = self.diagram, Recursion(Meter())
        slopes = [0.0] * diagram.variables
        weight = [0.0] * len(self.value)
        weight[root] = 1.0
        for index in range(root >> 1, 0, -1):
            net = weight[2 * index] - weight[2 * index + 1]
            if not net:
                continue
            (_, low, high), variable = diagram.nodes[index], diagram.tested[index]
            slope = net * recur(self._difference, high, low)
            slopes[variable] += slope
            if variable in diagram.definitions:
                weight[diagram.definitions[variable]] += slope
            weight[high] += net * self.p[variable]
            weight[low] += net * self.q[variable]
        return slopes

    def frequency_gradient(self, w: list[float], root: int) -> list[float]:
        """A node's frequency is p W(high) + q W(low) + w (P(high) - P(low)). This runs it back."""
        diagram, recur, p, q = self.diagram, Recursion(Meter()), self.p, self.q
        flow, steps = [0.0, 0.0], [0.0]
        for (_, low, high), variable in zip(diagram.nodes[1:], diagram.tested[1:], strict=True):
            if variable in diagram.definitions:
                w[variable] = flow[diagram.definitions[variable]]
            steps.append(recur(self._difference, high, low))
            total = p[variable] * flow[high] + q[variable] * flow[low] + w[variable] * steps[-1]
            flow += (total, -total)
        slopes, by_flow, by_value = [0.0] * diagram.variables, [0.0] * len(flow), [0.0] * len(flow)
        by_flow[root] = 1.0
        for index in range(root >> 1, 0, -1):
            (_, low, high), variable = diagram.nodes[index], diagram.tested[index]
            a, b = (weight[2 * index] - weight[2 * index + 1] for weight in (by_flow, by_value))
            slope = a * (flow[high] - flow[low]) + b * steps[index]
            slopes[variable] += slope
            if variable in diagram.definitions:
                by_flow[diagram.definitions[variable]] += a * steps[index]
                by_value[diagram.definitions[variable]] += slope
            for edge, factor, rate in (
                (high, p[variable], w[variable]),
                (low, q[variable], -w[variable]),
            ):
                by_flow[edge] += a * factor
                by_value[edge] += b * factor + a * rate
        return slopes

    def _difference(self, f: int, g: int) -> Steps[float]:
        value, nodes = self.value, self.diagram.nodes
        if value[f] + value[g] > 1:
            f, g = g ^ 1, f ^ 1
        if f == g or abs(value[f] - value[g]) >= 1e-6 * value[f]:
            return value[f] - value[g]
        top = min(f >> 1, g >> 1, key=lambda index: nodes[index][0])
        variable, total = self.diagram.tested[top], 0.0
        for side, probability in ((2, self.p[variable]), (1, self.q[variable])):
            pair = (
                nodes[e >> 1][side] ^ (e & 1) if nodes[e >> 1][0] == nodes[top][0] else e
                for e in (f, g)
            )
            total += probability * (yield (self._difference, *pair))
        return total
