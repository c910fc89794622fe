"""Users' text stays text, and the output suits where it goes."""

import csv
import os
import re
import subprocess
import sys
from contextlib import suppress
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from tests.support import AWKWARD, COMMAND, NAMES, SAMPLES, process

ANALYSES = [
    "cutsets",
    "pathsets",
    "quantify --gates",
    "importance",
    "structure",
    "truth-table",
    "check",
]


@pytest.mark.parametrize("form", ["table", "csv", "plain", "json"])
@pytest.mark.parametrize("command", ANALYSES)
def test_no_control_code_gets_out(fta, command, form):
    outcome = fta(*command.split(), "--format", form, stdin=AWKWARD)
    assert outcome.code == (command == "check")
    assert not re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]", outcome.out + outcome.err)


def test_rich_markup_is_text(fta):
    assert "[red]x[/red] :smile:" in fta("cutsets", stdin=AWKWARD).out


@pytest.mark.parametrize("command", ANALYSES)
def test_a_spreadsheet_finds_no_formula(fta, command):
    cells = [
        c
        for row in csv.reader(
            fta(*command.split(), "--format", "csv", stdin=AWKWARD).out.splitlines()
        )
        for c in row
    ]
    assert cells and [cell for cell in cells if cell.startswith(("=", "@", "+"))] == []


def test_junit_and_annotations(fta):
    failure = ElementTree.fromstring(fta("check", "--format", "junit", stdin=AWKWARD).out).find(
        ".//failure"
    )
    assert "</text><script>alert(1)</script>" in failure.text
    annotation, summary = fta("check", "--format", "github", stdin=AWKWARD).out.splitlines()
    assert annotation.count("::", 0, annotation.index("Gate")) == 2 and "100%250A" in annotation
    assert summary == "1 of 1 check failed."


def test_markdown(fta):
    text = fta(
        "diff", SAMPLES / "two-of-three.yaml", "-", "--format", "markdown", stdin=AWKWARD
    ).out
    page = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)
    assert set(re.findall(r"<(\w+)", page)) <= {
        "h3",
        "h4",
        "ul",
        "li",
        "strong",
        "p",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
    }
    assert "a|b *c* `d` $e$ _f_ \\g" in page and "@team" not in page


def test_latex(fta):
    text = fta(
        "structure", "--format", "latex", stdin={"top": {"or": [NAMES[3], r"\input{x}%"]}}
    ).out
    assert r"\input{x}" not in text and not re.search(r"(?<!\\)[$]", text)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
@pytest.mark.parametrize("command", ["cutsets", "structure", "curve", "check"])
def test_a_terminal_that_is_not_utf8(encoding, command):
    shown = on_a_terminal(command, SAMPLES / "safety-function.yaml", PYTHONIOENCODING=encoding)
    assert b"error" not in shown and b"\\u" not in shown and shown.decode(encoding)
    assert "─".encode() not in shown


def on_a_terminal(*args, **env):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    plain = {key: value for key, value in os.environ.items() if key != "NO_COLOR"}
    with subprocess.Popen(
        [*COMMAND, *args], stdout=theirs, stderr=theirs, env={**plain, "TERM": "xterm", **env}
    ):
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # the way Linux says that the other end has closed
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown


def test_colour_only_on_a_terminal_and_by_consent():
    args = ("cutsets", SAMPLES / "tail-gas.yaml")
    assert b"\x1b[1m" in on_a_terminal(*args)
    assert b"\x1b[1m" not in on_a_terminal(*args, NO_COLOR="1")
    assert b"\x1b" not in process(*args, env={**os.environ, "FORCE_COLOR": "1"}).stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs bash")
@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("fta cuts", "cutsets"),
        ("fta example bur", "burner"),
        ("fta quantify burner.yaml --top sca", "scanners"),
    ],
)
def test_shell_completion(fta, words, expected):
    assert "_FTA_COMPLETE" in fta("completion", "bash").out
    env = {
        "_FTA_COMPLETE": "bash_complete",
        "COMP_WORDS": words,
        "COMP_CWORD": str(words.count(" ")),
    }
    assert process(env={**os.environ, **env}, cwd=SAMPLES).stdout.split() == [
        f"plain,{expected}".encode()
    ]
