"""Standard input, standard error and the file of `-o`."""

from __future__ import annotations

import codecs
import errno
import io
import os
import stat
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TextIO

from fta_cli.cli.wildcards import is_pattern, matches
from fta_cli.formats.source import decode, is_special, read_path, read_stream
from fta_cli.model.diagnostics import Diagnostic, FtaError, Location, ModelError, UsageError, error
from fta_cli.output.renderers import console

STDIN = "<stdin>"
DEFAULT_FILE = "tree.yaml"
MAX_ALIKE = 5  # warnings of one kind; more would bury the result
_CHUNK = 1 << 20  # bytes


def complain(diagnostics: Iterable[Diagnostic], in_full: bool = False) -> None:
    """Write errors and warnings to stderr: MAX_ALIKE warnings of a kind, unless `in_full`."""
    from functools import cache

    from fta_cli.output.renderers.diagnostics import show_diagnostics

    seen: Counter[str] = Counter()
    shown = []
    for diagnostic in diagnostics:
        capped = not in_full and diagnostic.code not in ("not-kept", "idle-waiver", "idle-check")
        seen[diagnostic.code] += 1 if capped and diagnostic.severity == "warning" else 0
        if seen[diagnostic.code] <= MAX_ALIKE or diagnostic.severity == "error":
            shown.append(diagnostic)
    with suppress(OSError):
        show_diagnostics(shown, sys.stderr, cache(_lines_of))
    for code, count in seen.items():
        if count > MAX_ALIKE:
            remark(f"{count - MAX_ALIKE:,} more warnings of kind {code}; `fta validate` lists all")


def remark(text: str) -> None:
    from fta_cli.output.renderers.terminal import Terminal

    with suppress(OSError):
        sys.stderr.write(Terminal(sys.stderr).styled(f"note: {text}", "note") + "\n")


def silence(stream: TextIO) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def is_closed_pipe(problem: Exception) -> bool:
    """Whether a write failed since its reader has gone. Windows reports that as EINVAL."""
    if isinstance(problem, BrokenPipeError):
        return True
    if not isinstance(problem, OSError) or problem.errno != errno.EINVAL or problem.filename:
        return False
    with suppress(OSError):  # on a file, it is a failed write
        return not stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    return True


def cause_of(problem: OSError) -> str:
    return (problem.strerror or str(problem)).lower()


def prepare_streams() -> None:
    """Make redirected output the same bytes on every system: UTF-8, with plain line feeds.

    A closed stdout becomes a stream that raises, and a closed stderr one that discards.
    """
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not console.is_terminal(stream):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _lines_of(file: str) -> Sequence[str]:
    with suppress(FtaError):
        if os.path.isfile(file):
            return decode(read_path(file), file).text.split("\n")
    return ()


def read_input(file: str | None) -> tuple[bytes, str]:
    """The content and name of FILE. Without one: what is piped in, or else tree.yaml."""
    if file == "-" or (file is None and sys.stdin and not sys.stdin.isatty()):
        data = read_stream(sys.stdin.buffer, STDIN) if sys.stdin else b""
        if data or file:
            return data, STDIN
    if file is None:
        if not os.path.exists(DEFAULT_FILE):
            message = f"no model: name a FILE, pipe one in, or keep a {DEFAULT_FILE} here"
            raise UsageError(message, f"`fta example > {DEFAULT_FILE}` writes one to start from")
        file = DEFAULT_FILE
        remark(f"reading {file}")
    if is_pattern(file):
        raise _unexpanded(file)
    return read_path(file), file


def _unexpanded(pattern: str) -> ModelError:
    files = matches(pattern)
    message = f"no file matches `{pattern}`"
    if files:
        message = f"`{pattern}` is a pattern, and this command needs one name, such as `{files[0]}`"
    return ModelError(error("unreadable", message, "", Location(pattern)))


def same_path(one: str, other: str) -> bool:
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def protect(file: str, targets: Iterable[str | None]) -> None:
    """Refuse to go on if one of the output `targets` is the input `file`."""
    for target in filter(None, targets):
        with suppress(OSError, ValueError):
            read = os.fstat(sys.stdin.fileno()) if file == STDIN else os.stat(file)
            # Some network drives on Windows give every file the number 0.
            same = (
                os.path.samestat(read, os.stat(target)) if read.st_ino else same_path(file, target)
            )
            if same and stat.S_ISREG(read.st_mode):
                raise UsageError(
                    f"`{target}` is an input, and is never overwritten", "pick another"
                )


@contextmanager
def opened(
    target: str | None, encoding: str | None = None, for_excel: bool = False
) -> Iterator[TextIO]:
    """Open the file of `-o`, or stdout. A file is replaced only once the result is whole."""
    path = None if target == "-" else target
    try:
        if path is None:
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
            yield sys.stdout
            sys.stdout.flush()
        elif is_special(path):
            with open(path, "w", encoding="utf-8", errors="backslashreplace", newline="") as device:
                yield device
        else:
            with _replacing(os.path.realpath(path), for_excel) as file:
                yield file
    except OSError as problem:
        if isinstance(problem, BrokenPipeError) or (path is None and is_closed_pipe(problem)):
            silence(sys.stdout)  # the reader has what it wanted; the exit code is still to come
            return
        advice = ""
        if console.WINDOWS and isinstance(problem, PermissionError) and os.path.isfile(path or ""):
            advice = "if it is open in another program, such as Excel, close it there"
        message = f"cannot write `{target or 'standard output'}`: {cause_of(problem)}"
        raise UsageError(message, advice) from None


@contextmanager
def _replacing(target: str, for_excel: bool) -> Iterator[TextIO]:
    draft = os.path.join(os.path.dirname(target), f".fta-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "x", encoding="utf-8", errors="backslashreplace", newline="") as file:
            yield file
        if for_excel:
            _mark_as_utf8(draft)
        if os.path.exists(target):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        if os.path.exists(draft):
            with suppress(OSError):
                os.chmod(draft, 0o600)  # Windows removes no read-only file
            os.remove(draft)


def _mark_as_utf8(path: str) -> None:
    """Put a byte-order mark first, without which Excel misreads all but ASCII.

    A file of ASCII alone needs none, and is left as simple readers expect it.
    """
    with open(path, "r+b") as file:
        if all(chunk.isascii() for chunk in iter(lambda: file.read(_CHUNK), b"")):
            return
        file.seek(0)
        carried = codecs.BOM_UTF8  # each chunk moves along by the length of the mark
        while chunk := file.read(_CHUNK):
            file.seek(-len(chunk), os.SEEK_CUR)
            data = carried + chunk
            file.write(data[: len(chunk)])
            carried = data[len(chunk) :]
        file.write(carried)
