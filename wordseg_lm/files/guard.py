"""The one guard on writing: a command never replaces a file that it reads, except by that file's repair.

Every reader reports its file here, and `atomic.output_file` asks before it replaces one.
"""

import os
import stat
from contextlib import suppress

from wordseg_lm.errors import InputError

# By device and inode, which no link or spelling of a path changes.
_inputs: set[tuple[int, int]] | None = None


def start() -> None:
    """Only a command keeps a list. The Python API writes no file."""
    global _inputs
    _inputs = set()


def identity(file: str | int) -> tuple[int, int] | None:
    """Of a regular file, given by its path or its descriptor."""
    with suppress(OSError, ValueError):
        if stat.S_ISREG((found := os.stat(file)).st_mode):
            return found.st_dev, found.st_ino
    return None


def reads(file: str | int) -> None:
    if _inputs is not None and (found := identity(file)):
        _inputs.add(found)


def refuse_input(output: str) -> None:
    if _inputs and identity(output) in _inputs:
        raise InputError(
            f"{output}: is an input, and this output would take its place; write to another path"
        )
