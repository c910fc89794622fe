"""The grammar of block diagrams. Each part also becomes a gate that says when it fails."""

from __future__ import annotations

from collections import Counter

from fta_cli.formats.native.fields import Fields, keyword, read_name, wrong_shape
from fta_cli.formats.native.gates import list_of, placeholder, read_input
from fta_cli.formats.native.nodes import Items, Node, Pairs
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.gate_kinds import GATE_KINDS
from fta_cli.model.network import disconnection, reachable
from fta_cli.model.numbers import parse_count
from fta_cli.model.tree import SYSTEM, Gate, Link, Part

_KINDS = ("series", "parallel", "need", "network")
Read = tuple[Part, Reference]


def read_diagram(model: Fields) -> None:
    draft, node = model.draft, model.pairs["diagram"][1]
    for word in model.among(("top", "gates")):
        message = f"a model has `diagram` or `{word}`, not both"
        draft.error("conflict", message, model.at(word), "a diagram stands in place of the gates")
    draft.diagram, failure = _part(node, draft, is_top=True)
    if failure.name != SYSTEM:
        draft.add_gate(Gate(SYSTEM, "or", (), location=node.location), [failure])
    draft.top = Reference(SYSTEM, node.location)


def _part(node: Node, draft: Draft, is_top: bool = False) -> Read:
    words = set(map(keyword, node.pairs)) if isinstance(node, Pairs) else set()
    if not isinstance(node, Pairs) or (
        "name" in words and words.isdisjoint((*_KINDS, *GATE_KINDS, "type"))
    ):
        reference = read_input(node, SYSTEM, draft)
        return Part("block", reference.name), reference
    fields = Fields(node, draft)
    kinds = fields.among(_KINDS)
    if len(kinds) != 1:
        if fields.allow(("name", *_KINDS, "of"), "a part of a diagram"):
            message = f"a part of a diagram needs just one of {listed(_KINDS, 'or')}"
            draft.error("missing-key", message, node.location)
        return _broken(node, draft)
    [kind] = kinds
    fields.allow(("name", kind, "of") if kind == "need" else ("name", kind), f"a `{kind}`")
    name = read_name(fields.pairs["name"][1], draft) if "name" in fields else None
    part = Part(kind, name or "", label=fields.text("label"), notes=fields.notes)
    read = _network(part, fields) if kind == "network" else _group(part, fields)
    if read is None:
        return _broken(node, draft)
    part, gate, inputs = read
    gate = gate._replace(label=part.label, notes=part.notes, location=node.location)
    name = name or (SYSTEM if is_top else None)
    if name is None:
        return part, draft.add_inline(SYSTEM, gate, inputs)
    draft.add_gate(gate._replace(name=name), inputs)
    return part, Reference(name, node.location)


def _broken(node: Node, draft: Draft) -> Read:
    return Part("block"), Reference(placeholder(draft), node.location)


def _group(part: Part, fields: Fields) -> tuple[Part, Gate, list[Reference]] | None:
    draft = fields.draft
    listing = fields.need("of" if part.kind == "need" else part.kind, "a `need`")
    if listing is None:
        return None
    read = [_part(node, draft) for node in list_of(listing, draft)]
    part, inputs = part._replace(parts=tuple(p for p, _ in read)), [failure for _, failure in read]
    if part.kind != "need":
        return part, Gate("", "or" if part.kind == "series" else "and", ()), inputs
    k = fields.value("need", parse_count, "how many must work, as in `need: 2`")
    if k is not None and not 1 <= k <= len(read):
        message = f"this needs {k} of {len(read)} parts"
        draft.error("k-range", message, fields.at("need"), f"`need` must be from 1 to {len(read)}")
    elif k is not None:
        return part._replace(k=k), Gate("", "atleast", (), len(read) - k + 1), inputs
    return None


def _network(part: Part, outer: Fields) -> tuple[Part, Gate, list[Reference]] | None:
    draft, node = outer.draft, outer.pairs["network"][1]
    if not isinstance(node, Pairs):
        wrong_shape(node, "a network with `from`, `to` and `links`", draft)
        return None
    fields = Fields(node, draft)
    fields.allow(("from", "to", "links"), "a network")
    ends, listing = _ends(fields, "a network"), fields.need("links", "a network")
    read = [_link(item, draft) for item in list_of(listing, draft)] if listing else []
    links = [link for link in read if link]
    if not (ends and listing and len(links) == len(read)):
        return None
    draft.junctions.update(end for link, _ in links for end in (link.start, link.end))
    arcs = [(link.start, link.end, failure) for link, failure in links]
    arcs += [(link.end, link.start, failure) for link, failure in links if not link.one_way]
    ahead = reachable((arc[:2] for arc in arcs), ends[0])
    if ends[1] not in ahead:
        message = f"no route leads from `{ends[0]}` to `{ends[1]}`"
        advice = f"the links reach only {listed(sorted(ahead))}; check their ends and directions"
        draft.error("disconnected", message, node.location, advice)
        return None
    behind = reachable(((head, tail) for tail, head, _ in arcs), ends[1])
    degree = Counter([*ends, *[end for link, _ in links for end in (link.start, link.end)]])
    for link, failure in links:
        for end in (link.start, link.end):
            if degree[end] == 1 or end not in ahead & behind:
                message = f"junction `{end}` lies on no route, so this link has no effect"
                draft.warn("dead-end", message, failure.location, "check its spelling")

    def gate(kind: str, first: Reference, second: Reference) -> Reference:
        if first.name == second.name:
            return first
        return draft.add_inline(SYSTEM, Gate("", kind, (), location=node.location), [first, second])

    part = part._replace(links=tuple(link for link, _ in links), ends=ends)
    part = part._replace(
        label=part.label or fields.text("label"), notes={**fields.notes, **part.notes}
    )
    return part, Gate("", "or", ()), [disconnection(arcs, *ends, gate)]


def _ends(fields: Fields, what: str) -> tuple[str, str] | None:
    draft, between = fields.draft, fields.get("between")
    if between is None:
        nodes = [fields.need("from", what), fields.need("to", what)]
    elif isinstance(between, Items) and len(between.items) == 2:
        nodes = [*between.items]
    else:
        wrong_shape(between, "two junctions, as in `between: [a, b]`", draft)
        return None
    start, end = (read_name(node, draft) if node else None for node in nodes)
    if start and start == end:
        draft.error("bad-value", f"{what} starts and ends at `{start}`", fields.location)
        return None
    return (start, end) if start and end else None


def _link(node: Node, draft: Draft) -> tuple[Link, Reference] | None:
    if not isinstance(node, Pairs):
        wrong_shape(node, "a link, as in `{block: pump, between: [a, b]}`", draft)
        return None
    fields = Fields(node, draft)
    fields.drop_text()
    one_way = "between" not in fields
    keys = ("block", "between", "from", "to") if one_way else ("block", "between")
    if not fields.allow(keys, "a link" if one_way else "a link with `between`"):
        return None
    block, ends = fields.need("block", "a link"), _ends(fields, "a link")
    if block is None or ends is None:
        return None
    part, failure = _part(block, draft)
    if part.kind == "block":
        draft.blocks.append(failure)
    return Link(part, *ends, one_way), failure
