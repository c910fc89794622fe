import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import AWKWARD, NAMES, SAMPLES

BURNER, TRIP = SAMPLES / "burner.yaml", SAMPLES / "safety-function.yaml"


def words_in(file):
    return " ".join(
        text.text or "" for text in ElementTree.parse(file).iter("{http://www.w3.org/2000/svg}text")
    )


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("curve", ["Time (h)", "SIL 3", "PFDavg"]),
        ("importance", ["Fussell-Vesely", "XV1"]),
        ("uncertainty", ["Samples", "Median", "10,000 samples"]),
    ],
)
def test_plots(fta, command, words):
    for name, start in (("plot.png", b"\x89PNG"), ("plot.PDF", b"%PDF"), ("plot.svg", b"<?xml")):
        assert fta(command, TRIP, "--plot", name).out == fta(command, TRIP).out
        assert Path(name).read_bytes().startswith(start)
    assert [word for word in words if word not in words_in("plot.svg")] == []
    assert fta(command, TRIP, "--plot", "plot.bmp").code == 2


@pytest.mark.parametrize("probability", [0, 1, 1e-300])
@pytest.mark.parametrize("command", ["curve", "importance", "uncertainty"])
def test_plots_of_extremes(fta, command, probability):
    spec = {"mission_time": 1, "top": {"or": ["a"]}, "events": {"a": probability}}
    assert fta(command, "--plot", "plot.svg", stdin=spec).code == 0
    assert "top" in words_in("plot.svg")


def test_names_stay_text_in_plots(fta):
    fta("importance", "--plot", "plot.svg", stdin=AWKWARD)
    assert "$e$" in words_in("plot.svg") and NAMES[2] in words_in("plot.svg")


@pytest.mark.parametrize("factor", [1.0000001, 1.5, 3, 5, 30])
def test_histograms_of_any_width(fta, factor):
    spec = {
        "top": {"or": ["a"]},
        "events": {"a": {"lognormal": {"mean": 1e-3, "error_factor": factor}}},
    }
    assert fta("uncertainty", "--plot", "plot.svg", stdin=spec).code == 0
    ticks = re.findall(r"\S*0\.0\S*|\S+e-\S+", words_in("plot.svg").split("Unavailability")[0])
    assert len(set(ticks)) == len(ticks) > 1
