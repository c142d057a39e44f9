"""Stop a command from replacing a file that it reads, except by that file's own repair.

Every reader reports its file here, and `atomic.output_file` asks before it replaces one.
"""

import os
import stat
from contextlib import suppress

from wordseg_lm.errors import InputError

# By device and inode, which no link or spelling of a path changes: the size and the time when it was opened.
_inputs: dict[tuple[int, int], tuple[int, int]] | None = None


def start() -> None:
    """Begin a new list of inputs. Only a command keeps one, since the Python API writes no file."""
    global _inputs
    _inputs = {}


def identity(file: str | int) -> tuple[int, int] | None:
    """Return the device and inode of a regular file, given its path or its descriptor."""
    with suppress(OSError, ValueError):
        if stat.S_ISREG((status := os.stat(file)).st_mode):
            return status.st_dev, status.st_ino
    return None


def reads(file: str | int) -> None:
    """Record that a file is an input, and its present size and time."""
    if _inputs is not None and (file_id := identity(file)):
        _inputs[file_id] = _size_and_time(file)


def _size_and_time(file: str | int) -> tuple[int, int]:
    return (status := os.stat(file)).st_size, status.st_mtime_ns


def refuse_changed(path: str) -> None:
    """Refuse to replace a file that was saved again after it was read."""
    if _inputs is not None and not (
        (file_id := identity(path)) and _inputs.get(file_id) == _size_and_time(path)
    ):
        raise InputError(
            f"{path}: changed while it was being repaired, and is left as it is now; repair it again"
        )


def refuse_input(output: str) -> None:
    """Refuse an output that is one of the inputs."""
    if _inputs and identity(output) in _inputs:
        raise InputError(
            f"{output}: is an input, and this output would take its place; write to another path"
        )
