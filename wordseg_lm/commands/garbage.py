"""Collect reference cycles between files, and not while decoding.

The decoder makes millions of objects and no cycles, and Python's usual collections would cost a seventh of
its time. But the readers of XML leave cycles that hold a whole document.
"""

import atexit
import gc
import os
import time

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_WORK_PER_COLLECTION = 30  # times the CPU time that the last collection took
_next_collection = 0.0


def collect_rarely() -> None:
    """Make Python's own collections rare, and skip the one at exit."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def before_next_file() -> None:
    """Free what earlier files left, as often as that can be done at a small cost."""
    global _next_collection
    start = time.process_time()
    if not _next_collection:  # no file has been read, and what exists now lasts for the whole run
        gc.freeze()
        _next_collection = start
    elif start >= _next_collection:
        gc.collect()
        _next_collection = start + _WORK_PER_COLLECTION * (time.process_time() - start)


def _start_afresh() -> None:
    global _next_collection
    _next_collection = 0.0


if hasattr(os, "register_at_fork"):  # a new process counts its CPU time from zero
    os.register_at_fork(after_in_child=_start_afresh)
