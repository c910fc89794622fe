"""Windows, by simulation: its code pages, NUL, pipes, console, wildcards and locked files."""

import codecs
import errno
import io
import json
import ntpath
import os
import signal
import struct
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from fta_cli.cli import memory, streams
from fta_cli.cli.main import main
from fta_cli.output.renderers import console
from tests.support import SAMPLES, hard_tree, process

TREE = {"top": {"or": ["arrêt", "Насос"]}, "events": {"arrêt": 0.1, "Насос": 0.2}}
BURNER = str(SAMPLES / "burner.yaml")  # fails a check


class Kernel32:
    mode = None  # of the console; NUL has none
    knows_codes = True
    in_use = 10 * 2**20

    def GetConsoleMode(self, handle, mode):
        mode.contents.value = self.mode or 0
        return self.mode is not None

    def SetConsoleMode(self, handle, mode):
        if self.knows_codes:
            self.mode = mode
        return self.knows_codes

    def GlobalMemoryStatusEx(self, record):
        struct.pack_into("Q", record, 8, 8 * 2**30)
        return struct.unpack_from("I", record) == (64,)

    def K32GetProcessMemoryInfo(self, handle, record, size):
        struct.pack_into("N", record, 8 + struct.calcsize("N"), self.in_use)
        return size == len(record)


class Device(io.BytesIO):
    """NUL or a console, whose size cannot be asked."""

    def isatty(self):
        return True


class ClosedPipe(io.FileIO):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.fixture
def windows(monkeypatch, tmp_path):
    system = Kernel32()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(console, "WINDOWS", True)
    monkeypatch.setattr(console, "kernel32", lambda: system)
    monkeypatch.setattr(console, "_handle", lambda stream: 1)
    monkeypatch.delattr(signal, "pthread_kill", raising=False)
    for name in ("COLUMNS", "NO_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)
    Path("tree.json").write_text(json.dumps(TREE))
    return system


def run_on(device, *args):
    """The exit code, with both streams on `device` as Windows sets them up."""
    stream = io.TextIOWrapper(device, "cp1252", newline="\r\n", write_through=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "stderr", stream)
        patch.setattr("fta_cli.cli.streams.silence", lambda stream: None)
        patch.setattr("fta_cli.cli.main.silence", lambda stream: None)
        code = main(args)
    stream.detach()
    return code


@pytest.mark.parametrize(
    "args",
    [
        *[["cutsets", "--format", form] for form in ("table", "csv", "plain")],
        ["check", "--min-order", "2", "--format", "github"],
        ["diff", BURNER, "--format", "markdown"],
        ["structure", "--format", "latex"],
        ["quantify", "--top", "Насос2"],
        ["draw"],
        ["convert"],
    ],
)
def test_redirected_output_is_utf8(windows, args):
    file = io.BytesIO()
    run_on(file, *args, "tree.json")
    assert "Насос" in file.getvalue().decode("utf-8")
    assert b"\r" not in file.getvalue() and codecs.BOM_UTF8 not in file.getvalue()


@pytest.mark.parametrize("page", ["cp1252", "cp932", "ascii"])
def test_a_process_writes_utf8_in_any_code_page(page):
    env, tree = {**os.environ, "PYTHONIOENCODING": page}, json.dumps(TREE).encode()
    done = process("structure", "--format", "latex", env=env, input=tree)
    assert "Насос".encode() in done.stdout and "Насос".encode() in done.stderr


@pytest.mark.parametrize("chunk", [2, 7, 1 << 20])
def test_a_csv_file_is_marked_for_excel(fta, monkeypatch, chunk):
    monkeypatch.setattr(streams, "_CHUNK", chunk)
    fta("cutsets", "-o", "sets.csv", stdin=TREE)
    piped = fta("cutsets", "--format", "csv", stdin=TREE).out
    assert Path("sets.csv").read_bytes() == codecs.BOM_UTF8 + piped.encode()


def test_other_files_have_no_mark(fta):
    fta("cutsets", "-o", "ascii.csv", stdin={"top": {"or": ["a", "b"]}})
    fta("cutsets", "-o", "sets.txt", stdin=TREE)
    assert Path("ascii.csv").read_bytes().isascii()
    assert not Path("sets.txt").read_bytes().startswith(codecs.BOM_UTF8)


RUNS = [
    (["quantify", BURNER], 0),
    (["draw", BURNER], 0),
    (["draw", BURNER, "-o", os.devnull], 0),
    (["check", BURNER], 1),
    (["quantify", "absent.yaml"], 2),
    (["cutsets", "--odd"], 2),
    (["--help"], 0),
]


@pytest.mark.parametrize(("args", "code"), RUNS)
def test_nul_keeps_the_exit_code(windows, args, code):
    nul = Device()
    assert run_on(nul, *args) == code
    assert b"\x1b" not in nul.getvalue()


@pytest.mark.parametrize(("args", "code"), RUNS)
def test_a_closed_pipe_keeps_the_exit_code(windows, args, code):
    reader, writer = os.pipe()
    os.close(reader)
    with ClosedPipe(writer, "w") as pipe:
        assert run_on(pipe, *args) == code


def test_the_same_error_on_a_file_is_a_failed_write(windows):
    with ClosedPipe("out.txt", "w") as file:
        assert run_on(file, "quantify", BURNER) == 2


@pytest.mark.parametrize("knows_codes", [True, False])
def test_colour_codes_are_turned_on_or_left_out(windows, knows_codes):
    windows.mode, windows.knows_codes = 3, knows_codes
    screen = Device()
    assert run_on(screen, "cutsets", BURNER) == 0
    assert (b"\x1b[" in screen.getvalue()) == knows_codes
    assert windows.mode == (7 if knows_codes else 3)


def test_limits(windows, fta):
    assert (memory.machine_memory(), memory.memory_in_use()) == (8 * 2**30, 10 * 2**20)
    done = fta("quantify", "--timeout", 0.2, stdin=hard_tree())
    assert done.code == 3 and "time limit" in done.err
    windows.in_use = 7 * 2**30
    done = fta("quantify", stdin=hard_tree())
    assert done.code == 3 and "memory limit of 6,144 MiB" in done.err


def test_a_file_that_excel_holds_open(windows, fta, monkeypatch):
    def locked(draft, target):
        raise PermissionError(errno.EACCES, "Access is denied", target)

    Path("sets.csv").write_text("old")
    monkeypatch.setattr(os, "replace", locked)
    done = fta("cutsets", "tree.json", "-o", "sets.csv")
    assert done.code == 2 and "close it" in done.err
    assert sorted(os.listdir()) == ["sets.csv", "tree.json"]
    assert Path("sets.csv").read_text() == "old"


def test_a_drive_without_file_numbers(windows, monkeypatch):
    alike = SimpleNamespace(st_ino=0, st_dev=1, st_mode=0o100644)
    monkeypatch.setattr(streams, "os", SimpleNamespace(stat=lambda path: alike, path=ntpath))
    streams.protect("tree.json", ["sets.csv"])
    with pytest.raises(streams.UsageError, match="is an input"):
        streams.protect("tree.json", ["TREE.JSON"])


@pytest.fixture
def models(fta):
    Path("v[1]").mkdir()
    for name in ("b.json", "a.json", "v[1]/c.json"):
        Path(name).write_text(json.dumps(TREE))

    def checked(*args):
        found = fta("check", "--min-order", 1, "--format", "json", *args).data["checks"]
        return [Path(check["file"]).as_posix() for check in found]

    return checked


def test_wildcards(fta, models):
    assert models("*.json", "a.json") == models("?.json") == ["a.json", "b.json"]
    assert models("v[1]/*") == ["v[1]/c.json"]
    assert models("**/*.json") == ["a.json", "b.json", "v[1]/c.json"]
    assert fta("validate", "*.json").out.count("is valid") == 2


@pytest.mark.skipif(sys.platform == "win32", reason="no file can have this name")
def test_a_real_name_wins_over_a_pattern(models):
    Path("?.json").write_text(json.dumps(TREE))
    assert models("?.json") == ["?.json"]


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["validate", "a.json", "*.yaml"], "no file matches `*.yaml`"),
        (["quantify", "*.json"], "needs one name"),
        (["validate", "a.json", "--top", "?.json"], "`?.json`"),
    ],
)
def test_patterns_that_are_not_expanded(fta, models, args, message):
    done = fta(*args)
    assert done.code == 2 and message in done.err
