"""Plots, by matplotlib."""

from __future__ import annotations

import io
import logging
import math
import textwrap
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN
from fta_cli.engine.measures.sil import HIGH_DEMAND, LOW_DEMAND
from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.tree import Model
from fta_cli.model.units import YEAR
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.standing import Result, not_exact
from fta_cli.output.text import (
    hours,
    named,
    number,
    one_line,
    visible,
    what_if,
)
from fta_cli.output.views.importance import TITLES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fta_cli.engine.curve import Curve
    from fta_cli.engine.importance import Importance
    from fta_cli.engine.sweep import Sweep
    from fta_cli.engine.uncertainty import Uncertainty

BARS = 20
BLUE, RED, GREY = "#1f5fa8", "#c0261b", "#44505f"
_BANDS = {1: "#fde9dc", 2: "#fdf5d3", 3: "#e9f4d9", 4: "#d8eee2"}
_SETTINGS: Any = {
    "text.parse_math": False,  # a `$` in a name is a dollar
    "font.size": 10,
    "font.sans-serif": ["DejaVu Sans"],
    "svg.fonttype": "none",
    "svg.hashsalt": "fta",
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_UNDATED: Any = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def rendered(draw: Callable[[Axes], None], form: str) -> tuple[bytes, list[Diagnostic]]:
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from matplotlib import style
    from matplotlib.figure import Figure

    out = io.BytesIO()
    with style.context(["default", _SETTINGS]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = Figure(figsize=(7.5, 4.2), dpi=150, layout="constrained")
        draw(figure.add_subplot())
        figure.savefig(out, format=form, metadata=_UNDATED.get(form))
    lacking = form != "svg" and any("Glyph" in str(problem.message) for problem in caught)
    note = warning("glyphs", "the plot's font lacks some letters of a name", "an SVG plot has them")
    return out.getvalue(), [note] if lacking else []


def _fitted(text: str, columns: int, lines: int) -> str:
    wrapped = textwrap.wrap(visible(one_line(text)), columns)
    return "\n".join(wrapped[:lines]) + ("…" if len(wrapped) > lines else "")


def _tick(model: Model, name: str) -> str:
    """A bar's label. The event's name comes first, since it tells two bars apart."""
    if len(name) <= 36:
        return _fitted(named(model, name), 36, 2)
    return _fitted(name if len(name) <= 200 else f"{name[:100]}…{name[-100:]}", 36, 8)


def _title(axes: Axes, model: Model, what: str, when: str, result: Result, note: str = "") -> None:
    notes = [note, *[textwrap.fill(text, 80) for text in not_exact(result, subject="the result")]]
    notes.append(_fitted(what_if(model.settings), 72, 3))
    title = _fitted(f"{what} {named(model, model.top)}", 64, 2) + when.replace(" h", "\xa0h")
    axes.figure.suptitle("\n".join(filter(None, (textwrap.fill(title, 72), *notes))), fontsize=11)


def _plain_numbers(axis: Any, minor: bool = False) -> None:
    from matplotlib.ticker import FuncFormatter

    axis.set_major_formatter(FuncFormatter(lambda value, _: number(value, 12)))
    axis.set_minor_formatter(
        FuncFormatter(lambda v, _: number(v) if minor and f"{v:e}"[0] in "25" else "")
    )


def _bands(axes: Axes, limits: Sequence[float], low: float, high: float) -> None:
    for level, colour in _BANDS.items():
        bottom, top = max(low, limits[level]) if level < 4 else low, min(high, limits[level - 1])
        if bottom < top * 0.99:
            axes.axhspan(bottom, top, facecolor=colour, edgecolor="#9aa5b1", linewidth=0.6)
            place = axes.get_yaxis_transform()
            axes.text(1.01, math.sqrt(bottom * top), f"SIL {level}", transform=place, va="center")


def plot_curve(axes: Axes, model: Model, curve: Curve) -> None:
    if curve.frequency_trace is not None:
        _plot_frequency(axes, model, curve)
        return
    times, values = curve.trace
    _title(axes, model, "Unavailability of", f" over {hours(times[-1])}", curve)
    axes.set(xlim=(0, times[-1]), xlabel="Time (h)", ylabel="Unavailability Q_s(t) (probability)")
    if curve.mean is not None and curve.mean > 1e-290:
        low = 10.0 ** (math.floor(math.log10(curve.mean)) - 1)
        high = min(1.2, 10.0 ** math.ceil(math.log10(curve.max * 1.5)))
        axes.set(yscale="log", ylim=(low, high))
        values = values.clip(low / 10)  # 0 has no place on this scale
        if "low" in curve.modes:
            _bands(axes, LOW_DEMAND, low, high)
    _plain_numbers(axes.yaxis)
    axes.xaxis.set_major_formatter(lambda value, _: hours(value).removesuffix(" h"))
    axes.plot(times, values, color=BLUE, label=f"Q_s(t), at most {number(curve.max, 4)}")
    if curve.mean is not None:
        label = f"Mean (PFDavg) {number(curve.mean, 4)}"
        axes.axhline(curve.mean, color=RED, linestyle="--", label=label)
    elif curve.mttf is not None:
        axes.axvline(curve.mttf, color=RED, linestyle="--", label=f"MTTF {number(curve.mttf, 4)} h")
    axes.figure.legend(loc="outside lower center", ncols=2, frameon=False)


def _plot_frequency(axes: Axes, model: Model, curve: Curve) -> None:
    """For a top event that takes an initiator, and so has no unavailability to show."""
    assert curve.frequency_trace is not None
    times, mean = curve.trace[0], (curve.mean_frequency or 0) * YEAR
    _title(axes, model, "Frequency of", f" over {hours(times[-1])}", curve)
    axes.set(xlim=(0, times[-1]), xlabel="Time (h)", ylabel="Frequency (per year)")
    axes.plot(times, curve.frequency_trace * YEAR, color=BLUE, label="Frequency")
    axes.axhline(mean, color=RED, linestyle="--", label=f"Mean {number(mean, 4)}/y")
    axes.set_ylim(bottom=0)
    _plain_numbers(axes.yaxis)
    axes.xaxis.set_major_formatter(lambda value, _: hours(value).removesuffix(" h"))
    axes.figure.legend(loc="outside lower center", ncols=2, frameon=False)


def plot_sweep(axes: Axes, model: Model, result: Sweep) -> None:
    """Against the first name that is varied, with a line for each combination of the others."""
    from fta_cli.engine.sweep import is_wide

    wording, (name, *others) = Wording(model, result.measure), result.rows[0].set
    _title(axes, model, f"{wording.symbol} of", wording.when, result)
    lines: dict[str, list[tuple[float, float]]] = {}
    for row in result.rows:
        label = _fitted(", ".join(f"{other} = {row.texts[other]}" for other in others), 40, 1)
        lines.setdefault(label, []).append((row.set[name], wording.scaled(row.value)))
    for label, points in lines.items():
        axes.plot(*zip(*sorted(points), strict=True), marker="o", markersize=4, label=label or None)
    xs, ys = zip(*[point for points in lines.values() for point in points], strict=True)
    unit = {"time": " (h)", "rate": " (per hour)"}.get(result.meanings[name], "")
    axes.set(
        xlabel=_fitted(name, 60, 1) + unit,
        ylabel=wording.title + (f" ({wording.unit})" if wording.unit else ""),
    )
    axes.set_xscale("log" if is_wide(min(xs), max(xs)) else "linear")
    if result.limit is not None:
        limit = wording.scaled(result.limit)
        axes.axhline(limit, color=RED, linestyle="--", label=f"Limit {number(limit, 4)}")
        ys = (*ys, limit)
    if min(ys) > 0 and (result.rows[0].sil is not None or is_wide(min(ys), max(ys))):
        low, high = (
            10.0 ** math.floor(math.log10(min(ys) / 1.1)),
            10.0 ** math.ceil(math.log10(max(ys) * 1.1)),
        )
        axes.set(yscale="log", ylim=(low, high))
        if result.rows[0].sil is not None:
            _bands(axes, LOW_DEMAND if result.measure == MEAN else HIGH_DEMAND, low, high)
    _plain_numbers(axes.xaxis)
    _plain_numbers(axes.yaxis, minor=axes.get_yscale() == "log" and max(ys) < 100 * min(ys))
    if others or result.limit is not None:
        axes.figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)


def plot_importance(
    axes: Axes, model: Model, result: Importance, sort: str, limit: int | None
) -> None:
    measure = "fussell_vesely" if sort == "name" else sort
    rows = result.events[: BARS if limit is None else min(limit, 3 * BARS)]
    wording = Wording(model, result.measure)
    cut = f"Only the first {len(rows)} of {len(result.events):,} events are shown."
    _title(
        axes,
        model,
        f"Importance to the {wording.symbol} of" if result.measure != INSTANT else "Importance to",
        wording.when,
        result,
        cut if len(rows) < len(result.events) else "",
    )
    values = [getattr(row, measure) for row in rows]
    longest = max((value for value in values if value and math.isfinite(value)), default=1)
    lengths = [abs(longest) * 1.1 if value == math.inf else value or 0 for value in values]
    bars = axes.barh(range(len(rows)), lengths, color=BLUE, height=0.65)
    marks = []
    for bar, row, value in zip(bars, rows, values, strict=True):
        if value == math.inf:
            bar.set(facecolor="white", edgecolor=BLUE, hatch="//")
        bounded = measure == "fussell_vesely" and not row.fussell_vesely_exact
        sign = "≤ " if bounded else ""
        marks.append("undefined" if value is None else sign + number(value, 3))
    axes.bar_label(bars, marks, padding=3, fontsize=9)
    names = [_tick(model, row.name) for row in rows]
    axes.set_yticks(range(len(rows)), names, fontsize=9)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.margins(x=0.18)
    axes.locator_params(axis="x", nbins=5)
    _plain_numbers(axes.xaxis)
    title = TITLES.get(measure, measure).removeprefix("the ")
    unit = "per hour" if (measure, result.measure) == ("birnbaum", FREQUENCY) else "no unit"
    axes.set_xlabel(f"{title[0].upper()}{title[1:]} ({unit})")
    pitch = 0.23 + 0.14 * max((name.count("\n") for name in names), default=0)
    axes.figure.set_figheight(1.6 + pitch * max(4, len(rows)))  # type: ignore[union-attr]


def plot_uncertainty(axes: Axes, model: Model, result: Uncertainty) -> None:
    from fta_cli.output.views.uncertainty import histogram

    note = f"Estimated from {result.samples:,} samples, seed {result.seed}."
    wording = Wording(model, result.measure)
    _title(axes, model, "Uncertainty of", wording.when, result, note)
    title = "Unavailability Q_s" if result.measure == INSTANT else wording.title
    axes.set(xlabel=f"{title} ({wording.unit or 'probability'})", ylabel="Samples (count)")
    scale = wording.scaled(1.0)
    quantiles = {level: value * scale for level, value in result.quantiles.items()}
    result = result._replace(
        values=result.values * scale, mean=result.mean * scale, quantiles=quantiles
    )
    bins = histogram(result.values, 50)
    if bins:
        counts, edges, logarithmic = bins
        axes.stairs(counts, edges, fill=True, color="#a9c7ea")
        axes.set_xscale("log" if logarithmic else "linear")
        _plain_numbers(axes.xaxis, minor=logarithmic and bool(edges[-1] < 300 * edges[0]))
    else:
        axes.text(0.25, 0.5, "No spread", transform=axes.transAxes, ha="center")
        axes.set(yticks=[], xlim=(0, min(1.05, 2 * result.mean) or 1))
    if not (bins and bins[2]):
        axes.locator_params(axis="x", nbins=5)
        _plain_numbers(axes.xaxis)
    axes.axvline(result.mean, color=RED, label=f"Mean {number(result.mean, 3)}")
    for name, line, value in zip(
        ("5%", "Median", "95%"), (":", "--", ":"), result.quantiles.values(), strict=True
    ):
        axes.axvline(value, color=GREY, linestyle=line, label=f"{name} {number(value, 3)}")
    axes.figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
