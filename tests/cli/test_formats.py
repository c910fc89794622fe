import pytest

from tests.support import SAMPLES


@pytest.mark.parametrize("form", ["table", "json", "csv", "plain"])
@pytest.mark.parametrize("command", ["curve", "importance", "uncertainty"])
def test_each_analysis_in_each_format(fta, command, form):
    outcome = fta(command, SAMPLES / "safety-function.yaml", "--format", form)
    assert outcome.code == 0 and "0." in outcome.out
    assert form != "table" or max(map(len, outcome.out.splitlines())) <= 80
