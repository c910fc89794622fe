"""What a method of quantification returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fta_cli.engine.messages.caveats import Standing
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.tree import NOTHING


class Estimate(NamedTuple):
    unavailability: float
    availability: float
    standing: Standing
    steps: Mapping[str, Any] = NOTHING
    notes: Sequence[Diagnostic] = ()
    gates: Mapping[str, float] = NOTHING  # where the method finds them on its way
