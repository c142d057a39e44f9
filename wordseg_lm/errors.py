"""Errors that a user can act on, warnings, and checks of arguments.

Each message is one line that says where, what, and after a semicolon the remedy.
"""

import errno
import math
import operator
import sys
from collections.abc import Collection, Iterable

# The older console of Windows would print an escape sequence as text.
_CLEAR_LINE = "\r" + " " * 79 + "\r" if sys.platform == "win32" else "\r\x1b[K"
_NO_MEMORY = ("failed to map segment", "allocate memory", "bad_alloc", "can't start new thread")


class WordsegError(Exception):
    """The base of every error that is the input's fault and not the program's."""

    @property
    def problem(self) -> str:
        """Return the message without its remedy, which follows the last semicolon."""
        return str(self).rsplit("; ", 1)[0]


class InputError(WordsegError):
    """A file cannot be read as what it should be."""


class MalformedError(InputError):
    """A file does not parse as the kind that it resembles, and may still be read as lines."""


class ModelError(WordsegError):
    """A model is missing, damaged or of a newer format."""


class OptionError(WordsegError, ValueError):
    """An option has a value that is not allowed."""


class ArgumentError(OptionError, TypeError):
    """A call has an argument of the wrong type, or an option that does not exist."""


class Messages:
    """How this process words and shows its warnings and notes. A command sets it when it starts."""

    program = "wordseg-lm"
    quiet = False


def report(message: str) -> None:
    """Print one line on standard error, over any progress bar, even with --quiet."""
    if sys.stderr is not None:
        clear = _CLEAR_LINE * sys.stderr.isatty()
        print(f"{clear}{Messages.program}: {' '.join(message.splitlines())}", file=sys.stderr)


def note(message: str) -> None:
    """Print a message, unless the command is quiet."""
    if not Messages.quiet:
        report(message)


def warn(message: str) -> None:
    note(f"warning: {message}")


def is_full(error: OSError) -> bool:
    """Tell whether a write failed for lack of space, or at a quota or a limit on the size of files."""
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def require_text(text: object) -> None:
    """Refuse anything but a `str`, with advice that fits what was given."""
    if not isinstance(text, str):
        remedy = "give a str"
        if isinstance(text, bytes | bytearray):
            remedy = "decode it first"
        elif text is None or isinstance(text, float | Iterable):
            remedy += ", or use segment_many, which takes many texts and passes None and NaN through"
        raise ArgumentError(
            f"the text is {'None' if text is None else f'of type {type(text).__name__}'}; {remedy}"
        )


def require_texts(texts: object, for_one: str) -> None:
    """Refuse anything but an iterable of texts. `for_one` names the function that takes a single text."""
    if isinstance(texts, str | bytes) or not isinstance(texts, Iterable):
        raise ArgumentError(
            f"the texts are of type {type(texts).__name__}; give a list, or use {for_one} for one"
        )


def require_count(option: str, value: object) -> None:
    """Refuse anything but a whole number of 1 or more."""
    if not hasattr(value, "__index__") or operator.index(value) < 1:
        raise OptionError(f"{option} is {value!r}; give a whole number of 1 or more")


def require_number(option: str, value: object) -> None:
    """Refuse anything but a finite number."""
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise OptionError(f"{option} is {value!r}; give a number")


def require_choice(option: str, value: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise OptionError(f"unknown {option} {value!r}; choose from {', '.join(choices)}")


def is_out_of_memory(error: BaseException) -> bool:
    """Tell whether an error, or its cause, comes from a lack of memory.

    Under a limit on address space, that may show as a library that fails to load or a thread that fails to
    start.
    """
    cause = error.__cause__ or error.__context__
    return (
        isinstance(error, MemoryError)
        or getattr(error, "errno", None) == errno.ENOMEM
        or any(sign in str(error).lower() for sign in _NO_MEMORY)
        or (cause is not None and is_out_of_memory(cause))
    )
