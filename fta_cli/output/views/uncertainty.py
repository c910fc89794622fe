"""The spread of the unavailability."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fta_cli.engine.measures.measure import INSTANT
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.engine.uncertainty import Uncertainty
from fta_cli.model.tree import Model
from fta_cli.output.parts.chart import COLUMNS, chart
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.standing import marked_rows, not_exact
from fta_cli.output.text import named, number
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
    bounds_subject = "the point value"

    def __init__(self, model: Model, result: Uncertainty) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings
        self.wording = Wording(model, result.measure)

    def facts(self) -> Facts:
        result, amount = self.result, self.wording.amount
        error = amount(result.standard_error, 2)
        names = ("5th percentile", "Median", "95th percentile")
        return Facts(
            [
                ("Point value", f"{amount(result.point)}, with each distribution at its mean"),
                (
                    "Mean",
                    f"{amount(result.mean, 4)} ± {error} (standard error)",
                ),
                ("Standard deviation", amount(result.sd, 4)),
                *zip(names, [amount(value, 4) for value in result.quantiles.values()], strict=True),
                ("Estimated from", f"{result.samples:,} samples, seed {result.seed}"),
                *[("Result", text) for text in not_exact(result, subject=self.wording.symbol)],
            ]
        )

    def blocks(self) -> Iterator[Block]:
        model, wording = self.model, self.wording
        yield Text(
            f"Uncertainty of {wording.symbol} for {named(model, model.top)}{wording.when}", "title"
        )
        yield self.facts()
        if bins := histogram(self.result.values, COLUMNS):
            counts, edges, logarithmic = bins
            yield Text(
                f"Samples by {wording.symbol}"
                + (", on a logarithmic scale" if logarithmic else ""),
                "heading",
            )
            yield from chart(
                counts.tolist(),
                f"{counts.max():,.0f}",
                wording.amount(edges[0], 3),
                wording.amount(edges[-1], 3),
            )

    def data(self) -> dict[str, Any]:
        return {
            key: getattr(self.result, key)
            for key in (*_KEYS, "quantiles", "measure", "exact", "bound")
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        result = self.result
        header = (*_KEYS, *[f"quantile_{level}" for level in result.quantiles])
        row = (*[getattr(result, key) for key in _KEYS], *result.quantiles.values())
        if result.measure != INSTANT:
            header, row = (*header, "measure"), (*row, result.measure)
        return marked_rows(result, [header, row])

    def lines(self) -> Iterator[str]:
        yield repr(self.result.mean)

    def caveats(self) -> Sequence[str]:
        error = number(self.result.standard_error, 2)
        return [
            f"The mean is estimated from {self.result.samples:,} samples; standard error {error}.",
            *not_exact(self.result, subject=self.wording.symbol),
        ]
