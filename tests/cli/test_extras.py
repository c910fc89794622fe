import subprocess
import sys

from tests.support import SAMPLES

BURNER, TRIP = SAMPLES / "burner.yaml", SAMPLES / "safety-function.yaml"


def test_without_the_extra(fta, monkeypatch):
    monkeypatch.setattr("fta_cli.cli.extras.find_spec", lambda name: None)
    for args in (["report"], ["curve", "--plot", "plot.png"]):
        outcome = fta(*args, TRIP)
        assert (outcome.code, outcome.out) == (2, "") and "`report` extra" in outcome.err


def test_no_other_command_imports_the_extra():
    script = (
        "import sys\nfrom fta_cli.cli.main import main\n"
        "for c in '--help cutsets curve importance uncertainty show draw check convert'.split():\n"
        "    assert main([c, sys.argv[1]]) == 0\n"
        "sys.exit(bool({'matplotlib', 'jinja2'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", script, TRIP], capture_output=True).returncode == 0
