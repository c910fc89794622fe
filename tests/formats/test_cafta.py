"""FTREX's input and CAFTA's table of events."""

import json
from pathlib import Path

import pytest

from fta_cli import ModelError, load, loads, quantify
from tests.formats.mutations import survives_mutations
from tests.formats.test_gate_tables import workbook
from tests.support import close

FTP = """\
**CHAR32
TOP + VOTE BOTH
VOTE 2 A B
   C
BOTH * D -OFF
RISK * %LEAK TOP SPARE
ENDTREE
PROCESS TOP
IMPORT
   1.000000E-01 A
   1.000000E-01 B
   1.000000E-01 C
   3.333333E-01 D
   0.000000E+00 OFF
   2.000000E+00 %LEAK I
  -1.000000E+00 SPARE
LIMIT 1.0E-15
**FTITLE: demo
*XEQ
"""
TABLE = """\
NAME,Prob,C,FACTOR,UNITS,DESC,SYM,CCF GROUP,TYPE,RATE
A,0.1,3,DEMAND,,"Pump A, north",B,\x02,PUMP,OPERATOR
B,0.1,0,0.1,,,U,,,
C,0.1,0,0.1,,,B,,,
D,0.3333334,0,1/3,,,B,,,
OFF,0,-,,,,E,,,
%LEAK,2,9,2,Y,A leak,I,,,
SPARE,-1,,,,,U,,,
VOTE,3E-06,0,,,Two pumps fail,U,,,
"""
TOP = 1 - (1 - 0.028) * (2 / 3)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.ftp").write_text(FTP)
    Path("a.csv").write_text(TABLE)
    Path("b.csv").write_text(TABLE.replace(",", ";").replace(".", ",").replace("A; n", "A, n"))
    Path("a.ftl").write_text(
        "X, TOP =\nTOP OR VOTE BOTH\nVOTE 2/3 A B C\nBOTH AND D /OFF\nRISK AND %LEAK TOP SPARE\n"
    )


@pytest.mark.parametrize(
    "names", ["a.ftp", "a.ftp a.csv", "a.csv a.ftp", "a.ftl a.csv", "a.ftl b.csv"]
)
def test_logic_and_data(names):
    first, *others = names.split()
    model = load(first, merge=others)
    assert quantify(model).unavailability == close(TOP, 1e-6)
    law = model.events["%LEAK"].law
    assert (law.op, law.args) == ("frequency", (2 / 8760,))
    assert model.events["SPARE"].law is None
    if others:
        assert model.events["OFF"].house is False
        assert model.events["A"].label == "Pump A, north"
        assert model.gates["VOTE"].label == "Two pumps fail"


def test_the_two_files_must_agree():
    Path("a.csv").write_text(TABLE.replace("B,0.1", "B,0.1001"))
    with pytest.raises(ModelError, match=r"a\.csv:3:1: `B` is defined again"):
        load("a.ftp", merge=["a.csv"])


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("BOTH *", "BOTH &", ":5:1: expected a gate's name"),
        ("   C\n", "C\n", ":4:1: expected a gate's name"),
        ("VOTE 2", "VOTE 4", ":3:1: gate `VOTE` asks for 4 of 3"),
        ("%LEAK I", "%LEAK X", ":15:23: `X` after `%LEAK`"),
        ("%LEAK I", "%LEAK", ":15:4: the probability 2"),
        ("01 D", "01 VOTE", "`VOTE` is a gate, and also has a value"),
        ("PROCESS TOP", "PROCESS TIP", ":8:9: `PROCESS` names `TIP`"),
        ("PROCESS TOP", "TRUE A", ":8:1: the command `TRUE`"),
        ("LIMIT", "TRUE A\nLIMIT", ":17:1: expected a value"),
        ("*XEQ", "*XEQ\nPROCESS RISK", "more after `\\*XEQ`"),
        (FTP[FTP.index("ENDTREE") :], "", "do not end with `ENDTREE`"),
    ],
)
def test_what_is_not_understood_is_refused(old, new, words):
    with pytest.raises(ModelError, match=words):
        loads(FTP.replace(old, new))


def test_damaged_files_give_a_model_or_a_message():
    survives_mutations(FTP, "a.ftp")
    survives_mutations(TABLE, "a.csv", ["a.ftl"])


@pytest.mark.parametrize("others", [[], ["MHTGR.csv"]])
def test_a_reactor_model(shared, others):
    folder = shared / "models" / "mhtgr"
    for top, expected in json.loads((folder / "expected.json").read_text())["MHTGR.ftp"].items():
        model = load(folder / "MHTGR.ftp", merge=[folder / name for name in others], top=top)
        assert quantify(model).unavailability == close(expected["unavailability"], 1e-5)


def test_the_event_table_in_a_workbook():
    Path("a.xlsx").write_bytes(workbook(Events="Plant 7\n" + TABLE.replace("\x02", "")))
    for first, second in (("a.ftl", "a.xlsx"), ("a.xlsx", "a.ftp")):
        model = load(first, merge=[second])
        assert quantify(model).unavailability == close(TOP, 1e-6)
        assert model.events["%LEAK"].law.args == (2 / 8760,)
        assert model.events["OFF"].house is False
        assert model.gates["VOTE"].label == "Two pumps fail"


def test_a_formula_with_no_value_in_the_event_table():
    table = TABLE.replace("\x02", "").replace("B,0.1", "B,=1/10")
    Path("a.xlsx").write_bytes(workbook(Events=table))
    with pytest.raises(ModelError, match=r"Events!B3: the formula .* has no stored value"):
        load("a.ftl", merge=["a.xlsx"])


@pytest.mark.parametrize(
    ("setting", "count"), [("LIMIT 1.0E-15", 1), ("MAXSIZE 2", 1), ("LIMIT 0.00E-00", 0)]
)
def test_a_setting_that_is_not_applied_is_named(setting, count):
    model = loads(FTP.replace("LIMIT 1.0E-15", setting))
    assert sum(f"`{setting}` is not applied" in w.message for w in model.warnings) == count


def test_a_slash_does_not_make_an_independent_event():
    with pytest.raises(ModelError, match="`/OFF` may be a name, or the negation of `OFF`"):
        loads(FTP.replace("-OFF", "/OFF"))
