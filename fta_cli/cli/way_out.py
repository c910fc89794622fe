"""The command that will work, when a tree is too hard for its exact diagram."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fta_cli.cli.streams import STDIN
from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.measures.probabilities import without_data
from fta_cli.output.renderers import console

if TYPE_CHECKING:
    from fta_cli.cli.run import Run

ARGUMENTS = "fta.arguments"  # the key under which the context keeps the command as it was typed
LIKELY = 0.15  # a mean probability of the events, above which cut sets are too many to help


def command_line(words: Sequence[str]) -> str:
    """The words, quoted for this system's shell."""
    from subprocess import list2cmdline

    return list2cmdline(words) if console.WINDOWS else shlex.join(words)


def _on_the_same_model(run: Run, command: str) -> list[str]:
    """Another command, with each option of this run that bears on the result."""
    assert run.solved
    file = run.solved.model.file
    options = [
        ("--top", run.top),
        ("--time", run.time),
        ("--measure", run.measure),
        *[("--set", f"{name}={value}") for name, value in run.settings.items()],
        *[("--with", other) for other in run.merge],
    ]
    words = [str(word) for option in options if option[1] is not None for word in option]
    return ["fta", command, "-" if file == STDIN else file, *words]


def way_out(run: Run) -> str:
    """Advice, or nothing if the command is truncated already."""
    solved, options = run.solved, run.context.params
    if (
        solved is None
        or run.limits
        or options.get("cutoff")
        or options.get("max_order") is not None
    ):
        return ""
    words, name = ["fta", *run.context.meta.get(ARGUMENTS, ())], run.context.info_name
    takes_limits = any("--cutoff" in option.opts for option in run.context.command.params)
    plain = options.get("method", "exact") in ("exact", "cut", "rare-event", "mcub")
    if not (takes_limits and plain) or options.get("gates") or options.get("prime_implicants"):
        words, name = _on_the_same_model(run, "quantify"), "quantify"
    if without_data(solved.model, solved.events):
        if name not in ("cutsets", "pathsets"):
            words = _on_the_same_model(run, "cutsets")
        return f"for the shortest sets, run `{command_line([*words, '--max-order', '4'])}`"
    if name == "pathsets":
        return f"for the shortest sets, run `{command_line([*words, '--max-order', '4'])}`"
    bounded = f"for proven bounds, run `{command_line([*words, '--cutoff', 'auto'])}`"
    p = solved.probabilities.p
    if sum(p) <= LIKELY * len(p) or solved.measure != "unavailability":
        return bounded
    if name != "quantify" or options.get("method") != "exact":
        words = _on_the_same_model(run, "quantify")
    simulated = command_line([*words, "--method", "simulation"])
    return f"its events are likely, so run `{simulated}` for an estimate with its interval"


def with_way_out(problem: TooHard, run: Run) -> TooHard:
    if not (advice := way_out(run)):
        return problem
    more = "`--max-order N` and `--cutoff P` truncate by hand, and `--timeout SECONDS` keeps trying"
    return TooHard(problem.diagnostics[0].message, f"{advice}; {more}")
