"""Models and results written as CSV and as workbooks."""

import csv
import io
import json
import zipfile

import openpyxl
import pytest

import fta_cli
from fta_cli.formats.write import write_model, write_workbook
from tests.support import AWKWARD, NAMES, SAMPLES, Truth, close, model_of, random_tree

targets = pytest.mark.parametrize("target", ["csv", "xlsx"])
TREES = [p for p in sorted(SAMPLES.glob("*.yaml")) if "event_trees:" not in p.read_text("utf-8")]
TANK = SAMPLES / "pressure-tank.yaml"


def through(model, target):
    content, warnings = write_workbook(model) if target == "xlsx" else write_model(model, target)
    return fta_cli.loads(content, file=f"t.{target}"), " ".join(
        warning.message for warning in warnings
    )


def document(model):
    """All that a table can hold."""
    model = model.as_written()
    gates = {name: gate._replace(inline=False) for name, gate in model.gates.items()}
    return json.loads(write_model(model._replace(gates=gates, diagram=None, checks=()), "json")[0])


@targets
@pytest.mark.parametrize("sample", TREES, ids=lambda path: path.stem)
def test_samples_read_back_the_same(sample, target):
    model = fta_cli.load(sample)
    back, lost = through(model, target)
    assert document(back) == document(model)
    assert ("checks" in lost, "diagram" in lost) == (bool(model.checks), bool(model.diagram))
    assert {w.code for w in back.warnings} <= {w.code for w in model.warnings}


@targets
@pytest.mark.parametrize("seed", range(15))
def test_random_trees_keep_their_value(seed, target):
    spec = random_tree(seed)
    back, _ = through(model_of(spec), target)
    assert fta_cli.quantify(back).unavailability == close(Truth.of(spec).chance())


@targets
def test_awkward_names_labels_and_numbers(target):
    names = ["007", "1e-3", "0.5", "Total", "name", "type", "AND", "FIT", "Leak per year", "a, b", "'q", "-x", "/y", "_x005F_", "true", "Unit", "{z}", "#1", *NAMES[:5]]  # fmt: skip
    events = {name: {"probability": 0.1 + 0.2, "label": "50% pump, per year"} for name in names}
    events |= {
        "r": {"rate": 1.125, "mttr": 8.125, "label": "in FIT\ntop: x", "x-source": "per year"},
        "w": {"weibull": {"scale": 1e4, "shape": "s"}, "kind": "undeveloped", "enabler": True},
        "n": {"probability": "0.99999999999999999999", "description": "=A1"},
        "id": {"probability": "p"},
        "h": {"house": False},
        "no data per year": None,
    }
    parameters = {"s": {"uniform": {"min": 1, "max": 2}}, "p": "s / 10"}
    spec = {"name": "Rates per year", "mission_time": "inf", "parameters": parameters}
    model = model_of({**spec, "gates": {"Gate": {"xor": list(events)}}, "events": events})
    back, lost = through(model, target)
    assert (document(back), lost) == (document(model), "")


@targets
def test_what_a_cell_cannot_hold_is_named(target):
    events = {"-": 0.5, "# a": {"probability": 0.5, "meta": {"a": 1}, "label": "a\x1bb"}}
    back, lost = through(model_of({"top": {"and": list(events)}, "events": events}), target)
    assert fta_cli.quantify(back).unavailability == 0.25
    assert all(words in lost for words in ("name `-` and `# a`", "notes on `# a`", "control codes"))


@targets
def test_an_event_tree_becomes_gates(fta, tmp_path, target):
    path = tmp_path / f"t.{target}"
    outcome = fta("convert", SAMPLES / "shared-power.yaml", "-o", path)
    assert outcome.code == 0 and "cannot hold the event tree `gas_leak`" in outcome.err
    outcome = fta("quantify", path, "--top", "release", "--set", "leak=1/h", "--format", "json")
    assert outcome.code == 0
    assert json.loads(outcome.out)["value"] == close(1 - 0.99 * 0.995 * 0.98, rel=1e-9)


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


@pytest.mark.parametrize("command", ["convert", "importance", "cutsets"])
def test_text_is_never_a_formula(fta, tmp_path, command):
    for name in "a.xlsx", "a.csv":
        assert fta(command, "-o", tmp_path / name, stdin=json.dumps(AWKWARD)).code == 0
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "a.xlsx").active for cell in row]
    assert any("=1+1" in str(cell.value) for cell in cells)
    assert "f" not in {cell.data_type for cell in cells}
    rows = csv.reader(io.StringIO((tmp_path / "a.csv").read_text(encoding="utf-8-sig")))
    assert not any(cell.startswith(("=", "@")) for row in rows for cell in row)


@pytest.mark.parametrize(
    "command",
    ["cutsets", "pathsets", "quantify", "importance", "truth-table", "structure", "validate", "curve", "uncertainty --samples 20", "check --min-order 1"],
)  # fmt: skip
def test_a_workbook_has_the_rows_of_csv_with_numbers_as_numbers(fta, tmp_path, command):
    words = [*command.split(), SAMPLES / "cooling-table.csv"]
    assert fta(*words, "-o", tmp_path / "r.xlsx").code == 0
    expected = list(csv.reader(io.StringIO(fta(*words, "--format", "csv").out)))
    rows = next(iter(sheets(tmp_path / "r.xlsx").values()))
    assert len(rows) == len(expected)
    for row, texts in zip(rows[1:], expected[1:], strict=True):
        for value, text in zip(row, texts, strict=True):
            if text[:1].isdigit() and " " not in text:
                assert value == float(text)
            else:
                assert str("" if value is None else value).lower() == text.lower()


def test_caveats_and_warnings_are_in_the_workbook(fta, tmp_path):
    text = "top: {or: [a, b]}\nevents: {a: 0.1, b: 0.2, spare: 0.3}"
    outcome = fta("cutsets", "--limit", 1, "-o", tmp_path / "r.xlsx", stdin=text)
    book = sheets(tmp_path / "r.xlsx")
    assert list(book) == ["Result (see Notes)", "Notes"]
    notes = dict(book["Notes"])
    assert notes["note"] in outcome.err and "`spare`" in notes["warning"]


def test_the_same_bytes_on_every_run(fta, tmp_path):
    for name in "a.xlsx", "b.xlsx":
        fta("cutsets", TANK, "-o", tmp_path / name)
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        assert {part.date_time[0] for part in archive.infolist()} == {1980}


def test_refusals_leave_no_file(fta, tmp_path, monkeypatch):
    monkeypatch.setattr("fta_cli.formats.workbook.write.MAX_ROWS", 3)
    target = tmp_path / "out" / "r.xlsx"
    target.parent.mkdir()
    outcome = fta("cutsets", TANK, "-o", target)
    assert outcome.code == 3 and "Excel's limit" in outcome.err
    assert "no table" in fta("show", TANK, "-o", target).err
    assert list(target.parent.iterdir()) == []


def test_the_sample_table_is_an_example(fta):
    assert "cooling-table" in fta("example", "--list").out
    assert fta("validate", "--strict", stdin=fta("example", "cooling-table").out).code == 0
