import math

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from tests.support import close

TREE = """/* A system,
   version: 2 */
toplevel "The system";
"The system" or pumps "vote" // a comment; with a semicolon
   ;
pumps AND p1 "p2";
vote 2of3 a b c;
p1 lambda=1e-3 dorm=0.5 repair=0; p2 lambda = 1e-3 repair=0.1;
a prob=.1 repl=1;
b prob=0.1;
c prob=0.1;
"""


@pytest.mark.parametrize("vote", ["2of3", "vot2"])
def test_the_static_part(vote):
    model = fta_cli.loads(TREE.replace("2of3", vote), time=100)
    pumps = -math.expm1(-0.1) * -math.expm1(-10.1) / 101
    assert model.top == "The system"
    assert fta_cli.quantify(model).unavailability == close(1 - (1 - pumps) * (1 - 0.028))


@pytest.mark.parametrize(
    "gate", ["pand", "pand-incl", "por", "wsp", "csp", "hsp", "seq", "fdep", "pdep=0.2", "mutex"]
)
def test_dynamic_gates_are_refused_by_name(gate):
    with pytest.raises(fta_cli.ModelError, match=f"^<text>:6:7: `{gate[:4]}.*dynamic") as caught:
        fta_cli.loads(TREE.replace("AND", gate))
    assert len(caught.value.diagnostics) == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2of3", "2of4", "needs 4 inputs"),
        ("2of3", "vot4", "4 of 3"),
        ('"p2";', '"p2"', "`;` may be missing"),
        ("c prob=0.1;", "c prob=0.1", "no `;`"),
        ("c prob=0.1", "c prob=0,1", "decimal comma"),
        ("repl=1", "repl=2", "would change the answer"),
        ("repl=1", "interval=2", "`interval` is not supported"),
        ("repl=1", "lambda=1", "both `prob` and `lambda`"),
        ("repl=1", "repair=1", "needs a `lambda`"),
        ("a b c", "a, b, c", "spaces alone"),
        ("a b c", "a b d", "`d` is not defined"),
        ('"p2";', '"p2;', "never closes"),
    ],
)
def test_mistakes(old, new, words):
    with pytest.raises(fta_cli.ModelError, match=rf"<text>:\d+:\d+: .*{words}"):
        fta_cli.loads(TREE.replace(old, new))


@pytest.mark.parametrize("rate", ["1/1000", "1 / 1000", "2.5/2.5e3", "8.76/y"])
def test_an_event_as_the_top_and_fractions(rate):
    model = fta_cli.loads(f'toplevel "pump";\n"pump" lambda={rate} dorm=0;', time=100)
    assert fta_cli.quantify(model).unavailability == close(-math.expm1(-0.1))


@pytest.mark.parametrize(("value", "words"), [("1/0", "by zero"), ("3/2", "between 0 and 1")])
def test_impossible_fractions(value, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        fta_cli.loads(f"toplevel a; a prob={value};")


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("a lambda=0.1; // per year", True),
        ("/* rates in\nFIT */ a lambda=0.1;", True),
        ("  # MTTR in days\na lambda=0.1 repair=1;", True),
        ("a lambda=0.1; // per demand", True),
        ("a prob=0.1; // in %", True),
        ("a prob=0.1; // per demand", False),
        ("a lambda=0.1; // per hour", False),
        ("a lambda=0.1/y; // per year", False),
    ],
)
def test_a_unit_in_a_comment_is_a_warning(text, warns):
    model = fta_cli.loads(f"toplevel T; T or a;\n{text}", time=1)
    assert ("unit-in-comment" in {warning.code for warning in model.warnings}) == warns


def test_names_are_written_as_storm_takes_them():
    model = fta_cli.loads(
        "gates: {Kühlung aus: {and: [насос 1, Насос 2, valve (inlet), valve_inlet, 泵, Straße]}}"
    )
    text, warnings = write_model(model, "galileo")
    back = fta_cli.loads(text)
    assert back.top == "Kuhlung_aus"
    assert set(back.events) == {
        *("nasos_1", "Nasos_2", "valve_inlet", "valve_inlet_2", "u6CF5", "Strasse")
    }
    assert "letters, digits" in str(warnings)


def test_a_further_top_is_written_and_named():
    model = fta_cli.loads("top: T\ngates: {T: {or: [a]}, U: {and: [a, b]}}")
    text, warnings = write_model(model, "galileo")
    assert '"U" and "a" "b";' in text and "further top event `U`" in str(warnings)
