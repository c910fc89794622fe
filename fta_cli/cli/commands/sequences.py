"""`fta sequences`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import click

from fta_cli.cli.options import CUTOFF, analysis, count_option, files_argument
from fta_cli.cli.run import Run
from fta_cli.cli.streams import protect, read_input
from fta_cli.engine.sets.limits import Limits
from fta_cli.formats.source import composed, room_to_nest
from fta_cli.model.diagnostics import FtaError, LimitError, Location, UsageError, warning

if TYPE_CHECKING:
    from fta_cli.engine.sequences import Sequences
    from fta_cli.model.tree import Model


@click.command()
@files_argument
@click.option(
    "--method",
    type=click.Choice(["exact", "mcub", "rare-event"], case_sensitive=False),
    default="exact",
    help="[default: exact]; mcub gives the conventional figure, with no success terms.",
)
@click.option(
    "--cutoff",
    "kept_from",
    type=CUTOFF,
    help="Use only the cut sets of this frequency or more, such as 1e-12/y; or `auto`.",
)
@count_option("--limit", "List the first N.  [default: 30 in a table, else all]")
@click.option("--all", "everything", is_flag=True, help="List every sequence.")
@analysis()
def sequences(
    run: Run, files: tuple[str, ...], method: str, limit: int | None, everything: bool
) -> None:
    """The frequency of each sequence and end state of event trees.

    Each file is solved alone, and the totals are over them all.

    \b
    Examples:
      fta example shared-power | fta sequences
      fta sequences plant/*.JSInp --method mcub
    """
    from fta_cli.cli.workers import for_each_file
    from fta_cli.engine.sequences import combined
    from fta_cli.output.views.sequences import SHOWN, SequencesView

    if run.top is not None:
        advice = f"for one sequence or end state, use `fta quantify --top {run.top}`"
        raise UsageError("`fta sequences` takes no `--top`", advice)
    limit = run.limit_of(limit, everything, SHOWN)
    for other in run.merge:
        protect(other, [run.output])
    distinct = list({os.path.realpath(file): file for file in files}.values())
    job = _Job(run.settings, run.time, run.merge, run.output, method, run.limits, len(distinct) > 1)
    parts = for_each_file(job.run, distinct, run.watch) if files else [job.run(None)]
    # A total that lacked one file would look right, so any failure is the whole run's.
    if failures := [part for part in parts if isinstance(part, FtaError)]:
        worst = max(failures, key=lambda failure: isinstance(failure, LimitError))
        worst.diagnostics = tuple(dict.fromkeys(d for f in failures for d in f.diagnostics))
        raise worst
    solved = [part for part in parts if not isinstance(part, FtaError)]
    result = combined([result for result, _ in solved])
    for name in run.settings:
        uses = [settings.get(composed(name)) for _, settings in solved]
        if all(use is None for use in uses):
            raise UsageError(f"cannot set `{name}`: no file has such an event or parameter")
        if not any(uses):
            note = warning("idle-setting", f"setting `{name}` changes nothing: no sequence uses it")
            result = result._replace(warnings=(*result.warnings, note))
    run.show(SequencesView(result, limit, run.settings))


class _Job(NamedTuple):
    """Gives a file's result, and for each setting that it took, whether a sequence uses it."""

    settings: Mapping[str, str]
    time: float | None
    merge: Sequence[str]
    output: str | None
    method: str
    limits: Limits
    is_one_of_several: bool

    def run(self, file: str | None) -> tuple[Sequences, dict[str, bool]] | FtaError:
        from fta_cli.engine.sequences import sequences

        name = file or ""
        try:
            data, name = read_input(file)
            model = self._load(data, name)
            return sequences(model, self.method, self.limits), _uses(model)
        except FtaError as problem:
            problem.diagnostics = tuple(
                d if d.location.file else d._replace(location=Location(name))
                for d in problem.diagnostics
            )
            return problem.with_traceback(None)

    def _load(self, data: bytes, file: str) -> Model:
        from fta_cli.formats.merge import read_files
        from fta_cli.model.validate import validate

        with room_to_nest():
            draft = read_files(data, file, self.merge, lambda path: protect(path, [self.output]))
            settings = {composed(name): value for name, value in self.settings.items()}
            if self.is_one_of_several:
                known = {*draft.parameters, *draft.gates, *draft.events, *draft.aliases}
                known.update(name for gate in draft.gates.values() for name in gate.inputs)
                settings = {name: value for name, value in settings.items() if name in known}
            return validate(draft, None, settings, self.time, whole=True)


def _uses(model: Model) -> dict[str, bool]:
    from fta_cli.engine.sequences import names_in_use

    if not model.settings:
        return {}
    used, aliases = names_in_use(model), model.cache.draft.aliases if model.cache else {}
    return {name: name in used or aliases.get(name) in used for name in model.settings}
