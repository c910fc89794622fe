"""Whether a stream is a terminal, and whether it understands colour and cursor codes."""

from __future__ import annotations

import os
import sys
from typing import Any, TextIO

WINDOWS = sys.platform == "win32"
_ENABLE_CODES = 0x0001 | 0x0004  # ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING


def is_terminal(stream: TextIO) -> bool:
    """On Windows `isatty` is also true of NUL, which has no console mode."""
    return stream.isatty() and (not WINDOWS or _console_mode(stream) is not None)


def enable_codes(stream: TextIO) -> bool:
    """Turn escape codes on where that is needed, and return whether they may be written."""
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if not WINDOWS:
        return True
    mode = _console_mode(stream)
    if mode is None:
        return False
    return bool(kernel32().SetConsoleMode(_handle(stream), mode | _ENABLE_CODES))


def kernel32() -> Any:
    """The Windows system library."""
    import ctypes

    return ctypes.windll.kernel32  # type: ignore[attr-defined, unused-ignore]


def _handle(stream: TextIO) -> Any:
    import ctypes
    import msvcrt

    handle = msvcrt.get_osfhandle(stream.fileno())  # type: ignore[attr-defined, unused-ignore]
    return ctypes.c_void_p(handle)


def _console_mode(stream: TextIO) -> int | None:
    import ctypes

    mode = ctypes.c_uint32()
    try:
        has_mode = kernel32().GetConsoleMode(_handle(stream), ctypes.pointer(mode))
    except OSError:  # no handle stands behind the stream
        return None
    return mode.value if has_mode else None
