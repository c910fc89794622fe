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
    from fta_cli.engine.report import Report
    from fta_cli.output.report.page import report_page

    solved = run.solve(file)
    model = solved.model
    names = highlighted_events(model, highlight)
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
    report = Report(solved, TABLE_ROWS if limit is None else limit)
    page = report_page(report, depth, names, command)
    with run.writing(report.warnings, encoding="utf-8") as out:
        out.write(page)
    if failed := sum(outcome.decided and not outcome.passed for outcome in report.checks):
        remark(f"the report shows {counted(failed, 'failed check')}")
