"""The spread of the unavailability."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fta_cli.engine.numerics.quadrature import Array
from fta_cli.engine.uncertainty import Uncertainty
from fta_cli.model.tree import Model
from fta_cli.output.parts.chart import COLUMNS, chart
from fta_cli.output.parts.standing import marked_rows, not_exact
from fta_cli.output.text import at_time, named, number, probability
from fta_cli.output.view import Block, Facts, Text, View

_KEYS = ("top", "time", "samples", "seed", "point", "mean", "sd", "standard_error", "clipped")


def histogram(values: Array, bins: int) -> tuple[Array, Array, bool] | None:
    """Counts, edges, and whether the scale is logarithmic; None if there is no spread."""
    low, high = values.min(), values.max()
    if high - low <= 1e-9 * high:
        return None
    logarithmic = bool(low > 0 and high > 10 * low and values.mean() > 1.05 * np.median(values))
    edges = (np.geomspace if logarithmic else np.linspace)(low, high, bins + 1)
    return np.histogram(values, edges)[0].astype(float), edges, logarithmic


class UncertaintyView(View):
    def __init__(self, model: Model, result: Uncertainty) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings

    def facts(self) -> Facts:
        result = self.result
        error = number(result.standard_error, 2)
        names = ("5th percentile", "Median", "95th percentile")
        return Facts(
            [
                ("Point value", f"{probability(result.point)}, with each distribution at its mean"),
                (
                    "Mean",
                    f"{number(result.mean, 4)} ± {error} (standard error)",
                ),
                ("Standard deviation", number(result.sd, 4)),
                *zip(names, [number(value, 4) for value in result.quantiles.values()], strict=True),
                ("Estimated from", f"{result.samples:,} samples, seed {result.seed}"),
                *[("Result", text) for text in not_exact(result)],
            ]
        )

    def blocks(self) -> Iterator[Block]:
        model = self.model
        yield Text(f"Uncertainty of Q_s for {named(model, model.top)}{at_time(model)}", "title")
        yield self.facts()
        if bins := histogram(self.result.values, COLUMNS):
            counts, edges, logarithmic = bins
            yield Text(
                "Samples by Q_s" + (", on a logarithmic scale" if logarithmic else ""), "heading"
            )
            yield from chart(
                counts.tolist(), f"{counts.max():,.0f}", number(edges[0], 3), number(edges[-1], 3)
            )

    def data(self) -> dict[str, Any]:
        return {key: getattr(self.result, key) for key in (*_KEYS, "quantiles", "exact", "bound")}

    def rows(self) -> Iterator[Sequence[Any]]:
        result = self.result
        header = (*_KEYS, *[f"quantile_{level}" for level in result.quantiles])
        row = (*[getattr(result, key) for key in _KEYS], *result.quantiles.values())
        return marked_rows(result, [header, row])

    def lines(self) -> Iterator[str]:
        yield repr(self.result.mean)

    def caveats(self) -> Sequence[str]:
        error = number(self.result.standard_error, 2)
        return [
            f"The mean is estimated from {self.result.samples:,} samples; standard error {error}.",
            *not_exact(self.result),
        ]
