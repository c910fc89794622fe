"""The kernel in plain Python. Each file mirrors its namesake in ../core, which has the reasons."""

from fta_cli.kernel.twin.builder import Builder as builder
from fta_cli.kernel.twin.builder import advance
from fta_cli.kernel.twin.diagram import Diagram as diagram
from fta_cli.kernel.twin.families import Families as families
from fta_cli.kernel.twin.modules import find_modules, isolate
from fta_cli.kernel.twin.simplify import simplify
from fta_cli.kernel.twin.simulation import simulate
from fta_cli.kernel.twin.solve import solve_modules
from fta_cli.kernel.twin.variable_orders import (
    balanced,
    closed_up,
    largest_first,
    most_familiar_first,
)

__all__ = [
    "advance",
    "balanced",
    "builder",
    "closed_up",
    "diagram",
    "families",
    "find_modules",
    "isolate",
    "largest_first",
    "most_familiar_first",
    "simplify",
    "simulate",
    "solve_modules",
]
