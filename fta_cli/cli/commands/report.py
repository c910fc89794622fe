"""`fta report`."""

from __future__ import annotations

from collections.abc import Sequence

import click

from fta_cli.cli.options import (
    analysis,
    count_option,
    file_argument,
    measure_option,
    truncation_options,
)
from fta_cli.cli.picture_options import (
    depth_option,
    highlight_option,
    highlighted_events,
    refuse_for_event_trees,
    require_file,
)
from fta_cli.cli.run import Run
from fta_cli.cli.streams import STDIN, remark
from fta_cli.cli.way_out import command_line
from fta_cli.model.diagnostics import UsageError, counted

TABLE_ROWS = 20


@click.command()
@file_argument
@depth_option
@highlight_option
@count_option("--limit", f"List N rows in each ranking.  [default: {TABLE_ROWS}]")
@measure_option
@truncation_options
@analysis(formats=())
def report(
    run: Run, file: str | None, depth: int | None, highlight: Sequence[str], limit: int | None
) -> None:
    """Write the whole study as one HTML file.

    \b
    Example:
      fta report tree.yaml -o report.html
    """
    from fta_cli.cli.extras import require

    require("`fta report`", "jinja2", "matplotlib")
    require_file(run, "report.html")
    if run.ending not in ("", ".html", ".htm"):
        raise UsageError("a report is an `.html` file", "for a PDF, print it from a browser")
    from fta_cli.engine.event_tree_report import EventTreeReport, pictures_beside
    from fta_cli.engine.report import Report
    from fta_cli.output.report.page import event_tree_report_page, report_page

    model = run.load(file)
    options = [
        *[
            ("--top", run.top),
            ("--time", run.time),
            ("--measure", run.measure),
            ("--max-order", run.limits.max_order),
            ("--cutoff", run.limits.cutoff),
            ("--depth", depth),
            ("--limit", limit),
        ],
        *[("--set", f"{name}={value}") for name, value in run.settings.items()],
        *[("--with", other) for other in run.merge],
        *[("--highlight", text) for text in highlight],
    ]
    words = [str(word) for option in options if option[1] is not None for word in option]
    command = command_line(["fta", "report", "-" if model.file == STDIN else model.file, *words])
    rows = TABLE_ROWS if limit is None else limit
    report: Report | EventTreeReport
    if model.top_implied:
        refuse_for_event_trees(
            model, {"--measure": run.measure, "--max-order": run.limits.max_order}
        )
        report = EventTreeReport(model, rows, run.limits)
        if not report.end_state:
            refuse_for_event_trees(model, {"--depth": depth, "--highlight": highlight or None})
        names = highlighted_events(model, highlight) if highlight else []
        page = event_tree_report_page(report, depth, names, command)
    else:
        solved = run.solve_model(model)
        names = highlighted_events(model, highlight)
        report = Report(solved, rows)
        pictures = pictures_beside(report) if model.event_trees and run.top is None else None
        page = report_page(report, depth, names, command, pictures)
    with run.writing(report.warnings, encoding="utf-8") as out:
        out.write(page)
    if failed := sum(outcome.decided and not outcome.passed for outcome in report.checks):
        remark(f"the report shows {counted(failed, 'failed check')}")
