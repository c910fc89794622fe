"""One run of a command: the shared options, its models and its result."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

import fta_cli
from fta_cli.cli.repeats import repeats
from fta_cli.cli.streams import complain, opened, protect, read_input, remark, same_path
from fta_cli.cli.watch import Watch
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
        implied = _ENDINGS.get(self.ending)
        if formats and self.ending in _PICTURES and not options.get("output_format"):
            advice = "pictures come from `fta draw`, `fta report` and `--plot`"
            raise fta_cli.UsageError(f"this result is text, not a `{self.ending}` file", advice)
        self.form: str = (
            options.pop("output_format", None) or (implied in formats and implied) or "table"
        )
        if options.get("steps") and self.form not in ("table", "json"):
            raise fta_cli.UsageError(
                f"{self.form} output has no room for `--steps`", "use table or json"
            )
        self.top: str | None = options.pop("top")
        self.time: float | None = options.pop("time")
        self.settings: dict[str, str] = dict(options.pop("settings"))
        self.merge: Sequence[str] = options.pop("merge")
        self.measure: str | None = options.pop("measure", None)
        self.plot: str | None = options.pop("plot", None)
        if self.plot and same_path(self.plot, self.output or ""):
            raise fta_cli.UsageError("`--plot` and `-o` name the same file", "give each its own")
        self.watch = Watch(options.pop("timeout"), options.pop("max_memory"))

    def solve(self, file: str | None) -> SolvedModel:
        from fta_cli.engine.solved_model import solve

        model = self.load(file)
        return solve(model._replace(measure=self.measure or model.measure))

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
        self, warnings: Sequence[Diagnostic] = (), encoding: str | None = None
    ) -> Iterator[TextIO]:
        self.watch.hide()
        if warnings:
            complain(warnings)
        with opened(self.output, encoding, for_excel=self.form == "csv") as out:
            yield out

    def draw(self, plot: Callable[[Any], None]) -> None:
        """Write the file of `--plot`."""
        from fta_cli.output.plots import rendered

        assert self.plot
        data, warnings = rendered(plot, os.path.splitext(self.plot)[1][1:].lower())
        self.watch.hide()
        complain(warnings)
        with opened(self.plot) as out:
            out.buffer.write(data)

    def show(self, view: View, measured: SolvedModel | None = None) -> None:
        """`measured` is the model, for a result that `--measure` would change."""
        with self.writing(warnings_of(view, self.form)) as out:
            if measured and measured.is_one_instant:
                remark("this is for one instant between proof tests; `--measure mean` gives PFDavg")
            if self.form in ("csv", "plain"):
                for caveat in view.caveats():
                    remark(caveat)
            write_view(view, self.form, out, repeats())
