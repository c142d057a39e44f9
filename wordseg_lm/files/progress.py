"""Show a progress bar on standard error, only on a terminal and only for long work."""

import os
import sys
import time
from typing import TYPE_CHECKING, NoReturn

from wordseg_lm.errors import Messages

if TYPE_CHECKING:
    from tqdm import tqdm

_DELAY = 0.5  # seconds of work before a bar appears


def _new_bar(label: str, total: int | None, done: int) -> "tqdm[NoReturn]":
    # A short run never gets here, and so does not pay for these imports.
    import threading

    from tqdm import tqdm

    # By default tqdm starts a thread and takes a semaphore, and workers may be forked after this.
    tqdm.monitor_interval = 0
    tqdm.set_lock(threading.RLock())
    size = os.get_terminal_size(sys.stderr.fileno())
    return tqdm(
        desc=label,
        total=total,
        initial=done,
        bar_format="{l_bar}{bar}| {remaining} left"
        if total
        else "{desc}: {n_fmt}B"
        if done
        else "{desc} ...",
        unit_scale=True,
        miniters=1,
        leave=False,
        # Some terminals report a size of 0, at which tqdm would draw nothing.
        ncols=(size.columns or 80) - 1,
        nrows=size.lines or 24,
    )


class Progress:
    """The progress of a command, one stage at a time. Use it in a `with` block."""

    def __init__(self, enabled: bool = True) -> None:
        self._enabled = enabled and not Messages.quiet and sys.stderr is not None and sys.stderr.isatty()
        self._shown_from = time.monotonic() + _DELAY
        self._label, self._done = "", 0
        self._total: int | None = None
        self._bar: tqdm[NoReturn] | None = None

    def stage(self, label: str, total: int | None = None) -> None:
        """Start a stage of `total` units of work. With no total, the units are bytes."""
        self._close()
        self._label, self._total, self._done = label, total, 0
        self.advance(0)

    def advance(self, amount: int) -> None:
        """Count `amount` more units as done."""
        if not self._done:
            self._close()  # a stage with no total shows a count only once it has one
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif self._enabled and time.monotonic() >= self._shown_from:
            self._bar = _new_bar(self._label, self._total, self._done)

    def clear(self) -> None:
        """Erase the bar until the next `advance`, so that output can be written to the same terminal."""
        if self._bar is not None:
            self._bar.clear()

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self._close()
