"""The grammar of common-cause groups."""

from __future__ import annotations

from itertools import pairwise

from fta_cli.formats.native.fields import Fields, read_name, read_section, wrong_shape
from fta_cli.formats.native.gates import list_of
from fta_cli.formats.native.nodes import Node, Pairs, split_by_comma
from fta_cli.formats.native.values import read_number
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import Draft
from fta_cli.model.tree import GROUP_MODELS, Group


def read_groups(section: Node | None, draft: Draft) -> None:
    for name, location, node in read_section(section, "groups", draft):
        what = f"group `{name}`"
        if not isinstance(node, Pairs):
            wrong_shape(node, f"{what}, as in `{{members: [a, b], beta: 0.1}}`", draft)
            continue
        fields = Fields(node, draft)
        if not fields.allow(("members", *GROUP_MODELS, "beta_detected", "split"), what):
            continue
        models, listing = fields.among(GROUP_MODELS), fields.need("members", what)
        if len(models) != 1:
            draft.error(
                "missing-key", f"{what} needs just one of {listed(GROUP_MODELS, 'or')}", location
            )
        if len(models) != 1 or listing is None:
            continue
        mistakes = len(draft.diagnostics)
        members = [read_name(item, draft) or "" for item in list_of(listing, draft)]
        items = list_of(fields.pairs[models[0]][1], draft)
        for first, second in pairwise(items):
            if split_by_comma(first, second) and not any(
                "." in getattr(n, "text", ".") for n in (first, second)
            ):
                advice = "write decimals with a point, and a space after each comma"
                draft.error("decimal-comma", "this may be a decimal comma", first.location, advice)
        factors = tuple(read_number(item, "probability", draft) or 0.0 for item in items)
        beta_detected = None
        if given := fields.get("beta_detected"):
            beta_detected = read_number(given, "probability", draft)
            if models != ["beta"]:
                draft.error(
                    "conflict", "`beta_detected` needs a `beta`", fields.at("beta_detected")
                )
        split = fields.choice("split", ("probability", "rate"), "a way to split") or "probability"
        if not draft.has_errors(since=mistakes):
            group = Group(name, tuple(members), models[0], factors, split, fields.text("label"))
            draft.add_group(
                group._replace(notes=fields.notes, location=location, beta_detected=beta_detected)
            )
