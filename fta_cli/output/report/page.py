"""Puts the report together."""

from __future__ import annotations

import base64
from collections import Counter
from collections.abc import Callable, Sequence
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from fta_cli.engine.report import Report
from fta_cli.engine.show import Highlight, Outline
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.output import plots
from fta_cli.output.drawing.pen import STYLE, Page, Pen
from fta_cli.output.drawing.svg import element, pages_of
from fta_cli.output.report import sections
from fta_cli.output.text import braces, named, one_line, visible
from fta_cli.output.views.curve import CurveView
from fta_cli.output.views.importance import ImportanceView
from fta_cli.output.views.uncertainty import UncertaintyView

MAX_BOXES = 2000  # unless a depth is given; about a hundred pages
MAX_WARNINGS = 200
UPRIGHT, SIDEWAYS = (680, 890), (1045, 680)  # the room on A4, in pixels


def report_page(
    report: Report,
    depth: int | None,
    highlight: Sequence[str],
    command: str,
) -> str:
    model = report.model
    outline = Outline(
        report.solved, _depth(report.solved) if depth is None else depth, bool(model.diagram)
    )
    pen = Pen(outline, Highlight(), live=True)
    pages = pages_of(pen)
    report.warnings[:] = dict.fromkeys([*report.warnings, *outline.warnings])
    sets = [list(found.events) for found in report.cut_sets]
    given = [list(highlight)] * bool(highlight and set(highlight) not in map(set, sets))
    choices = [_choice(pen, events) for events in (*sets, *given)]
    start = [*map(set, sets), set(highlight)].index(set(highlight)) if highlight else None

    def own(name: str) -> str:
        return files(__package__).joinpath(name).read_text(encoding="utf-8")

    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: visible(value) if type(value) is str else value,
    )
    environment.tests["a"] = lambda block, kind: type(block).__name__ == kind
    return environment.from_string(own("report.html")).render(
        title=one_line(model.name or model.top),
        top=named(model, model.top),
        about=[one_line(str(t)) for t in (model.label, model.notes.get("description")) if t],
        style=Markup(own("report.css") + STYLE),
        script=Markup(own("report.js")),
        cards=sections.cards(report),
        verdict=sections.verdict(report),
        drawing="Block diagram" if model.diagram else "Fault tree",
        pages=[Markup(element(page)) for page in pages],
        sideways=_scale(pages, *UPRIGHT) < min(0.85, _scale(pages, *SIDEWAYS)),
        choices=choices,
        start=start,
        cut_sets=sections.set_list(report.cut_sets),
        path_sets=sections.set_list(report.path_sets),
        studies=_studies(report),
        events=sections.event_data(model),
        assumptions=sections.assumptions(report),
        warnings=[str(warning) for warning in report.warnings[:MAX_WARNINGS]],
        warning_count=len(report.warnings),
        provenance=sections.provenance(model, command),
    )


def _scale(pages: list[Page], width: int, height: int) -> float:
    return min(min(width / page.width, height / page.height) for page in pages)


def _depth(solved: SolvedModel) -> int | None:
    """As deep as the limit on boxes allows."""
    if solved.model.diagram or (outline := Outline(solved)).size() <= MAX_BOXES:
        return None
    boxes: Counter[int] = Counter()
    for gate in outline.gates:
        boxes[outline.levels[gate.name]] += len(gate.inputs)
    depth = total = 0
    while (total := total + boxes[depth]) < MAX_BOXES:
        depth += 1
    return depth


def _choice(pen: Pen, events: list[str]) -> dict[str, Any]:
    found = pen.outline.highlight(events)
    text = braces(events) + " (not a cut set)" * bool(events and not found.causes_top)
    return {"text": visible(text), "lit": sorted(pen.ids[name] for name in found.lit)}


def _studies(report: Report) -> list[dict[str, Any]]:
    model, limit, found = report.model, report.limit, []

    def add(key: str, title: str, plot: Callable[[Any], None], blocks: Any) -> None:
        image = base64.b64encode(plots.rendered(plot, "svg")[0]).decode()
        found.append({"key": key, "title": title, "image": image, "blocks": blocks})

    if ranking := report.importance:
        sort, bars = "fussell_vesely", min(limit, plots.BARS)
        tables = ImportanceView(model, ranking, sort, limit).tables()
        add(
            "importance",
            "Importance",
            lambda axes: plots.plot_importance(axes, model, ranking, sort, bars),
            tables,
        )
    if curve := report.curve:
        facts = CurveView(model, curve).facts()
        add("curve", "Over time", lambda axes: plots.plot_curve(axes, model, curve), [facts])
    if spread := report.uncertainty:
        facts = UncertaintyView(model, spread).facts()
        add(
            "uncertainty",
            "Uncertainty",
            lambda axes: plots.plot_uncertainty(axes, model, spread),
            [facts],
        )
    return found
