"""SAPHIRE's flat files."""

import itertools
import json
import math
from pathlib import Path

import pytest

from fta_cli import LimitError, ModelError, load, quantify
from fta_cli.formats.merge import read_files
from tests.formats.mutations import survives_mutations
from tests.support import close

FTL = """\
DEMO, COOLING =
COOLING  OR  PUMPS POWER
* two trains
PUMPS    AND P1
CONT     P2 /BYPASS
POWER    TRAN
^EOS
DEMO, POWER =
POWER    2/3 D1 D2 D3
^EOS
"""
HEADER = """\
*Saphire 8.2.9
DEMO     =
* Name ,FdT,UdC,UdT, UdValue, Prob, Lambda, Tau, Mission, Init,PF, UdValue2, Calc. Prob, Freq, \
Analysis Type, Phase Type, Project
"""


def row(name, law, prob=1, rate=0, tau=0, mission=0, calculated="", ud=",,0", analysis="RANDOM"):
    numbers = f"{prob}, {rate}, {tau}, {mission}"
    return f"{name} , {law},{ud}, {numbers}, , , 0, {calculated}, Y, {analysis}, CD, DEMO\n"


BEI = HEADER + "".join(
    [
        row("P1", 3, rate="1.000E-003", mission=24, calculated="2.371E-002"),
        row("P2", "C", calculated=0.5),
        row("BYPASS", "F"),
        *(row(name, 1, 0.1) for name in ("D1", "D2", "D3")),
        *(row(name, 1) for name in ("POWER", "COOLING")),
    ]
)
BED = "DEMO =\n* Name, Descriptions, Project\nP1, Pump 1, north, DEMO\nPOWER, Its event, DEMO\n"
GTD = 'DEMO=\n* Name, Description, Project\nPOWER, "No power, ""A"" bus", ,DEMO\nGONE, x, ,DEMO\n'
FILES = {"a.FTL": FTL, "a.BEI": BEI, "a.BED": BED, "a.GTD": GTD}
COOLING = 1 - (1 - 0.5 * -math.expm1(-0.024)) * (1 - 0.028)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def model(logic=FTL, data=BEI, top=None):
    Path("a.FTL").write_text(logic)
    Path("a.BEI").write_text(data)
    return load("a.FTL", merge=["a.BEI"], top=top)


def notes(data):
    return {note[:2] for note in read_files(data, "a.BEI", (), lambda file: None).event_notes}


def test_the_files_may_come_in_any_order():
    for first, *others in itertools.permutations(FILES):
        found = load(first, merge=others)
        assert quantify(found).unavailability == close(COOLING)
        assert set(found.events) == {"P1", "P2", "BYPASS", "D1", "D2", "D3"}
        assert found.events["P1"].label == "Pump 1, north"
        assert found.gates["POWER"].label == 'No power, "A" bus'


def test_logic_needs_no_data():
    found = load("a.FTL", merge=["a.BED"])
    assert (found.events["P1"].label, found.events["P1"].law) == ("Pump 1, north", None)
    assert read_files(FTL, "x", (), lambda file: None).offered_tops == ["COOLING", "POWER"]


def test_a_list_of_files_with_windows_paths():
    Path("demo_subs").mkdir()
    for name in FILES:
        Path(name).rename(f"demo_subs/{name.lower()}")
    paths = ["DEMO_Subs\\a.FTL", "C:\\Users\\x\\DEMO_Subs\\a.BEI", ".\\DEMO_Subs\\a.GTD", "a.FAY"]
    Path("a.MARD").write_text("\r\n".join(paths))
    found = load("a.MARD")
    assert quantify(found).unavailability == close(COOLING)
    assert any("`.FAY` are not read" in warning.message for warning in found.warnings)


def test_a_list_with_a_missing_file_or_too_many():
    Path("a.MARD").write_text("a.FTL\nb.BEI\n")
    with pytest.raises(ModelError, match=r"a\.MARD:2:1: cannot read `b\.BEI`"):
        load("a.MARD")
    Path("a.MARD").write_text("a.FTL\n" * 1001)
    with pytest.raises(LimitError):
        load("a.MARD")


def test_a_missing_tree_never_takes_the_probability_of_its_row():
    with pytest.raises(ModelError, match=r"a\.FTL:2:20: `POWER` is not defined"):
        model(FTL.split("^EOS")[0])


def test_an_input_that_differs_from_a_gate_only_in_case_gets_a_warning():
    found = model(FTL.replace("OR  PUMPS", "OR  Pumps"), top="COOLING")
    assert "name-case" in {warning.code for warning in found.warnings}


def test_a_table_may_have_no_break_spaces():
    found = model(data=BEI.replace(" ", "\N{NO-BREAK SPACE}"))
    assert quantify(found).unavailability == close(COOLING)


def test_trees_may_give_one_name_to_different_gates():
    logic = (
        "D, A =\nA OR G1\nG1 OR G2\nG2 AND D1 D2\n^EOS\nD, B =\nB OR G1\nG1 OR G2\nG2 OR D1 D2\n"
    )
    assert quantify(model(logic, top="A")).unavailability == close(0.01)
    assert quantify(model(logic, top="B")).unavailability == close(0.19)
    with pytest.raises(ModelError, match="more than one tree"):
        model(logic + "^EOS\nD, C =\nC OR G1\n", top="C")


@pytest.mark.parametrize(
    "logic, expected",
    [
        ("D, T =\nT NOR D1 D2\n", 0.81),
        ("D, T =\nT nand D1 D2 <TRUE>\n", 0.99),
        ("D, T =\nG OR D1\nG CONT D2\n", 0.19),
        ("T AND D1 D2\n", 0.01),
        ("D, T =\nT AND D1 D2\nD2 TRAN\n^EOS\nD, D2 =\nD2 OR\n^EOS\n", 0.01),
    ],
)
def test_forms_of_logic(logic, expected):
    assert quantify(model(logic, top="T")).unavailability == close(expected)


def test_a_repairable_event_keeps_its_law():
    found = model("D, T =\nT OR A\n", HEADER + row("A", 5, rate=0.01, tau=10, mission=24))
    assert quantify(found).unavailability == close(0.1 / 1.1 * (1 - math.exp(-0.11 * 24)))


def test_frequencies_and_lognormals_are_kept():
    data = HEADER + row("IE", "N", 2) + row("A", 1, 0.01, ud=",L,3")
    events = model("D, T =\nT AND IE A\n", data).events
    assert (events["IE"].law.op, events["IE"].law.args) == ("frequency", (2 / 8760,))
    assert (events["A"].law.op, events["A"].law.args) == ("lognormal-deviate", (0.01, 3, 0.95))


@pytest.mark.parametrize(
    "rows, code",
    [
        (row("A", 7, calculated=0.1), "calculated-probability"),
        (row("A", 3, rate=0.1, calculated=0.9), "calculated-probability"),
        (row("A", "J"), "no-data"),
        (row("A", "V", 24, calculated=24), "no-data"),
        (row("A", "I", calculated=1), "ignored-event"),
        (row("A", 1, 0.1, calculated=0.2), "stale-probability"),
        (row("A", 1, 0.1, ud="PUMPS,L,3"), "distribution-not-read"),
        (row("A", 1, 0.5, analysis="FIRE") + row("A", 1, 0.1), "analysis-type"),
    ],
)
def test_what_is_not_kept_gets_a_note(rows, code):
    assert notes(HEADER + rows) == {("A", code)}


@pytest.mark.parametrize(
    "logic, data, words",
    [
        (FTL.replace("AND", "TBL"), BEI, "a.FTL:4:10: the gate type `TBL`"),
        (FTL.replace("2/3", "2/4"), BEI, "a.FTL:9:10: `2/4` needs 4 inputs"),
        (FTL, BEI + row("X", 1, 2), "a.BEI:12:1: `X`: `Prob` is above 1"),
        (FTL, BEI + row("X", 1, "0,1"), "a.BEI:12:1: this row has 18 cells"),
        (FTL, BEI + row("D1", 1, 0.2), "a.BEI:12:1: `D1` is defined again"),
        (FTL, "DEMO =\nD1, 1, 0.1\n", "has no header"),
    ],
)
def test_errors_are_located(logic, data, words):
    with pytest.raises(ModelError, match=words):
        model(logic, data)


@pytest.mark.parametrize("name", [*FILES, "a.MARD"])
def test_damaged_files_give_a_model_or_a_message(name):
    texts = {**FILES, "a.MARD": "".join(f".\\{file}\n" for file in FILES)}
    survives_mutations(texts[name], name, [other for other in FILES if other != name])


def test_a_reactor_model_gives_the_exact_values_and_saphires_own(shared, fta):
    folder = shared / "models" / "mhtgr"
    files = [folder / "MHTGR.FTL"]
    for ending in ("BEI", "BED", "GTD"):
        files += ["--with", folder / f"MHTGR.{ending}"]
    for top, expected in json.loads((folder / "expected.json").read_text())["MHTGR.FTL"].items():
        command = ["quantify", *files, "--top", top, "--format", "json"]
        assert fta(*command).data["unavailability"] == close(expected["unavailability"], 1e-3)
        if "saphire_mcub" in expected:
            found = fta(*command, "--method", "mcub").data["unavailability"]
            assert float(f"{found:.4g}") == expected["saphire_mcub"]


@pytest.mark.parametrize(
    ("name", "top", "count"), [("D1", "POWER", 1), ("POWER", "COOLING", 1), ("P1", "POWER", 0)]
)
def test_a_process_flag_under_the_top_is_named(name, top, count):
    lines = BEI.splitlines(keepends=True)
    data = "".join(s.replace(", , , 0", ", , X, 0") if s.startswith(name) else s for s in lines)
    flagged = [w.message for w in model(data=data, top=top).warnings if w.code == "process-flag"]
    assert len(flagged) == count
    assert all("`X`" in message and f"`{name}`" in message for message in flagged)
