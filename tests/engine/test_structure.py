import pytest

from tests.engine.support import trees


@pytest.mark.parametrize("form", ["tree", "cut", "path", "expanded"])
@pytest.mark.parametrize("success", [False, True])
def test_each_expression_evaluates_to_the_truth_table(fta, form, success):
    for seed, spec, _, truth in trees(40, 5):
        args = ["structure", "--form", form, *(["--success"] if success else [])]
        data = fta(*args, "--format", "json", stdin=spec).data
        code = compile(data["expression"], "expression", "eval")
        for state in truth.states:
            values = {
                symbol: int((name in state) != success)
                for symbol, name in data["variables"].items()
            }
            assert eval(code, values) == ((state in truth.failed) != success), seed
        if seed < 4:
            assert "X) =" in fta(*args, stdin=spec).out or not success
            assert fta(*args, "--format", "latex", stdin=spec).out.endswith("\\end{align*}\n")


def test_a_long_expression_is_still_python(fta):
    spec = {"top": {"or": [f"e{i}" for i in range(13)]}}
    data = fta("structure", "--form", "expanded", "--format", "json", stdin=spec).data
    assert len(data["terms"]) == 2**13 - 1
    assert eval(data["expression"], dict.fromkeys(data["variables"], 0.5)) == 1 - 0.5**13
