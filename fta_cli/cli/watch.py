"""Watches a run from a second thread: its time, its memory and its progress."""

from __future__ import annotations

import _thread
import signal
import sys
import threading
import time
from collections.abc import Callable

from fta_cli import kernel
from fta_cli.cli.memory import machine_memory, memory_in_use
from fta_cli.cli.streams import remark
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.progress import step_budget
from fta_cli.model.diagnostics import error
from fta_cli.output.renderers.console import enable_codes, is_terminal

MEMORY_SHARE = 0.75
PROGRESS_AFTER, HINT_AFTER, ADVICE_AFTER = 1.0, 2.0, 7.0  # seconds
REPEAT_AFTER = 5.0  # seconds, which lets a stopped run free its memory
_ADVICE = "raise the limit, or ask for less with `--max-order`, `--cutoff`, `--limit` or `--top`"


class Stopped(BaseException):
    """The run reached its time or memory limit. Analyses catch LimitError, but never this."""


class Watch:
    def __init__(
        self, timeout: float | None, max_memory: float | None, way_out: Callable[[], str]
    ) -> None:
        """`way_out` gives advice for when the whole diagram is slow to come."""
        self._way_out = way_out
        self.timeout, self.max_memory = timeout, max_memory
        self._reached = ""
        self._ended = threading.Event()
        self._screen = threading.Lock()
        self._shown = False
        self._may_show = enable_codes(sys.stderr)
        self._on_terminal = is_terminal(sys.stderr)
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Watch:
        self._start = time.monotonic()
        self._handler = signal.signal(signal.SIGTERM, self._stop)
        self._step_budget = step_budget.set(kernel.UNLIMITED if self.timeout else step_budget.get())
        self._thread.start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._ended.set()
        self._thread.join()
        signal.signal(signal.SIGTERM, self._handler)
        step_budget.reset(self._step_budget)
        self.hide()

    def hide(self) -> None:
        """End the progress line, since other output is about to begin."""
        with self._screen:
            self._may_show = False
            self._erase()

    def _erase(self) -> None:
        if self._shown:
            self._shown = False
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()

    def _stop(self, number: int, frame: object) -> None:
        if not self._reached:
            raise SystemExit(128 + number)
        if not self._ended.is_set():
            advice = self._way_out() if progress.being_built() else ""
            raise Stopped(
                error("limit", self._reached, f"{_ADVICE}; {advice}" if advice else _ADVICE)
            )

    def _watch(self) -> None:
        hinted = advised = False
        while not self._ended.wait(min(0.03, self.timeout or 1)):
            elapsed = time.monotonic() - self._start
            self.max_memory = self.max_memory or MEMORY_SHARE * machine_memory()
            if self.timeout and elapsed > self.timeout:
                return self._interrupt(f"the time limit of {self.timeout:g} s was reached")
            if memory_in_use() > self.max_memory:
                size = f"{self.max_memory / 2**20:,.0f} MiB"
                return self._interrupt(f"the memory limit of {size} was reached")
            with self._screen:
                if elapsed > HINT_AFTER and not hinted and progress.current():
                    hinted = True
                    self._hint()
                if (
                    elapsed > ADVICE_AFTER
                    and not advised
                    and self._on_terminal
                    and progress.being_built()
                ):
                    advised = True
                    self._advise()
                if elapsed > PROGRESS_AFTER and self._may_show:
                    self._shown = True
                    sys.stderr.write(f"\r{progress.current() or 'reading'} ({elapsed:.0f} s)\x1b[K")
                    sys.stderr.flush()
        return None

    def _advise(self) -> None:
        if advice := self._way_out():
            self._erase()
            remark(f"the exact diagram is slow to come, and may be out of reach; {advice}")

    def _hint(self) -> None:
        _, _, reason, remedy = kernel.choice()
        if reason:
            self._erase()
            remark(f"the slow Python kernel is running because {reason}; for speed, {remedy}")

    def _interrupt(self, reason: str) -> None:
        self._reached = reason
        # Again and again: Python swallows an exception that lands in a finalizer.
        while not self._ended.is_set():
            if hasattr(signal, "pthread_kill"):  # a real signal also ends a wait for input
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
            else:
                _thread.interrupt_main(signal.SIGTERM)
            self._ended.wait(REPEAT_AFTER)
