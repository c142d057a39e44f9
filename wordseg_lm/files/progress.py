"""A progress bar on standard error, drawn only on a terminal and only for long work."""

import os
import sys
import time

from wordseg_lm.errors import Messages

_DELAY, _INTERVAL, _WIDTH = 0.5, 0.1, 24


class Progress:
    def __init__(self, enabled: bool = True) -> None:
        self._enabled = enabled and not Messages.quiet and sys.stderr is not None and sys.stderr.isatty()
        self._next = time.monotonic() + _DELAY
        self._label, self._done = "", 0
        self._total: int | None = None
        self._drawn = False

    def stage(self, label: str, total: int | None = None) -> None:
        """Start a step of `total` units of work, or of an unknown amount."""
        self._label, self._total, self._done = label, total, 0
        self._next -= _INTERVAL
        self.advance(0)

    def advance(self, amount: int) -> None:
        self._done += amount
        if not self._enabled or time.monotonic() < self._next:
            return
        self._next = time.monotonic() + _INTERVAL
        state = f"{self._done / 1e6:.1f} MB" if self._done else "..."
        if self._total:
            share = min(1.0, self._done / self._total)
            state = f"[{'#' * round(share * _WIDTH):.<{_WIDTH}}] {share:.0%}"
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        self._draw(f"{self._label} {state}"[: columns - 1])

    def clear(self) -> None:
        if self._drawn:
            self._draw("")

    def _draw(self, text: str) -> None:
        print(f"\r{text}\x1b[K", end="", file=sys.stderr, flush=True)
        self._drawn = bool(text)

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
