"""The report's words and tables on event trees."""

from __future__ import annotations

from collections.abc import Iterator

from fta_cli.engine.event_tree_pictures import Pictures
from fta_cli.engine.event_tree_report import EventTreeReport
from fta_cli.model.diagnostics import counted
from fta_cli.model.units import YEAR
from fta_cli.output.parts.standing import rounded_as_bound, sign, standing
from fta_cli.output.report import sections
from fta_cli.output.text import hours, number, percent
from fta_cli.output.view import Block, Text
from fta_cli.output.views.check import check_blocks
from fta_cli.output.views.sequences import SequencesView

MAX_END_CARDS = 4


def cards(report: EventTreeReport) -> Iterator[sections.Card]:
    result = report.pictures.result
    if result is None or result.total is None:
        yield "Frequency", "not known", "see the notes under the drawings", ""
    else:

        def per_year(frequency: float | None) -> str:
            return f"{sign(result)}{number(rounded_as_bound(result, (frequency or 0) * YEAR))}/y"

        if 0 < len(result.ends) <= MAX_END_CARDS:
            for end, frequency in result.ends.items():
                yield end, per_year(frequency), f"end state; {standing(result)}", ""
        else:
            yield "All sequences", per_year(result.total), standing(result), ""
        if len(result.ends) <= 1 and result.total:
            first = result.sequences[0]
            share = percent((first.frequency or 0) / result.total)
            remark = f"{first.tree}.{first.name}, of {counted(len(result.sequences), 'sequence')}"
            yield "Leading sequence", share if result.exact else f"≈ {share}", remark, ""
    if report.model.checks and not report.checks:
        yield "Checks", "not run", "see the warnings", "warn"
    else:
        yield sections.checks_card(report.checks)


def verdict(report: EventTreeReport) -> Iterator[Block]:
    model = report.model
    if report.end_state:
        yield from sections.verdict(report.end_state)
        return
    if report.checks:
        yield Text("Checks", "heading")
        yield from check_blocks(model, report.checks)
    if model.top:
        left_out = f"The fault tree, cut sets and importance of {model.top} are left out"
        yield Text(f"{left_out}; `--top {model.top}` asks for them.", "cut")
    else:
        yield Text("For cut sets and importance, choose an end state with `--top`.", "note")


def ranking(pictures: Pictures, limit: int) -> Iterator[Block]:
    result = pictures.result
    if result is None:
        yield Text("There is no ranking and no total, as not every event tree has numbers.", "cut")
        return
    yield from (Text(caveat, "cut") for caveat in SequencesView(result).caveats())
    if limit < len(result.sequences):
        count = counted(len(result.sequences), "sequence")
        cut = f"This list is cut: it has the first {limit:,} of {count}."
        yield Text(f"{cut} The totals count every one.", "cut")
    view = SequencesView(result, limit)
    yield view.sequence_table()
    yield Text("Totals", "heading")
    yield from view.totals()


def assumptions(pictures: Pictures) -> Iterator[str]:
    yield "A sequence is its initiator with the successes and failures along its path."
    yield "Totals count only the sequences that the model lists."
    result = pictures.result
    if result and result.exact:
        yield "Sequences are solved exactly, with their successes and the events that they share."
    if result and result.time is not None and result.time < float("inf"):
        yield f"The frequency of a sequence is its mean over {hours(result.time)}."
