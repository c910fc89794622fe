"""Pictures of event trees, read back as a person would read them."""

import itertools
import random
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fta_cli.engine.event_trees.layout import Layout
from fta_cli.model import event_tree
from fta_cli.model.diagnostics import LimitError
from tests.output.drawing.test_pictures import faults
from tests.support import ROOT

SAMPLE = ROOT / "samples/shared-power.yaml"
# 0.1 * 0.98 * 0.99 * 0.995, 0.1 * 0.98 * 0.99 * 0.005 and 0.1 * (1 - 0.98 * 0.99)
PER_YEAR = {"stopped": 0.0965349, "late": 0.0004851, "unseen": 0.00298}
SVG = "{http://www.w3.org/2000/svg}"


def model_of(barriers, sequences, **more):
    events = {"start": {"frequency": "1/y"}, **{name: {"probability": 0.1} for name in barriers}}
    tree = {"initiator": "start", "barriers": list(barriers), "sequences": sequences}
    return {"event_trees": {"t": tree}, "events": events, **more}


def random_sequences(seed, barriers, count):
    """In no proper tree."""
    rng, sequences = random.Random(seed), {}
    for i in range(count):
        states = {name: rng.choice(["works", "fails", "fails", None]) for name in barriers}
        sequences[f"s{i}"] = {
            state: [name for name in barriers if states[name] == state]
            for state in ("works", "fails")
        }
        sequences[f"s{i}"]["fails"] = sequences[f"s{i}"]["fails"] or ["last"]
    return sequences


def states_of(sequence):
    return {(name, state) for state in ("works", "fails") for name in sequence[state]}


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def read_drawing(svg, barriers):
    """Follows the lines back from each sequence, and notes the word on each under its head."""
    root = ElementTree.fromstring(svg)
    words = [(float(t.get("x")), float(t.get("y")), t.text) for t in root.iter(f"{SVG}text")]
    lines = {}
    for path in root.iter(f"{SVG}path"):
        if found := re.fullmatch(r"M(\d+) (\d+)V(\d+)H(\d+)", path.get("d")):
            x, y, to, end = map(int, found.groups())
            assert (end, to) not in lines
            lines[end, to] = x, y
    right, read = max(x for x, _ in lines), {}
    for x, y in [end for end in lines if end[0] == right]:
        [name] = [w for a, b, w in words if x < a < x + 20 and abs(b - y) < 8]
        read[name] = set()
        while (x, y) in lines:
            left, fork = lines[x, y]
            for word in (w for a, b, w in words if left < a < x and b == y - 4):
                [head] = [w for a, _, w in words if left < a < x and w in barriers]
                if word != "either":
                    read[name].add((head, word))
            x, y = left, fork
    return read


def read_grid(out, barriers):
    lines = out.splitlines()
    top = next(i for i, line in enumerate(lines) if "Sequence" in line)
    right = lines[top].index("Sequence")
    heads = {m.start(): m[0] for m in re.finditer(r"\S+", lines[top]) if m[0] in barriers}
    rows, read = lines[top + 1 : lines.index("", top)], {}
    for y, row in enumerate(rows):
        said = read[row[right:].split()[0]] = set()
        for x in range(right - 2, 0, -1):
            if x in heads and rows[y][x : x + 5] in ("works", "fails"):
                said.add((heads[x], rows[y][x : x + 5]))
            while rows[y][x] in "└├│":
                y -= 1
    return read


@pytest.mark.parametrize("seed", range(25))
def test_the_way_to_each_sequence_states_its_path(fta, monkeypatch, seed):
    monkeypatch.setenv("COLUMNS", "400")
    barriers = ["a", "b", "c", "last"]
    sequences = random_sequences(seed, barriers[:-1], 1 + seed % 9)
    expected = {name: states_of(sequence) for name, sequence in sequences.items()}
    model = model_of(barriers, sequences)
    assert read_grid(fta("show", stdin=model).out, barriers) == expected
    assert read_drawing(fta("draw", stdin=model).out, barriers) == expected


def test_the_sample_in_the_terminal(fta):
    assert fta("show", SAMPLE).out.splitlines()[3:7] == [
        "     detection   isolation  Sequence  Frequency (/y)  End state",
        "──┬─ works ───┬─ works ──── stopped   0.0965349       safe",
        "  │           └─ fails ──── late      0.0004851       release",
        "  └─ fails ──────────────── unseen    0.00298         release",
    ]


@pytest.mark.parametrize(
    ("width", "line"), [(50, "  │  └─x─ late "), (40, "│ └ isolation fails →")]
)
def test_a_narrow_terminal_gets_a_form_that_fits(fta, monkeypatch, width, line):
    monkeypatch.setenv("COLUMNS", str(width))
    out = fta("show", SAMPLE).out
    assert line in out
    assert "0.0004851" in out
    assert max(map(len, out.splitlines())) <= width


def test_json(fta):
    [tree] = fta("show", SAMPLE, "--format", "json").data["event_trees"]
    assert {s["name"]: s["frequency"] * 8760 for s in tree["sequences"]} == pytest.approx(PER_YEAR)
    assert tree["sequences"][1]["paths"] == [{"works": ["detection"], "fails": ["isolation"]}]
    assert tree["exact"]


def test_success_is_up(fta):
    root = ElementTree.fromstring(fta("draw", SAMPLE).out)
    y = {text.text: float(text.get("y")) for text in root.iter(f"{SVG}text")}
    assert y["stopped"] == y["0.09653"] < y["late"] == y["0.0004851"] < y["unseen"] == y["0.00298"]


COMMANDS = [["show"], ["draw"], ["draw", "--format=dot"], ["draw", "--format=mermaid"], ["report"]]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_format_has_the_numbers_and_owns_up_to_a_cutoff(fta, command):
    out = fta(*command, SAMPLE).out
    assert "0.0004851" in out
    assert "≈ 0" not in out
    out = fta(*command, SAMPLE, "--cutoff", "1e-3/y").out
    assert "≈ 0.00298" in out
    assert "approximate" in out


@pytest.mark.parametrize("command", COMMANDS)
def test_without_data_there_is_still_a_picture(fta, command):
    model = model_of(["a"], {"fine": {"works": ["a"]}, "lost": {"fails": ["a"]}})
    model["events"] = {"start": {}, "a": {}}
    code, out, _ = fta(*command, stdin=model)
    assert code == 0
    assert "lost" in out
    assert "There are no numbers" in out


def test_a_tree_without_data_leaves_the_others_their_numbers(fta):
    model = model_of(["a"], {"lost": {"fails": ["a"], "end": "bad"}})
    other = {"initiator": "start", "barriers": ["b"], "sequences": {"x": {"fails": ["b"]}}}
    model["event_trees"]["u"], model["events"]["b"] = other, {}
    trees = fta("show", "--format=json", stdin=model).data["event_trees"]
    assert [t["sequences"][0]["probability"] for t in trees] == [pytest.approx(0.1), None]
    assert "no ranking and no total" in fta("report", stdin=model).out
    assert "lost" not in fta("show", "--event-tree", "u", stdin=model).out


@pytest.mark.parametrize("command", ["show", "draw", "report"])
@pytest.mark.parametrize(
    "option", ["--depth=1", "--highlight=power", "--measure=mean", "--max-order=2"]
)
def test_options_for_fault_trees_are_refused_by_name(fta, command, option):
    code, _, err = fta(command, SAMPLE, option)
    assert code == 2
    assert f"takes no `{option.split('=')[0]}`" in err


def test_a_file_with_its_own_top_keeps_its_fault_tree(fta):
    model = "top: detection\n" + SAMPLE.read_text(encoding="utf-8")
    shown = fta("show", stdin=model)
    assert "[OR] detection" in shown.out
    assert "--event-tree gas_leak" in shown.err
    assert "unseen" in texts(fta("draw", "--event-tree=gas_leak", stdin=model).out)
    assert "no event tree `gas`" in fta("show", "--event-tree=gas", stdin=model).err
    assert fta("show", "--event-tree=gas_leak", "--top=release", stdin=model).code == 2
    page = fta("report", stdin=model).out
    assert page.index('id="cut-sets"') < page.index('id="event-trees"')
    assert "Valve is stuck open" in page.split('id="events"')[1]


def test_variants_share_a_column_unless_a_path_asks_both(fta):
    def columns(sequences):
        model = model_of(["a", "b"], sequences)
        model["events"]["a"]["label"] = model["events"]["b"]["label"] = "Pump"
        [tree] = fta("show", "--format=json", stdin=model).data["event_trees"]
        return [column["barriers"] for column in tree["columns"]]

    assert columns({"x": {"works": ["a"]}, "y": {"fails": ["b"]}}) == [["a", "b"]]
    assert columns({"x": {"works": ["a"], "fails": ["b"]}}) == [["a"], ["b"]]


def test_a_barrier_that_a_branch_asks_later_makes_no_false_fork(fta):
    sequences = {"x": {"works": ["b"]}, "y": {"works": ["a"], "fails": ["b"]}}
    out = fta("show", stdin=model_of(["a", "b"], sequences)).out
    assert "either" not in out
    assert re.search("b +a +Sequence", out)


def test_a_sequence_with_two_paths_has_its_value_once(fta):
    paths = [{"fails": ["a"]}, {"works": ["a"], "fails": ["b"]}]
    out = fta("show", stdin=model_of(["a", "b"], {"lost": {"paths": paths}})).out
    assert out.count("0.19 in all") == out.count("see path 1") == 1


def test_a_long_tree_has_linked_pages_with_each_sequence_once(fta):
    barriers, sequences = list("abcdef"), {}
    for i, fails in enumerate(itertools.product([False, True], repeat=6)):
        failed = list(itertools.compress(barriers, fails))
        sequences[f"s{i}"] = {"fails": failed, "works": [b for b in barriers if b not in failed]}
    assert fta("draw", "-o", "t.svg", stdin=model_of(barriers, sequences)).code == 0
    first, second = (Path(name).read_text(encoding="utf-8") for name in ("t.svg", "t-p2.svg"))
    assert 'href="t-p2.svg#page-2"' in first
    assert 'class="unlisted"' not in first + second
    read = [*read_drawing(first, barriers).items(), *read_drawing(second, barriers).items()]
    assert sorted(read) == sorted((name, states_of(s)) for name, s in sequences.items())


def test_markup_in_names_stays_text(fta):
    name = '<b x="1">&'
    model = model_of([name], {f"{name}s": {"fails": [name], "end": f"{name}e"}})
    assert {name, f"{name}s", f"{name}e"} <= {*texts(fta("draw", stdin=model).out)}
    assert "<b x" not in fta("report", stdin=model).out
    assert "<b x" not in fta("draw", "--format=mermaid", stdin=model).out


def test_the_report_has_the_ranking_totals_and_checks(fta):
    page = fta("report", SAMPLE, "--limit", 2).out
    ranking = page.split('id="sequences"')[1].split("</section>")[0]
    assert ranking.index("stopped") < ranking.index("unseen") < ranking.index("0.0034651")
    assert "<td>late" not in ranking
    assert "first 2 of 3 sequences" in ranking
    assert "max_frequency" in page
    assert 'id="cut-sets"' not in page


def test_one_end_state_gets_the_usual_sections_if_they_come_quickly(fta, monkeypatch):
    model = model_of(["a"], {"lost": {"fails": ["a"], "end": "bad"}})
    page = fta("report", "--highlight=start,a", stdin=model).out
    assert page.index('id="event-trees"') < page.index('id="cut-sets"')
    ids = re.findall(r' id="(.*?)"', page)
    assert len(ids) == len(set(ids))

    def too_hard(*_):
        raise LimitError("too hard")

    monkeypatch.setattr("fta_cli.engine.event_tree_report.Report", too_hard)
    page = fta("report", stdin=model).out
    assert 'id="cut-sets"' not in page
    assert "of bad are left out" in page


def test_a_picture_past_the_limit_is_refused():
    barriers = tuple(f"b{i}" for i in range(1001))
    sequences = [event_tree.AccidentSequence(b, (event_tree.Path((b,)),)) for b in barriers]
    with pytest.raises(LimitError, match="too large"):
        Layout(event_tree.EventTree("t", "start", barriers, tuple(sequences)), lambda name: "")


def test_a_plant_tree_fits_the_terminal(fta, shared):
    out = fta("show", shared / "models/plant/LOOPGR.JSInp").out
    assert out.count("(core_damage)") == 33
    assert max(map(len, out.splitlines())) <= 80


@pytest.mark.parametrize(("columns", "count"), [(3, 5), (6, 50), (14, 20)])
def test_no_words_overlap_or_are_clipped(fta, browser, columns, count):
    barriers = [f"barrier_{'W' * i}" for i in range(columns)]
    sequences = random_sequences(columns, barriers, count)
    sequences["s1"] |= {"label": "Überdruckventil öffnet nicht " * 9, "end": "M" * 60}
    model = model_of([*barriers, "last"], sequences)
    model["events"][barriers[1]]["label"] = "A long label " * 20
    assert faults(browser, fta("draw", stdin=model).out) == []
