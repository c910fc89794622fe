"""One run of a command: the shared options, its models and its result."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

import click

import fta_cli
from fta_cli.cli.repeats import repeats
from fta_cli.cli.streams import complain, opened, protect, read_input, remark, same_path
from fta_cli.cli.watch import Watch
from fta_cli.engine.sets.limits import Limits
from fta_cli.output.write import warnings_of, write_view

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel
    from fta_cli.model.diagnostics import Diagnostic
    from fta_cli.model.tree import Model
    from fta_cli.output.view import View

_ENDINGS = {".json": "json", ".csv": "csv", ".tex": "latex", ".md": "markdown", ".xml": "junit"}
_PICTURES = (".svg", ".png", ".pdf", ".html")


class Run:
    def __init__(self, options: dict[str, Any], formats: Sequence[str]) -> None:
        """Takes the shared options out of `options`."""
        self.output: str | None = options.pop("output")
        self.ending = os.path.splitext(self.output or "")[1].lower()
        # A workbook has the rows that CSV has, so to a command its form is `csv`.
        self.is_workbook = self.ending == ".xlsx" and not options.get("output_format")
        implied = "csv" if self.is_workbook else _ENDINGS.get(self.ending)
        if formats and self.is_workbook and "csv" not in formats:
            advice = "`fta convert` writes the model as one"
            raise fta_cli.UsageError("this result is no table, so it cannot be a workbook", advice)
        if formats and self.ending in _PICTURES and not options.get("output_format"):
            advice = "pictures come from `fta draw`, `fta report` and `--plot`"
            raise fta_cli.UsageError(f"this result is text, not a `{self.ending}` file", advice)
        self.form: str = (
            options.pop("output_format", None) or (implied in formats and implied) or "table"
        )
        if options.get("steps") and self.form not in ("table", "json"):
            form = "xlsx" if self.is_workbook else self.form
            raise fta_cli.UsageError(
                f"{form} output has no room for `--steps`", "use table or json"
            )
        self.top: str | None = options.pop("top")
        self.time: float | None = options.pop("time")
        self.settings: dict[str, str] = dict(options.pop("settings"))
        self.merge: Sequence[str] = options.pop("merge")
        self.measure: str | None = options.pop("measure", None)
        self.limits = Limits.of(options.pop("kept_order", None), options.pop("kept_from", None))
        self.solved: SolvedModel | None = None  # the last, for advice if it is too hard
        self.context = click.get_current_context()
        self.plot: str | None = options.pop("plot", None)
        if self.plot and same_path(self.plot, self.output or ""):
            raise fta_cli.UsageError("`--plot` and `-o` name the same file", "give each its own")
        self.watch = Watch(options.pop("timeout"), options.pop("max_memory"), self._way_out)

    def _way_out(self) -> str:
        from fta_cli.cli.way_out import way_out

        return way_out(self)

    def solve(self, file: str | None, over_time: bool = False) -> SolvedModel:
        """Under `--max-order` and `--cutoff`. With `over_time`, sets count at their highest."""
        return self.solve_model(self.load(file), over_time)

    def solve_model(self, model: Model, over_time: bool = False) -> SolvedModel:
        """As `solve`, for a model that is already read."""
        from fta_cli.engine.solved_model import solve

        self.solved = solved = solve(model._replace(measure=self.measure or model.measure))
        if not self.limits:
            return solved
        from fta_cli.engine.truncated_model import truncate

        return truncate(solved, self.limits, over_time)

    def limit_of(self, limit: int | None, everything: bool, table_rows: int) -> int | None:
        """How many rows to list, by `--limit` and `--all`; None for all of them."""
        if everything and limit is not None:
            raise fta_cli.UsageError("`--all` and `--limit` contradict each other", "give one")
        return table_rows if limit is None and not everything and self.form == "table" else limit

    def load(self, file: str | None, whole: bool = False) -> Model:
        """Read the model. With `whole`, a file that has several top events needs no `--top`."""
        for other in self.merge:  # even if a mistake keeps it from being read
            protect(other, [self.output])
        data, name = read_input(file)
        return fta_cli.loads(
            data,
            file=name,
            top=self.top,
            set=self.settings,
            time=self.time,
            merge=self.merge,
            on_read=lambda file: protect(file, [self.output, self.plot]),
            whole=whole,
        )

    @contextmanager
    def writing(
        self, warnings: Sequence[Diagnostic] = (), encoding: str | None = None, is_csv: bool = False
    ) -> Iterator[TextIO]:
        self.watch.hide()
        if warnings:
            complain(warnings)
        with opened(self.output, encoding, for_excel=is_csv or self.form == "csv") as out:
            yield out

    def write_workbook(self, data: bytes, warnings: Sequence[Diagnostic]) -> None:
        if self.output in (None, "-") and sys.stdout.isatty():
            raise fta_cli.UsageError("a workbook is not text", "name a file: `-o tree.xlsx`")
        self.watch.hide()
        complain(warnings)
        with opened(self.output) as out:
            out.buffer.write(data)

    def draw(self, plot: Callable[[Any], None]) -> None:
        """Write the file of `--plot`."""
        from fta_cli.output.plots import rendered

        assert self.plot
        data, warnings = rendered(plot, os.path.splitext(self.plot)[1][1:].lower())
        self.watch.hide()
        complain(warnings)
        with opened(self.plot) as out:
            out.buffer.write(data)

    def show(self, view: View, measured: SolvedModel | None = None, additions: bool = True) -> None:
        """`measured` is the model, for a result that `--measure` would change.

        With `additions`, a truncated one adds its bounds and its convergence.
        """
        if measured and (measured.partial or measured.convergence) and additions:
            from fta_cli.output.parts.truncation import WithTruncation

            _ = measured.bounds  # any limit is met before output begins
            view = WithTruncation(view, measured)
        notes = []
        if measured and measured.is_one_instant:
            notes.append(
                "this is for one instant between proof tests; `--measure mean` gives PFDavg"
            )
        warnings = warnings_of(view, self.form)
        if self.is_workbook:
            from fta_cli.output.renderers.workbook import result_workbook

            notes += view.caveats()
            self.write_workbook(
                result_workbook(view.rows(), notes, [*repeats(), *warnings]), warnings
            )
            for note in notes:
                remark(note)
            return
        with self.writing(warnings) as out:
            for note in notes:
                remark(note)
            if self.form in ("csv", "plain"):
                for caveat in view.caveats():
                    remark(caveat)
            write_view(view, self.form, out, repeats())
