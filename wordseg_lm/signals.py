"""Handle the signals that stop a command: Ctrl-C, a kill, and the loss of its terminal.

Each is turned into an exception, which unwinds the stack and so removes any partial output. Python prints and
then forgets an exception that is raised in a finaliser or in one of its own hooks round a fork, so a signal
that arrives at such a moment needs care.
"""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

_STOPPING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_SHELL_STATUS = 128  # a shell reports a signal as this plus its number
_RETRY_AFTER = 0.01  # seconds


class _Killed(SystemExit):
    def __init__(self, number: int) -> None:
        super().__init__(_SHELL_STATUS + number)
        self.number = number


def _exit(number: int, _frame: object) -> NoReturn:
    raise _Killed(number)


def _send(number: int) -> None:
    if os.name == "posix":
        os.kill(os.getpid(), number)  # unlike raise_signal, this wakes the main thread from a read
    else:
        signal.raise_signal(number)


def _send_again(forgotten: Any) -> None:
    """Repeat a signal whose exception Python could not raise.

    It is sent from another thread and a moment later, since an exception would be forgotten in this hook too.
    """
    error = forgotten.exc_value
    if not isinstance(error, KeyboardInterrupt | _Killed):
        sys.__unraisablehook__(forgotten)
        return
    import threading

    threading.Timer(_RETRY_AFTER, _send, [getattr(error, "number", signal.SIGINT)]).start()


def stop_command_on_signals() -> None:
    """Turn each stopping signal into an exception in the main thread."""
    for number in _STOPPING:
        # Ctrl-C raises KeyboardInterrupt already. What nohup ignores stays ignored.
        if number != signal.SIGINT and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _exit)
    sys.unraisablehook = _send_again


def leave_signals_to_parent() -> None:
    """Make a worker ignore the terminal's signals. Its parent ends it, with SIGTERM."""
    for number in _STOPPING:
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)


@contextmanager
def ending_on_signals(end: Callable[[], None]) -> Iterator[None]:
    """Call `end` on each stopping signal, in a `with` block that is the last work of the program.

    Signals are ignored after the block, so that a second Ctrl-C cannot spoil an exit that is under way.
    """
    for number in _STOPPING:
        if signal.getsignal(number) != signal.SIG_IGN or number == signal.SIGINT:
            signal.signal(number, lambda *_: end())
    try:
        yield
    finally:
        for number in _STOPPING:
            signal.signal(number, signal.SIG_IGN)


@contextmanager
def signals_held() -> Iterator[None]:
    """Delay any stopping signal until the end of a short `with` block."""
    arrived: list[int] = []
    handlers: dict[int, Any] = {}
    try:
        with suppress(ValueError):  # this is not the main thread, and so no handler runs in it
            for number in _STOPPING:
                if callable(handler := signal.getsignal(number)):
                    signal.signal(number, lambda number, _: arrived.append(number))
                    handlers[number] = handler
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in arrived:
            handlers[number](number, None)
