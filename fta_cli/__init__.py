"""Exact fault tree analysis. The names in `__all__` are the public API; docs/api.md has them."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from fta_cli.api import (
        curve,
        cut_sets,
        importance,
        path_sets,
        quantify,
        sequences,
        sweep,
        uncertainty,
    )
    from fta_cli.formats.load import load, loads
    from fta_cli.model.diagnostics import FtaError, LimitError, ModelError, UsageError
    from fta_cli.model.tree import Model

# Each is imported on first use, since start-up is most of a small tree's time.
_HOMES = {
    "FtaError": "model.diagnostics",
    "LimitError": "model.diagnostics",
    "Model": "model.tree",
    "ModelError": "model.diagnostics",
    "UsageError": "model.diagnostics",
    "cut_sets": "api",
    "curve": "api",
    "importance": "api",
    "uncertainty": "api",
    "load": "formats.load",
    "loads": "formats.load",
    "path_sets": "api",
    "quantify": "api",
    "sequences": "api",
    "sweep": "api",
}
__all__ = [
    "FtaError",
    "LimitError",
    "Model",
    "ModelError",
    "UsageError",
    "curve",
    "cut_sets",
    "importance",
    "load",
    "loads",
    "path_sets",
    "quantify",
    "sequences",
    "sweep",
    "uncertainty",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'fta_cli' has no attribute {name!r}")
        return getattr(import_module(f"fta_cli.{_HOMES[name]}"), name)
