"""The layout that docs/code.md describes: which way imports point, and where a command lives."""

import ast
import re

import pytest

from fta_cli.cli.main import COMMANDS, file_of
from tests.support import ROOT

PACKAGE = ROOT / "fta_cli"
LAYERS = ["model", "formats", "kernel", "engine", "output", "cli"]
ANALYSES = {f"engine.{path.stem}" for path in (PACKAGE / "engine").glob("[a-z]*.py")}
ANALYSES -= {"engine.solved_model", "engine.truncated_model"}
ABOVE_THE_DIAGRAM = {*ANALYSES, "engine.solved_model", "engine.sets", "engine.textbook"}
FORBIDDEN = {
    **{layer: set(LAYERS[i + 1 :]) for i, layer in enumerate(LAYERS[:-1])},
    "engine.bdd": {*ABOVE_THE_DIAGRAM, "engine.measures", "engine.numerics"},
    "engine.numerics": {*ABOVE_THE_DIAGRAM, "engine.measures"},
    "engine.messages": ABOVE_THE_DIAGRAM,
    "engine.measures": {*ANALYSES, "engine.textbook"},
    "engine.sets": ANALYSES,
    "engine.solved_model": ANALYSES,
    # These two are hand methods as well as analyses.
    "engine.textbook": ANALYSES - {"engine.gate_by_gate", "engine.truth_table"},
    "output.renderers": {
        "engine",
        "output.parts",
        "output.views",
        "output.drawing",
        "output.report",
    },
    "output.parts": {"output.views", "output.drawing", "output.report"},
    "output.views": {"output.drawing", "output.report"},
    "output.drawing": {"output.views", "output.report"},
}
# Commands that analyse nothing, or whose result is a file and so has no view.
WITHOUT_ENGINE = {"example", "schema", "completion", "validate", "draw"}
WITHOUT_VIEW = {"example", "schema", "completion", "draw", "convert", "report"}


def imports_of(path):
    """Each dotted name that a file imports, even inside a function, less `fta_cli.`."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        else:
            continue
        yield from (name.removeprefix("fta_cli.") for name in names if name.startswith("fta_cli."))


@pytest.mark.parametrize("part", FORBIDDEN)
def test_imports_point_one_way(part):
    place = PACKAGE.joinpath(*part.split("."))
    files = list(place.rglob("*.py")) or [place.with_suffix(".py")]
    banned = tuple(f"{other}." for other in FORBIDDEN[part])
    wrong = [
        (path.name, name)
        for path in files
        for name in imports_of(path)
        if f"{name}.".startswith(banned)
    ]
    assert wrong == []


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_one_name_in_every_layer(command):
    name = f"{file_of(command)}.py"
    assert (PACKAGE / "cli/commands" / name).exists()
    assert (PACKAGE / "engine" / name).exists() == (command not in WITHOUT_ENGINE)
    assert (PACKAGE / "output/views" / name).exists() == (command not in WITHOUT_VIEW)


@pytest.mark.parametrize("folder", ["cli/commands", "output/views"])
def test_every_file_belongs_to_a_command(folder):
    names = {path.stem for path in (PACKAGE / folder).glob("[a-z]*.py")}
    assert names - set(map(file_of, COMMANDS)) == set()


@pytest.mark.parametrize("page", ["code.md", "engine.md"])
def test_the_paths_in_the_docs_exist(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    paths = re.findall(rf"`((?:{'|'.join(LAYERS)}|tests)/[a-z_/.]*)`", text)
    assert paths
    assert [p for p in paths if not (PACKAGE / p).exists() and not (ROOT / p).exists()] == []
