"""Gate tables in each layout, as CSV text and as workbooks."""

import csv
import io
import pickle
import random
import zipfile
from contextlib import suppress
from datetime import date

import openpyxl
import pytest

import fta_cli
from tests.support import SAMPLES, close

# T = A or (2 of B, C, D), at 0.1, 0.2, 0.3 and 0.4.
EXPECTED = 1 - 0.9 * (1 - (0.06 + 0.08 + 0.12 - 2 * 0.024))
DATA = "Event,Probability\nA,0.1\nB,0.2\nC,0.3\nD,0.4\n"
POINTS = "A,PE,0.1\nB,PE,0.2\nC,PE,0.3\nD,PE,0.4\n"
LAYOUTS = {
    "no header": "T, OR, A, G\nG, 2/3, B, C, D\n" + POINTS,
    "no header, lists": "My tree\nT,Or,A G\nG,2oo3,B C D\n" + POINTS,
    "no header, k first": POINTS + "T,or,A G\nG,VOTE,2,B C D\n",
    "data below": "T,OR,A,G\nG,2 of 3,B,C,D\n\nBasic events\n" + DATA,
    "data above": DATA + "\nGate,Type,Inputs\nT,OR gate,A G\nG,2-out-of-3,B C D\n",
    "branches": "Name,Type,Probability,Branch 1,Branch 2,Branch 3\nT,or,,A,G\nG,vot2,,B,C,D\nA,Basic,0.1\nB,basic,0.2\nC,BASIC,30%\nD,Undeveloped Event,0.4\n",
    "one title for all": "Gate,Type,Inputs\nT,OR,A,G\nG,2/3,B,C,D\n" + POINTS,
    "bars": "Gate,Gate Type,k,Children,Description\nT,OR,,A|G,All is lost\nG,VOTE,2,B | C | D,\n" + DATA,
    "lists": "id,gate,inputs\nT,OR,\"['A', 'G']\"\nG,atleast 2,\"B, C, D\"\n" + DATA,
    "parents": "ID,Parent,Type,Probability\nT,,OR,\nA,T,basic,0.1\nG,T,2/3,\nB,G,basic,0.2\nC,G,,0.3\nD,G,BE,0.4\n",
    "two types": "No.,ID,Name,Node Type,Gate,Parent ID,K,Prob\n1,T,All is lost,Top Event,OR,None,,\n2,A,a,Basic Event,-,T,,0.1\n3,G,g,Intermediate,K/N,T,2,\n4,B,b,Basic Event,,G,,0.2\n5,C,c,Basic Event,,G,,0.3\n6,D,d,Basic Event,,G,,0.4\n",
    "edges": "Parent,Gate,Child,Probability\nT,OR,A,0.1\nT,OR,G,\nG,2/3,B,0.2\nG,2/3,C,0.3\nG,2/3,D,0.4\n",
    "children": "Parent,Child,Type,Probability\n,T,OR,\nT,A,basic,0.1\nT,G,2/3,\nG,B,basic,0.2\nG,C,basic,0.3\nG,D,basic,0.4\n",
    "pandas": ",id,type,children,prob\n0,T,OR,\"['A','G']\",\n1,G,2/3,\"['B','C','D']\",\n2,A,basic,[],0.1\n3,B,basic,[],0.2\n4,C,basic,None,0.3\n5,D,basic,,0.4\n",
    "numbered": "id,type,parent,prob\nT,OR,,\n1,2/3,T,\nA,basic,T,0.1\nB,basic,1.0,0.2\nC,basic,1.0,0.3\nD,basic,1.0,0.4\n",
    "continued": "Gate,Logic,Input\nT,OR,A\n,,G\nG,2/3,B\n,,C\n,,D\n" + DATA,
    "side by side": "Gate,Type,Inputs,,Event,Probability (%)\nT,OR,A G,,A,10\nG,2/3,B C D,,B,20\n,,,,C,30\n,,,,D,40\n",
}  # fmt: skip


def rows_of(text):
    return list(csv.reader(io.StringIO(text), skipinitialspace=True))


def typed(cell):
    with suppress(ValueError, TypeError):
        return float(cell) if isinstance(cell, str) else cell
    return cell or None


def workbook(change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows_of(rows) if isinstance(rows, str) else rows:
            sheet.append([typed(cell) for cell in row])
    change(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def repacked(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return out.getvalue()


def variants(text):
    yield text
    for delimiter, encoding in (";", "utf-8-sig"), ("\t", "utf-16"), ("|", "cp1252"):
        csv.writer(out := io.StringIO(), delimiter=delimiter).writerows(rows_of(text))
        yield out.getvalue().encode(encoding)
    csv.writer(out := io.StringIO(), quoting=csv.QUOTE_ALL).writerows(rows_of(text))
    yield "Plant 7\n\n" + out.getvalue() + ",,,\n"
    yield workbook(Tree=text)
    yield workbook(Tree=[["Plant 7"], [], *([None, *row] for row in rows_of(text))])


def value(content, **options):
    return fta_cli.quantify(fta_cli.loads(content, **options)).unavailability


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_in_each_variant(layout):
    for content in variants(LAYOUTS[layout]):
        model = fta_cli.loads(content)
        assert (model.top, model.warnings) == ("T", ())
        assert fta_cli.quantify(model).unavailability == close(EXPECTED)


@pytest.mark.parametrize(
    "text",
    [
        "No flow,AND,Pump A,I/O card\n",
        "Gate;Type;Inputs\nNo flow;AND;Pump A, I/O card\n",
        "Gate;Type;Inputs\nNo flow;AND;Pump A I/O card\nPump A;basic\nI/O card;basic\n",
        "| Name | Type | Branch 1 | Branch 2 |\n|---|---|---|---|\n| No flow | and | Pump A | I/O card |\n",
    ],
)
def test_names_with_spaces_and_slashes(text):
    assert fta_cli.loads(text).gates["No flow"].inputs == ("Pump A", "I/O card")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T,OR,A,G\nG,ANDD,B,C\n", "2:3: `ANDD` is not a type"),
        ("T,ORR,A,G\nG,AND,B,C\n", "1:1: `ORR` is not a type"),
        ("T,AND,G H,Both fail\nG,OR,A B\nH,OR,C D\n", "lists inputs"),
        ("Name,Type,Inputs,Rate\nT,OR,A,\nA,basic,0.1\n", "`0.1` has no meaning"),
        ("ID,Parent,Type\nG,TOP,OR\nA,G,basic\n", "parent `TOP` has no row"),
        ("T,WSP,A,B\n", "dynamic gate"),
        ("T,2/3,A,B\n", "among 3 inputs, but has 2"),
        ("Gate,Type,Inputs\nT,VOTE,A B C\n", "vote with no k"),
        ("Gate,Type,k,Inputs\nT,OR,2,A B C\n", "has a k of 2"),
        ("Gate,Type,k,Inputs\nT,2/3,1,A B C\n", "two different votes"),
        ("T,AND,A,/B\n", "looks like a formula"),
        ("T,AND,A + B\n", "looks like a formula"),
        ("T,AND,0.01,A,B\n", "is a number"),
        ("No flow,AND,Pump A Pump B\n", "one name or several"),
        ("T,AND,A,B\nT,AND,A,C\n", "different inputs"),
        ("T,AND,A,B\nT,OR,A,B\n", "another type"),
        ("T,AND,A,B\nA,PE,0.1,3\nB,PE,0.1\n", "`3` has no meaning"),
        ("Gate,Type,Inputs,Label\nT,AND,A,B,Lost\n", "under no title"),
        ("Gate,Type,Inputs,Also\nT,AND,A B,G\nG,OR,C D,\n", "`Also` names gates"),
        ("ID,Parent,Type\nT,,OR\nA,X,basic\n", "parent `X` has no row"),
        ("ID,Parent,Type\nT,,OR\nG,T,intermediate\nA,G,basic\nB,G,basic\n", "`G` has no type"),
        ("ID,Parent,Type,Gate\nT,,top,OR\nA,T,basic,OR\n", "both `basic` and `OR`"),
        ("ID,Type,Inputs\nT,OR,A H\nA,basic\nH,house\n", "neither true nor false"),
        ("ID,Parent,Type,Rate,Notes\nT,,OR\nA,T,basic,5,vendor figure in FIT\n", "may be the unit"),
    ],
)
def test_what_is_not_understood_is_refused(text, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        fta_cli.loads(text, file="t.csv")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("T,1oo2,A,B\n", "vote"),
        ("T,OR,A\nA,0.1\n", "untitled-value"),
        ("T,XOR,A,B,C\n", "xor"),
        ("T,OR,A\nA,basic,0.1\n", "untitled-value"),
        ("ID,Parent,Type,Probability\nT,,OR,0.5\nA,T,basic,0.1\n", "gate-data"),
    ],
)
def test_a_reading_that_tools_disagree_on_is_a_warning(text, code):
    assert [warning.code for warning in fta_cli.loads(text).warnings] == [code]


@pytest.mark.parametrize(
    "text",
    [
        "ID,Parent,Type,Rate (1/y)\nT,,OR,\nA,T,basic,2\n",
        "ID,Parent,Type,Rate,Unit\nT,,OR,,\nA,T,basic,2,per year\n",
        "ID,Type,Inputs,Rate\n,,,1/y\nT,OR,A,\nA,basic,,2\n",
        "Rates are per year\nID,Type,Inputs,Rate\nT,OR,A,\nA,basic,,2\n",
        "ID,Type,Inputs,Rate\nT,OR,A,\nA,basic,,2\nRates are per year\n",
        "# rates per year\nT,OR,A\nA,rate,2\n",
        "Name,Type,Inputs,Value (1/y)\nT,OR,A,\nA,rate,,2\n",
    ],
)
def test_units_apply_in_every_layout(text):
    for content in text, workbook(Tree=text):
        assert value(content, time="1 y") == close(1 - 2.718281828459045**-2)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Rates_per_year": "Event,Rate\nA,2\n"},
        {"Data": "Event,Rate\nA,2\n", "Notes": "All rates are per year\n"},
    ],
)
def test_units_in_a_sheet_name_or_on_a_sheet_of_notes(sheets):
    assert value(workbook(Tree="T,OR,A\n", **sheets), time="1 y") == close(
        1 - 2.718281828459045**-2
    )


def test_event_data_with_a_type_and_a_parent_stays_event_data(tmp_path):
    (tmp_path / "d.csv").write_text("ID,Parent,Type,Probability\nA,Boiler,valve,0.1\n")
    assert value("top: {or: [A]}", merge=tmp_path / "d.csv") == close(0.1)


def test_data_from_other_files_and_a_pipe(fta, tmp_path):
    logic = "T,OR,A,G\nG,2/3,B,C,D\n"
    files = {"d.xlsx": workbook(Data=DATA), "p.csv": POINTS.encode(), "p.xlsx": workbook(P=POINTS)}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
        assert value(logic, merge=tmp_path / name) == close(EXPECTED)
        text = f"include: [{name}]\ntop: {{or: [A, {{atleast: 2, of: [B, C, D]}}]}}"
        assert value(text, file=str(tmp_path / "t.yaml")) == close(EXPECTED)
    outcome = fta("quantify", "--format", "plain", stdin=workbook(Data=DATA, Logic=logic))
    assert outcome.code == 0 and "0.2908" in outcome.out


def test_merged_cells_and_percentages():
    def change(book):
        for cells in "A1:C1", "A3:A4", "B3:B4":
            book["Tree"].merge_cells(cells)
        book["Data"].merge_cells("B2:B3")
        book["Data"]["B2"].number_format = "0.0%"

    tree = "Title\nGate,Type,Input\nT,AND,A\n,,B\n"
    data = "Event,Probability (%)\nA,0.07\nB,\n"
    assert value(workbook(change, Tree=tree, Data=data)) == close(0.0049)


def test_formulas_give_their_stored_values():
    data = workbook(Tree="T,OR,A\n", Event_data="Event,Probability\nA,=1/4\n")

    def storing(text):
        return repacked(data, lambda _, xml: xml.replace(b"<v />", text).replace(b"<v></v>", text))

    assert value(storing(b"<v>0.25</v>")) == 0.25
    for content in data, storing(b"<v>0</v>"):
        with pytest.raises(fta_cli.ModelError, match=r"'Event data'!B2: the formula `=1/4` has no"):
            fta_cli.loads(content)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Tree": [["T", "OR", "G"], ["G", date(2026, 2, 3), "A", "B", "C"]]}, "Tree!B2: this cell is a date"),
        ({"Tree": "T,OR,A\n", "Data": "Event,Probability\nA,#DIV/0!\n"}, "Data!B2: this cell has the error"),
        ({"Tree": "T,OR,A\n", "Data": "Event,Probability\nA,7\n"}, "Data!B2"),
        ({"Tree": "T,OR,A,X\n", "Data": "Event,Probability\nA,0.1\n"}, "Tree!D1: `X` is not defined"),
        ({"Costs": "Month,Sum\nMay,3\n"}, "Costs!A1: this file has no table"),
    ],
)  # fmt: skip
def test_errors_name_the_sheet_and_cell(sheets, words):
    with pytest.raises(fta_cli.ModelError, match=words) as caught:
        fta_cli.loads(workbook(**sheets))
    assert words in str(pickle.loads(pickle.dumps(caught.value)))


@pytest.mark.parametrize("limit", ["MAX_UNPACKED", "MAX_CELLS"])
def test_limits_of_a_workbook(monkeypatch, limit):
    monkeypatch.setattr(f"fta_cli.formats.workbook.sheets.{limit}", 10)
    with pytest.raises(fta_cli.LimitError, match="limit of"):
        fta_cli.loads(workbook(Tree=LAYOUTS["parents"]))


def test_the_sample():
    grid, pump = 2 / (2 + 8760), 38.4 / (38.4 + 8760)
    works = (1 - grid * 0.02) * (1 - pump**2) * (1 - (3e-6 - 2e-9))
    assert value((SAMPLES / "cooling-table.csv").read_bytes()) == close(1 - works, rel=1e-9)


WORDS = ["", "", "-", "OR", "2/3", "vote", "basic", "PE", "house", "top", "transfer", "parameter", "setting", "common cause group", "Name", "Type", "Parent", "Inputs", "Value", "k", "Rate (1/y)", "0", "1e999", "A", "T", "A B", "[]", "''", "{", "{beta: 0.1}", "# x", "per year", "=A1", '"', "²"]  # fmt: skip


@pytest.mark.parametrize("seed", range(8))
def test_tables_at_random_give_no_traceback(seed):
    rng = random.Random(seed)
    for turn in range(150):
        rows = rows_of(rng.choice(list(LAYOUTS.values())))
        for _ in range(rng.randint(1, 5)):
            row = rng.choice(rows)
            place = rng.randint(0, len(row))
            row[place : place + rng.randint(0, 2)] = rng.choices(WORDS, k=rng.randint(0, 2))
            if rng.random() < 0.2:
                rows.insert(rng.randrange(len(rows)), list(row))
        with suppress(fta_cli.FtaError):
            fta_cli.loads("\n".join(map(",".join, rows)) if turn % 15 else workbook(Tree=rows))


def test_damaged_workbooks_give_no_traceback():
    rng, data = random.Random(1), workbook(Tree=LAYOUTS["parents"])

    def damaged(name, content):
        place = rng.randrange(len(content))
        return content[:place] + content[place + 3 :] if rng.random() < 0.2 else content

    for _ in range(40):
        for content in data[: rng.randrange(len(data))], repacked(data, damaged):
            with suppress(fta_cli.FtaError):
                fta_cli.loads(content)


def test_a_unit_between_two_tables_of_data_is_not_certain():
    text = "T,OR,A,B\nEvent,Rate\nA,2\nRates are per year\nID,Lambda\nB,2\n"
    with pytest.raises(fta_cli.ModelError, match="not certain"):
        fta_cli.loads(text)


def test_a_unit_on_the_sheet_of_gates_is_about_the_data():
    data = workbook(Tree="Rates are per year\nT,OR,A\n", Data="Event,Rate\nA,2\n")
    assert value(data, time="1 y") == close(1 - 2.718281828459045**-2)


@pytest.mark.parametrize("line", ["top: of the tank", "Events: none"])
def test_a_line_of_a_label_is_no_yaml_section(line):
    text = f'Name,Type,Inputs,Label\nT,OR,A G,"A 2"" leak\n{line}"\nG,2/3,B C D,\n' + DATA
    assert fta_cli.quantify(fta_cli.loads(text)).unavailability == close(EXPECTED)


@pytest.mark.parametrize("cell", ["0.1", "1/10", "0.2 * 0.5"])
@pytest.mark.parametrize(("unit", "hours"), [("(1/y)", 8760), ("(1/h)", 1), ("", 1)])
def test_only_a_frequency_with_no_unit_is_doubted(cell, unit, hours):
    text = f"Name,Type,Inputs,Frequency {unit},Probability\nT,AND,I A\nI,,,{cell}\nA,,,,0.5\n"
    model = fta_cli.loads(text)
    assert fta_cli.quantify(model).value == close(0.05 / hours)
    assert any("has no unit" in w.message for w in model.warnings) == (not unit)


@pytest.mark.parametrize(
    "header",
    [
        "BE ID,Description,Probability",
        "Basic Event ID,Basic Event Name,Prob. of failure",
        "Event ID,Event Name,P(failure)",
        "Code,Name,Wahrscheinlichkeit",
    ],
)
def test_usual_titles_of_event_data(header, tmp_path):
    logic = "GateName,GateType,Children space-separated\nT,OR,A G\nG,2/3,B C D\n"
    data = f"{header}\nA,Pump,0.1\nB,Fan,0.2\nC,Valve,0.3\nD,Relay,0.4\n"
    (tmp_path / "tree.csv").write_text(logic)
    (tmp_path / "data.csv").write_text(data)
    for model in (
        fta_cli.load(tmp_path / "tree.csv", merge=[tmp_path / "data.csv"]),
        fta_cli.loads(logic + data),
        fta_cli.loads(workbook(Tree=logic, Data=data)),
    ):
        assert fta_cli.quantify(model).value == close(EXPECTED)


def test_a_table_as_r_writes_it():
    rows = ["T,or,NA,NA,NA", "G,2/3,T,NA,NA", "A,basic,T,0.1,NA"]
    rows += ["B,basic,G,0.2,NA", "C,basic,G,0.3,NA", "D,basic,G,0.4,NA"]
    model = fta_cli.loads("\n".join(["id,type,parent,prob,rate", *rows]))
    assert fta_cli.quantify(model).value == close(EXPECTED)
    assert not model.warnings
