"""How much memory the machine has, and how much this process uses, in bytes."""

from __future__ import annotations

import os
import sys
from contextlib import suppress

from fta_cli.output.renderers import console


def machine_memory() -> float:
    size = float("inf")
    if console.WINDOWS:
        return _windows_machine_memory() or size
    with suppress(AttributeError, ValueError, OSError):
        size = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max") as container:
        size = min(size, int(container.read()))
    return size


def memory_in_use() -> int:
    if console.WINDOWS:
        return _windows_memory_in_use()
    with suppress(OSError), open("/proc/self/statm", "rb") as pages:
        return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    with suppress(ImportError):
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024
    return 0


def _windows_machine_memory() -> int:
    import ctypes
    import struct

    layout = struct.Struct("2I7Q")  # MEMORYSTATUSEX: its size, the load, the physical total, ...
    record = ctypes.create_string_buffer(struct.pack("I", layout.size), layout.size)
    if not console.kernel32().GlobalMemoryStatusEx(record):
        return 0
    return int(layout.unpack(record.raw)[2])


def _windows_memory_in_use() -> int:
    import ctypes
    import struct

    layout = struct.Struct("2I8N")  # PROCESS_MEMORY_COUNTERS: size, faults, peak, working set, ...
    record = ctypes.create_string_buffer(layout.size)
    this_process = ctypes.c_void_p(-1)
    if not console.kernel32().K32GetProcessMemoryInfo(this_process, record, layout.size):
        return 0
    return int(layout.unpack(record.raw)[3])
