"""Provide the memory budget, temporary folder and progress bar of one build."""

import errno
import itertools
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import TypeVar

from wordseg_lm.errors import InputError, is_full
from wordseg_lm.files.progress import Progress

Item = TypeVar("Item")
DEFAULT_MEMORY = 1 << 30
_LIBRARIES = 350 << 20  # the address space that the loaded libraries and the stacks take
_M_ARENA_MAX = -8
_NEARLY_FULL = 16 << 20


@dataclass
class Workspace:
    """What the steps of a build share. `memory` is in bytes."""

    folder: str
    memory: int
    progress: Progress
    _serial: Iterator[int] = field(default_factory=itertools.count)

    def path(self, name: str) -> str:
        """Return a path in the temporary folder that nothing else has."""
        return os.path.join(self.folder, f"{next(self._serial)}-{name}")


def _within_address_space(memory: int) -> int:
    """Return as much of a memory budget as `ulimit -v` leaves.

    Under such a limit the threads are also made to share one heap.
    """
    if sys.platform != "linux":
        return memory
    import ctypes
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return memory
    with suppress(AttributeError):  # only glibc has it, and reserves 64 MB for each thread without it
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    return min(memory, max(0, limit - _LIBRARIES) * 2 // 3)


def _is_out_of_room(folder: str, error: OSError) -> bool:
    """Tell whether it is the temporary folder that ran out of room, and not an output file."""
    if not is_full(error) or not str(error.filename or folder).startswith(folder):
        return False
    return error.errno != errno.ENOSPC or shutil.disk_usage(folder).free < _NEARLY_FULL


@contextmanager
def workspace(temp: str | None = None, memory: int = DEFAULT_MEMORY) -> Iterator[Workspace]:
    """Yield a workspace whose files are removed however the build ends."""
    try:
        folder = tempfile.TemporaryDirectory(prefix="lm-build-", dir=temp, ignore_cleanup_errors=True)
    except OSError as error:
        raise InputError(f"{temp}: cannot hold temporary files ({error.strerror}); change --temp") from None
    with folder, Progress() as progress:
        path = os.path.abspath(folder.name)
        if any("\ud800" <= char <= "\udfff" for char in path):  # how Python holds a byte that is not UTF-8
            raise InputError(
                f"{os.path.dirname(path)}: its name is not UTF-8, which counting needs; change --temp"
            )
        try:
            yield Workspace(path, _within_address_space(memory), progress)
        except OSError as error:
            if _is_out_of_room(path, error):
                raise InputError(
                    f"{os.path.dirname(path)}: {error.strerror}; free some space or change --temp"
                ) from None
            raise


def share_of_memory(percent: float) -> int:
    """Return a share of the machine's memory in bytes, or the default budget if its size cannot be told."""
    if hasattr(os, "sysconf"):
        return int(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * percent / 100)
    if sys.platform == "win32":
        import ctypes

        kilobytes = ctypes.c_ulonglong()
        if ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes)):
            return int(kilobytes.value * 1024 * percent / 100)
    return DEFAULT_MEMORY


def cores() -> int:
    """Return how many processors this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def ahead(items: Iterator[Item]) -> Iterator[Item]:
    """Yield the same items, making each in another thread while the one before it is in use.

    The first, which may take minutes, is made in this thread, where Ctrl-C can stop it.
    """
    with ThreadPoolExecutor(1) as thread:
        item = next(items, None)
        while item is not None:
            following = thread.submit(next, items, None)
            yield item
            item = following.result()
