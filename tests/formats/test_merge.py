"""Models in several files, and event data from spreadsheets."""

import math
from pathlib import Path

import pytest

import fta_cli
from tests.support import close

TREE = "mission_time: 100\ngates: {T: {and: [pump, Kühler]}}"
TABLES = {
    "plain": "name,probability,rate,mttr\npump,0.001,,\nKühler,,2.5e-5,1500\n",
    "german": "Pumpendaten, Stand 2026;;;\r\n;;;\r\nNAME;Probability;Rate;MTTR\r\npump;0,001;;\r\n;;;\r\nKühler;;2,5E-05;1500\r\n",
    "units": 'sep=,\nEvent,Probability (%),"Failure rate\n[FIT]",MTTR (d),Source\n pump , "0,1",-,n/a,"a, b"\nKühler,,25000,62.5\n',
    "titles": "Name;Probability %;Rate [1/a];MTTR in h\npump;0,1\nKühler;;0,219;1500\n",
    "powers": "Name;Probability (per demand);Rate (h-1);MTTR\npump;0,001\nKühler;;2,5e-5;1500\n",
    "tabs": "\tid\tq\tλ\tmttr\t\n\tpump\t0.1%\n# a remark\n\tKühler\t\t0.219/y\t1500 h\t\n",
}


def write(tmp_path, **files):
    for name, text in files.items():
        path = tmp_path / name.replace("__", "/").replace("_", ".")
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.mark.parametrize("name", ["data_csv", "data_txt"])
@pytest.mark.parametrize("table", TABLES)
def test_tables_as_spreadsheets_save_them(tmp_path, table, name):
    write(tmp_path, **{name: TABLES[table].encode("cp1252" if table == "german" else "utf-16")})
    model = fta_cli.loads(TREE, merge=tmp_path / name.replace("_", "."))
    total = 2.5e-5 + 1 / 1500
    assert fta_cli.quantify(model).unavailability == close(
        0.001 * 2.5e-5 / total * -math.expm1(-100 * total)
    )
    assert {warning.code for warning in model.warnings} <= {"encoding"}


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("name,probability\npump,0,001", "2:6: .*decimal comma"),
        ("name,probability,label\npump,0,5,", "2:6: .*decimal comma"),
        ("name;rate;mttr\npump;0,001;1.500", "2:12: .*thousands"),
        ('name,rate,mttr\npump,0.001,"1,500"', "thousands"),
        ("name;rate;mttr\npump;1e-3;1,500", "thousands"),
        ("name,rate,test intervall\npump,0.1,5", "1:11: .*mean `test_interval`"),
        ("name,label,probability\npump,big, red,0.1", "under no title"),
        ("name,probability\n,0.1", "no name"),
        ("name,probability\npump,#REF!", "not a number"),
        ("name,probability\npump,0.1\npump,0.2", "3:1: .*defined again"),
        ('name,probability,label\npump,0.1,"big\nKühler,0.2,small', "never closes"),
        ("id,name,probability\npump,Kühler,0.1", "both give `name`"),
        ("name,rate,source\npump,2,5E-06", "decimal comma"),
        ("name;rate;;mttr\npump;1e-5;5;", "under no title"),
        (";(1/y)\nname;rate\npump;0,2", "1:1: .*may be the unit of `rate`"),
        ("name;rate (furlongs)\npump;0,2", "1:6: .*not a known unit"),
        ("pump,0.1", "no header"),
        (b"PK\x03\x04\xff", "save a sheet as CSV"),
    ],
)
def test_doubtful_tables_are_refused_with_the_cause(tmp_path, table, words):
    write(tmp_path, data_csv=table)
    with pytest.raises(fta_cli.ModelError, match=words):
        fta_cli.loads(TREE, merge=[tmp_path / "data.csv"])


def test_includes_are_relative_and_may_meet(fta, tmp_path):
    write(
        tmp_path,
        plant__main_yaml="name: Main\ninclude: [../lib/pumps.yaml, ../lib/data.csv]\ngates: {T: {or: [P, v]}}",
        lib__pumps_yaml="name: Pumps\ntop: P\ninclude: [data.csv, ../plant/main.yaml]\ngates: {P: {and: [a, b]}}\n"
        "checks: [{min_order: 2}]",
        lib__data_csv="name,probability\na,0.5\nb,0.5\nv,0.2",
    )
    model = fta_cli.load("plant/main.yaml")
    assert (model.name, model.top, model.checks[0].gate, model.warnings) == ("Main", "T", "P", ())
    assert fta_cli.quantify(model).unavailability == close(0.4)
    assert "never overwritten" in fta("cutsets", "plant/main.yaml", "-o", "lib/data.csv").err
    assert (
        fta("quantify", "--format", "plain", stdin=fta("convert", "plant/main.yaml").out).out
        == "0.4\n"
    )


def test_formats_mix(fta, tmp_path):
    write(
        tmp_path,
        top_xml='<opsa-mef><define-fault-tree name="F"><define-gate name="T"><and><gate name="G"/>'
        '<basic-event name="c"/></and></define-gate></define-fault-tree></opsa-mef>',
        part_dft="toplevel G; G or a b; a prob=0.5;",
        b_yaml="events: {b: 0.5}",
        c_xml='<opsa-mef><model-data><define-basic-event name="c"><float value="0.5"/></define-basic-event></model-data></opsa-mef>',
    )
    others = [word for name in ("part.dft", "b.yaml", "c.xml") for word in ("--with", name)]
    assert fta("quantify", "top.xml", *others, "--format", "plain")[1:] == ("0.375\n", "")


def test_a_diagram_with_included_gates_is_written_whole(fta, tmp_path):
    write(
        tmp_path,
        main_yaml="include: g.yaml\ndiagram: {parallel: [G, c]}",
        g_yaml="gates: {G: {or: [a, b]}}",
    )
    assert (
        fta("cutsets", "--format", "plain", stdin=fta("convert", "main.yaml").out).out
        == "a\tc\nb\tc\n"
    )


@pytest.mark.parametrize(
    ("other", "code", "words"),
    [
        ("events: {a: 0.2}", 2, "other.yaml:1:10: error: `a` is defined again"),
        ("include: gone.csv", 2, "other.yaml:1:10: error: cannot read `gone.csv`"),
        ("include: .", 2, "not an ordinary file"),
        ("mission_time: 9", 0, "mission time is not used"),
    ],
)
def test_files_that_disagree(fta, other, code, words):
    Path("other.yaml").write_text(other)
    outcome = fta(
        "quantify",
        "--with",
        "other.yaml",
        stdin="mission_time: 5\ntop: {or: [a]}\nevents: {a: 0.1}",
    )
    assert outcome.code == code and words in outcome.err


def test_the_checks_of_a_part_never_pass_to_the_system(fta, tmp_path):
    main = "include: part.yaml\ngates: {T: {and: [G, H, x]}}"
    write(
        tmp_path,
        part_yaml="include: g.yaml\nchecks: [{min_order: 2}]",
        g_yaml="gates: {G: {or: [a, b]}}",
    )
    assert fta("check", "--format", "json", stdin=main).data["checks"][0]["gate"] == "G"
    write(tmp_path, g_yaml="gates: {G: {or: [a, b]}, H: {or: [c]}}")
    assert "could be on `G` or `H`" in fta("check", stdin=main).err
    write(tmp_path, g_yaml="name: No gates")
    assert fta("check", "--format", "json", stdin=main).data["checks"][0]["gate"] == "T"
