"""Files with many trees, and data tables of which one tree needs a few rows."""

import pytest

import fta_cli
from fta_cli.formats.merge import read_files
from fta_cli.model.validate import validate


def plant(trees=30):
    """Tree i has i + 1 events, and lists the first of them twice."""
    rows = [
        f"  T{i}: {{label: Tree {i}, or: [e{i}_0, {', '.join(f'e{i}_{j}' for j in range(i + 1))}]}}"
        for i in range(trees)
    ]
    return "gates:\n" + "\n".join(rows) + "\n"


def draft_of(text):
    return read_files(text, "plant.yaml", (), lambda file: None)


def with_table(tmp_path, rows, spare=30, logic="gates: {T: {or: [pump_a, b]}}", **options):
    table = tmp_path / "data.csv"
    spares = [f"spare{i},0.5," for i in range(spare)]
    table.write_text("\n".join(["name,probability,rate", *rows, *spares]) + "\n")
    return fta_cli.loads(logic, merge=table, **options)


def test_likely_tops_come_offered_first_and_then_by_size():
    draft = draft_of(plant())
    draft.offered_tops = ["T2", "T5", "absent"]
    with pytest.raises(fta_cli.ModelError) as caught:
        validate(draft)
    [problem] = caught.value.diagnostics
    head, *lines = problem.message.splitlines()
    assert problem.code == "several-tops"
    assert "30 gates" in head and "likeliest 20" in head and "fta validate" in head
    order = [5, 2, *range(29, 11, -1)]
    assert [line.split() for line in lines] == [[f"T{i}", "Tree", str(i)] for i in order]


def test_validate_lists_every_top(fta, tmp_path):
    path = tmp_path / "plant.yaml"
    path.write_text(plant())
    out = fta("validate", path).out
    assert all(f"Tree {i}" in out for i in range(30))


def test_warnings_outside_the_top_become_one():
    own, summary = sorted(fta_cli.loads(plant(), top="T3").warnings, key=lambda w: w.code)[::-1]
    assert (own.code, summary.code) == ("repeated-input", "outside-top")
    assert "`T3`" in own.message and summary.message.startswith("29 warnings")
    assert len(fta_cli.loads(plant(), top="T3", whole=True).warnings) == 30
    assert [w.code for w in fta_cli.loads(plant(4), top="T3").warnings] == ["repeated-input"] * 4


def test_a_misspelt_row_is_still_named(tmp_path):
    logic = "gates: {T: {or: [pump_a, b]}}\nevents: [pump_a, b]"
    model = with_table(tmp_path, ["pmup_a,0.1,", "b,0.2,"], logic=logic)
    [row] = [w for w in model.warnings if w.code == "unused-event"]
    assert "`pmup_a`" in row.message and "`pump_a`" in row.advice
    assert len(model.warnings) == 2


@pytest.mark.parametrize("bad", ["x,1.5,", "x,0.1,1e-3", "x,oops,", "x,,-1", "spare0,0.1,"])
@pytest.mark.parametrize(("spare", "code"), [(1, "unused-row"), (30, "outside-top")])
def test_a_mistake_in_an_unused_row_does_not_stop_the_run(tmp_path, bad, spare, code):
    rows = ["pump_a,0.1,", "b,0.2,", bad]
    model = with_table(tmp_path, rows, spare)
    assert fta_cli.quantify(model).value == pytest.approx(1 - 0.9 * 0.8)
    assert code in [w.code for w in model.warnings]
    assert model.events[bad.split(",")[0]].law is None
    with pytest.raises(fta_cli.ModelError):
        with_table(tmp_path, rows, spare, whole=True)


@pytest.mark.parametrize("rows", [["pump_a,1.5,"], ["pump_a,0.1,", "pump_a,0.3,"]])
def test_a_mistake_in_a_needed_row_stops_it(tmp_path, rows):
    with pytest.raises(fta_cli.ModelError):
        with_table(tmp_path, [*rows, "b,0.2,", "x,7,"])


def test_an_excused_row_does_not_hide_a_mistake_in_a_group(tmp_path):
    logic = "gates: {T: {and: [a, b]}}\ncommon_cause: {g: {members: [a, b], beta: 0.1}}"
    with pytest.raises(fta_cli.ModelError, match="differ"):
        with_table(tmp_path, ["a,0.1,", "b,0.2,", "x,7,"], logic=logic)


def test_event_notes_name_only_events_under_the_top():
    draft = draft_of("gates: {T: {or: [a, b]}, U: {or: [c]}}")
    draft.event_notes = [(name, "law", "taken as calculated") for name in "abca"]
    [note] = validate(draft, "T").warnings
    assert (note.code, note.message) == ("law", "taken as calculated: `a` and `b`")
