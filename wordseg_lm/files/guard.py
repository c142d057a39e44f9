"""The one guard on writing: a command never replaces a file that it reads, except by that file's repair.

Every reader reports its file here, and `atomic.output_file` asks before it replaces one.
"""

import os
import stat
from contextlib import suppress

from wordseg_lm.errors import InputError

# By device and inode, which no link or spelling of a path changes: the size and the time when it was opened.
_inputs: dict[tuple[int, int], tuple[int, int]] | None = None


def start() -> None:
    """Only a command keeps a list. The Python API writes no file."""
    global _inputs
    _inputs = {}


def identity(file: str | int) -> tuple[int, int] | None:
    """Of a regular file, given by its path or its descriptor."""
    with suppress(OSError, ValueError):
        if stat.S_ISREG((found := os.stat(file)).st_mode):
            return found.st_dev, found.st_ino
    return None


def reads(file: str | int) -> None:
    if _inputs is not None and (found := identity(file)):
        _inputs[found] = _stamp(file)


def _stamp(file: str | int) -> tuple[int, int]:
    return (found := os.stat(file)).st_size, found.st_mtime_ns


def refuse_changed(path: str) -> None:
    """A repair must not replace what was saved after the file was read."""
    if _inputs is not None and not ((found := identity(path)) and _inputs.get(found) == _stamp(path)):
        raise InputError(
            f"{path}: changed while it was being repaired, and is left as it is now; repair it again"
        )


def refuse_input(output: str) -> None:
    if _inputs and identity(output) in _inputs:
        raise InputError(
            f"{output}: is an input, and this output would take its place; write to another path"
        )
