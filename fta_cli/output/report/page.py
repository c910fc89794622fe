"""Puts the report together."""

from __future__ import annotations

import base64
from collections import Counter
from collections.abc import Callable, Sequence
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from fta_cli.engine.event_tree_pictures import Pictures
from fta_cli.engine.event_tree_report import EventTreeReport
from fta_cli.engine.report import Report
from fta_cli.engine.show import Highlight, Outline
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.tree import Model
from fta_cli.output import plots
from fta_cli.output.drawing.event_tree import EVENT_TREE_STYLE, event_tree_pages
from fta_cli.output.drawing.pen import STYLE, Page, Pen
from fta_cli.output.drawing.svg import element, pages_of
from fta_cli.output.report import event_trees, sections
from fta_cli.output.text import braces, named, one_line, visible
from fta_cli.output.views.curve import CurveView
from fta_cli.output.views.importance import ImportanceView
from fta_cli.output.views.uncertainty import UncertaintyView

MAX_BOXES = 2000  # unless a depth is given; about a hundred pages
MAX_WARNINGS = 200
PORTRAIT, LANDSCAPE = (680, 890), (1045, 680)  # the room on A4, in pixels


def report_page(
    report: Report,
    depth: int | None,
    highlight: Sequence[str],
    command: str,
    pictures: Pictures | None = None,
) -> str:
    """The report on a top event, with the `pictures` of any event trees beside it."""
    fault_tree = _fault_tree_parts(report, depth, highlight)
    assumptions = list(sections.assumptions(report))
    if pictures:
        report.warnings[:] = dict.fromkeys([*report.warnings, *pictures.warnings])
        assumptions += event_trees.assumptions(pictures)
    return _page(
        report.model,
        report.warnings,
        command,
        kind="Fault tree analysis",
        cards=sections.cards(report),
        verdict=sections.verdict(report),
        fault_tree=fault_tree,
        event_trees=_event_tree_parts(pictures, report.limit) if pictures else None,
        assumptions=assumptions,
    )


def event_tree_report_page(
    report: EventTreeReport, depth: int | None, highlight: Sequence[str], command: str
) -> str:
    fault_tree, general = None, sections.model_assumptions(report.model)
    if end_state := report.end_state:
        fault_tree = _fault_tree_parts(end_state, depth, highlight)
        general = sections.assumptions(end_state)
        report.warnings[:] = dict.fromkeys([*report.warnings, *end_state.warnings])
    return _page(
        report.model,
        report.warnings,
        command,
        kind="Event tree analysis",
        cards=event_trees.cards(report),
        verdict=event_trees.verdict(report),
        fault_tree=fault_tree,
        event_trees=_event_tree_parts(report.pictures, report.limit),
        assumptions=[*event_trees.assumptions(report.pictures), *general],
    )


def _event_tree_parts(pictures: Pictures, limit: int) -> dict[str, Any]:
    pages = event_tree_pages(pictures.trees, key="event-tree")
    return {
        "pages": [(Markup(element(page)), page.width) for page in pages],
        "sideways": _is_sideways(pages),
        "ranking": event_trees.ranking(pictures, limit),
    }


def _fault_tree_parts(
    report: Report, depth: int | None, highlight: Sequence[str]
) -> dict[str, Any]:
    model = report.model
    outline = Outline(
        report.solved, _depth(report.solved) if depth is None else depth, bool(model.diagram)
    )
    pen = Pen(outline, Highlight(), live=True)
    pages = pages_of(pen)
    report.warnings[:] = dict.fromkeys([*report.warnings, *outline.warnings])
    sets = [list(cut_set.events) for cut_set in report.cut_sets]
    if highlight and set(highlight) not in map(set, sets):
        sets.append(list(highlight))
    choices = [_choice(pen, events) for events in sets]
    start = [*map(set, sets)].index(set(highlight)) if highlight else None

    return {
        "top": named(model, model.top),
        "drawing": "Block diagram" if model.diagram else "Fault tree",
        "pages": [Markup(element(page)) for page in pages],
        "sideways": _is_sideways(pages),
        "choices": choices,
        "start": start,
        "cut_sets": sections.set_list(report.cut_sets),
        "path_sets": sections.set_list(report.path_sets),
        "analyses": _plotted_analyses(report),
    }


def _page(model: Model, warnings: Sequence[Diagnostic], command: str, **parts: Any) -> str:
    def resource(name: str) -> str:
        return files(__package__).joinpath(name).read_text(encoding="utf-8")

    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: visible(value) if type(value) is str else value,
    )
    environment.tests["a"] = lambda block, kind: type(block).__name__ == kind
    return environment.from_string(resource("report.html")).render(
        title=one_line(
            model.name or (", ".join(model.event_trees) if model.top_implied else model.top)
        ),
        about=[one_line(str(t)) for t in (model.label, model.notes.get("description")) if t],
        style=Markup(resource("report.css") + STYLE + EVENT_TREE_STYLE),
        script=Markup(resource("report.js")),
        leads_with_event_trees=model.top_implied,
        events=sections.event_data(
            model.over_sequences(model.top) if parts["event_trees"] else model
        ),
        warnings=[str(warning) for warning in warnings[:MAX_WARNINGS]],
        warning_count=len(warnings),
        provenance=sections.provenance(model, command),
        **parts,
    )


def _is_sideways(pages: list[Page]) -> bool:
    return _scale(pages, *PORTRAIT) < min(0.85, _scale(pages, *LANDSCAPE))


def _scale(pages: list[Page], width: int, height: int) -> float:
    return min(min(width / page.width, height / page.height) for page in pages)


def _depth(solved: SolvedModel) -> int | None:
    """The greatest depth that keeps within MAX_BOXES, or None if the whole tree does."""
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
    highlight = pen.outline.highlight(events)
    text = braces(events) + (" (not a cut set)" if events and not highlight.causes_top else "")
    return {"text": visible(text), "lit": sorted(pen.ids[name] for name in highlight.lit)}


def _plotted_analyses(report: Report) -> list[dict[str, Any]]:
    model, limit, analyses = report.model, report.limit, []

    def add(key: str, title: str, plot: Callable[[Any], None], blocks: Any) -> None:
        image = base64.b64encode(plots.rendered(plot, "svg")[0]).decode()
        analyses.append({"key": key, "title": title, "image": image, "blocks": blocks})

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
    if uncertainty := report.uncertainty:
        facts = UncertaintyView(model, uncertainty).facts()
        add(
            "uncertainty",
            "Uncertainty",
            lambda axes: plots.plot_uncertainty(axes, model, uncertainty),
            [facts],
        )
    return analyses
