"""Runs one job for each of several files, on all cores."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from fta_cli.cli.memory import machine_memory
from fta_cli.cli.watch import MEMORY_SHARE, Stopped, Watch
from fta_cli.engine.messages import progress
from fta_cli.model.diagnostics import LimitError

T = TypeVar("T")
WORTH_FROM = 400_000  # bytes in all; on less, starting a process costs more than it saves


def for_each_file(job: Callable[[str], T], files: Sequence[str], watch: Watch) -> list[T]:
    """The results in the order of the files. `job` must survive pickling."""
    sizes = {file: _size(file) for file in files}
    count = min(len(files), _cores())
    if count < 2 or sum(sizes.values()) < WORTH_FROM or not all(map(os.path.isfile, files)):
        return [job(file) for file in files]
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    # Not forked, since the watch's thread is running.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _ignore_interrupts)
    memory = (watch.max_memory or MEMORY_SHARE * machine_memory()) / count
    try:
        futures = {
            file: pool.submit(_watched, job, file, watch.timeout, memory)
            for file in sorted(files, key=lambda file: -sizes[file])  # so the cores end together
        }
        progress.note(f"solved 0 of {len(files)} files")
        for done, future in enumerate(as_completed(futures.values()), 1):
            future.result()
            progress.note(f"solved {done} of {len(files)} files")
        return [futures[file].result() for file in files]
    except BrokenExecutor:
        raise LimitError("a worker process was killed, probably for want of memory") from None
    finally:
        for child in multiprocessing.active_children():
            child.kill()
        pool.shutdown(cancel_futures=True)


def _size(file: str) -> int:
    with suppress(OSError, ValueError):
        return os.path.getsize(file)
    return 0


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _ignore_interrupts() -> None:
    """The parent hears Ctrl-C too, and ends the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _watched(job: Callable[[str], T], file: str, timeout: float | None, memory: float) -> T:
    watch = Watch(timeout, memory, lambda: "")
    watch.hide()
    try:
        with watch:
            return job(file)
    except Stopped as stop:
        message = f"{stop.args[0].message} by the worker for `{file}`, which has its share of it"
        raise LimitError(message, stop.args[0].advice) from None
