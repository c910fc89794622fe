"""Open-PSA's names, includes and spellings."""

import pytest

import fta_cli
from fta_cli.formats.open_psa.write import write_open_psa
from tests.formats.test_open_psa import DATA, A, B, C, document
from tests.formats.test_open_psa_data import call, single
from tests.support import close

XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def value(model):
    return fta_cli.quantify(model).unavailability


def codes(model):
    return {warning.code for warning in model.warnings}


def number(p):
    return f'<float value="{p}"/>'


def nested(kind, private, public):
    """A component that names `x`, which is private to the tree around it, and may be public."""
    use = f'<{kind} name="x"/>'
    inner = f'<define-gate name="g">{use}</define-gate>'
    if kind == "parameter":
        inner = '<define-gate name="g"><basic-event name="e"/></define-gate>'
        inner += f'<define-basic-event name="e">{use}</define-basic-event>'
    other = f'<define-{kind} name="x">{public}</define-{kind}>' if public else ""
    return (
        f'<opsa-mef><define-fault-tree name="F"><define-gate name="T"><or><gate name="K.g"/>{C}</or>'
        f'</define-gate><define-{kind} name="x" role="private">{private}</define-{kind}>'
        f'<define-component name="K" role="private">{inner}</define-component></define-fault-tree>'
        f'<define-fault-tree name="G">{other}{DATA}</define-fault-tree></opsa-mef>'
    )


@pytest.mark.parametrize(
    ("kind", "private", "public", "p_private", "p_public"),
    [
        ("basic-event", number(0.1), number(0.5), 0.1, 0.5),
        ("parameter", number(0.1), number(0.5), 0.1, 0.5),
        ("gate", A, B, 0.1, 0.2),
        ("house-event", '<constant value="true"/>', '<constant value="false"/>', 1, 0),
    ],
)
def test_a_public_name_comes_before_an_outer_one(
    scram, tmp_path, kind, private, public, p_private, p_public
):
    path = tmp_path / "names.xml"
    path.write_text(nested(kind, private, public))
    model = fta_cli.load(path, top="T")
    assert value(model) == close(0.3 + 0.7 * p_public)
    assert "private-name" not in codes(model)
    if kind != "gate":  # the unused private gate would be a second top for SCRAM
        assert value(model) == close(scram(path), 1e-5)
    model = fta_cli.loads(nested(kind, private, ""), top="T")
    assert (value(model), "private-name" in codes(model)) == (close(0.3 + 0.7 * p_private), True)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (f"<iff>{A}{B}{C}</iff>", 0.74 * 0.3 + 0.26 * 0.7),
        (f"<iff>{A}{B}{C}<false/></iff>", 1 - (0.74 * 0.3 + 0.26 * 0.7)),
        (f"<iff>{A}</iff>", 0.1),
        (f"<and>{A}<true/></and>", 0.1),
        ("<false/>", 0),
    ],
)
def test_chains_and_constants(formula, expected):
    assert value(fta_cli.loads(document(formula))) == close(expected)


def test_departures_from_the_standard_are_named():
    assert "histogram" in codes(fta_cli.loads(single(call("histogram", 0, call("bin", 0.1, 1)))))
    for restart in (0, 0.2):
        law = call("periodic-test", 1e-3, 0, 0.05, 100, 50, 0, 1, 0, 1, restart, 500)
        assert ("bad-restart" in codes(fta_cli.loads(single(law)))) == (restart > 0)


def include(href, pointer=""):
    more = f' xpointer="{pointer}"' if pointer else ""
    return f'<xi:include {XI} href="{href}"{more}/>'


def main_file(tmp_path, formula, rest):
    (tmp_path / "sub dir").mkdir()
    (tmp_path / "sub dir/data.xml").write_text(f"<opsa-mef>{include('inner.xml')}</opsa-mef>")
    (tmp_path / "sub dir/inner.xml").write_text(f"<model-data>{DATA}</model-data>")
    (tmp_path / "or.xml").write_text(f"<or>{B}{C}</or>")
    (tmp_path / "data.csv").write_text("name,probability\na,0.1\nb,0.2\nc,0.3\n")
    (tmp_path / "loop.xml").write_text(f"<or>{include('loop.xml')}</or>")
    path = tmp_path / "main.xml"
    path.write_text(
        f'<opsa-mef><define-fault-tree name="F"><define-gate name="T"><and>{A}{formula}</and>'
        f"</define-gate></define-fault-tree>{rest}</opsa-mef>"
    )
    return path


@pytest.mark.parametrize(
    "rest",
    [
        include("sub%20dir/data.xml"),
        include("sub dir/data.xml") + include("sub dir/inner.xml") + include("main.xml"),
        include("sub dir/data.xml", "xpointer(/opsa-mef/*)"),
        include("sub dir/data.xml", "element(/1/1)"),
        call("model-data", include("sub dir/data.xml", "xpointer(//define-basic-event)")),
        include("sub dir/data.xml", "xpointer(//*[@name='a'] | //*[@name!='a'])"),
        include("data.csv"),
        '<include file="sub dir/data.xml"/>',
    ],
)
def test_includes(tmp_path, rest):
    path = main_file(tmp_path, include("or.xml"), rest)
    model = fta_cli.load(path)
    assert value(model) == close(0.044)
    assert str(tmp_path / "or.xml") in model.sources
    assert value(fta_cli.load(path, merge=tmp_path / "sub dir/data.xml")) == close(0.044)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        (include("gone.xml"), "cannot read"),
        (include("file:or.xml"), "is a URL"),
        (include("loop.xml"), "includes itself"),
        (include("data.csv"), "not XML"),
        (include("or.xml", "xpointer(/and)"), "finds no element"),
        (include("or.xml", "xpointer(id('x'))"), "not supported"),
    ],
)
def test_mistakes_in_includes(tmp_path, formula, words):
    with pytest.raises(fta_cli.ModelError, match=words) as caught:
        fta_cli.load(main_file(tmp_path, formula, ""))
    assert caught.value.diagnostics[0].location.line == 1


def test_includes_that_multiply_are_refused(tmp_path):
    for i in range(40):
        (tmp_path / f"{i}.xml").write_text(call("or", *[include(f"{i + 1}.xml")] * 2))
    (tmp_path / "40.xml").write_text(B)
    with pytest.raises(fta_cli.LimitError, match="repeat"):
        fta_cli.load(main_file(tmp_path, include("0.xml"), ""))


def test_names_in_other_scripts_are_written(scram, tmp_path):
    names = ["насос 1", "клапан 1", "泵", "Kühlung", "ș²", "🔥", "💧", "1.a:b", "ปั๊ม"]
    events = ", ".join(f'"{name}": 0.5' for name in names)
    model = fta_cli.loads(
        f"gates: {{T: {{and: [{', '.join(map(repr, names))}]}}}}\nevents: {{{events}}}"
    )
    text = write_open_psa(model)[0]
    assert all(f'name="{name}"' in text for name in ("насос_1", "клапан_1", "泵", "u1F525"))
    assert set(fta_cli.loads(text).events) == set(names)
    (tmp_path / "out.xml").write_text(text, "utf-8")
    assert scram(tmp_path / "out.xml") == close(0.5 ** len(names), 1e-5)


def test_several_tops_are_all_written():
    text = "gates: {T: {or: [a, b]}, U: {and: [a, c]}}\nevents: {a: 0.1, b: 0.2, c: 0.3}"
    written, warnings = write_open_psa(fta_cli.loads(text, top="T")._replace(tops=("T", "U")))
    assert not warnings and "fta-top" not in written
    assert value(fta_cli.loads(written, top="T")) == close(0.28)
    assert value(fta_cli.loads(written, top="U")) == close(0.03)
