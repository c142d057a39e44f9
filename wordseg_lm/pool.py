"""Share work out between processes, with flat memory."""

import functools
import itertools
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from wordseg_lm.errors import Messages, WordsegError
from wordseg_lm.signals import leave_signals_to_parent, signals_held

if TYPE_CHECKING:  # these are slow to import, and one process needs none of them
    from concurrent.futures import Future, ProcessPoolExecutor

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_PROGRESS_INTERVAL = 0.1  # seconds
_function: Callable[[Any], Any]  # in a worker, what it applies to each item


def _context() -> Any:
    import multiprocessing

    # A forked worker shares the parent's lexicon as well as its mapped files.
    return multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


def _exit_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _finish_late_imports() -> None:
    """Import what the decoder imports late. A fork in the middle of another thread's import would hang."""
    import regex  # noqa: F401
    import sentencepiece  # noqa: F401


def _renew_property_locks() -> None:
    """Free each `cached_property` of this package, in a process that was forked.

    Before Python 3.12 each has a lock, which stays held for ever if another thread held it at the fork.
    """
    import threading

    modules = [module for name, module in list(sys.modules.items()) if name.startswith(f"{__package__}.")]
    classes = [value for module in modules for value in vars(module).values() if isinstance(value, type)]
    for attribute in (attribute for owner in classes for attribute in vars(owner).values()):
        if isinstance(attribute, functools.cached_property) and "lock" in vars(attribute):
            vars(attribute)["lock"] = threading.RLock()


def _start_worker(function: Callable[[Any], Any], is_quiet: bool) -> None:
    import threading

    global _function
    _function, Messages.quiet = function, is_quiet
    leave_signals_to_parent()
    _renew_property_locks()
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _call(item: Any) -> Any:
    return _function(item)


@contextmanager
def _workers(function: Callable[[Any], Any], jobs: int) -> Iterator["ProcessPoolExecutor"]:
    """Start `jobs` processes, in which `_call` applies `function`."""
    import threading
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    if threading.active_count() > 1:
        _finish_late_imports()
    pool = ProcessPoolExecutor(jobs, _context(), _start_worker, (function, Messages.quiet))
    try:
        with signals_held():
            started = pool.submit(int)  # forks now, before there is a thread of ours
        started.result()
        yield pool
    except BrokenExecutor:
        raise WordsegError("a worker process was killed, perhaps for lack of memory; lower --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def mapped(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Generator[Answer, None, None]:
    """Apply `function` to each item, in order, using `jobs` processes. One job needs no other process."""
    return (function(item) for item in items) if jobs == 1 else ordered_map(function, items, jobs)


def ordered_map(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int, read_ahead: bool = True
) -> Generator[Answer, None, None]:
    """Apply `function` to each item in `jobs` other processes, and yield the answers in order.

    With `read_ahead` a thread takes the items, so an answer is given even while the next item is awaited.
    Without it they are taken in the caller's thread, as a database cursor needs.
    """
    import queue
    import threading

    pending: queue.Queue[Future[Answer] | BaseException | None] = queue.Queue(4 * jobs)

    def feed() -> None:
        try:
            for item in items:
                pending.put(pool.submit(_call, item))
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    with _workers(function, jobs) as pool:
        if not read_ahead:
            futures = (pool.submit(_call, item) for item in items)
            waiting = deque(itertools.islice(futures, 2 * jobs))
            while waiting:
                yield waiting.popleft().result()
                waiting.extend(itertools.islice(futures, 1))
            return
        threading.Thread(target=feed, daemon=True).start()
        while (future := pending.get()) is not None:
            if isinstance(future, BaseException):
                raise future
            yield future.result()


class _Stopped(Exception):
    """Unwinds a long task, so that it removes its partial output."""


class _LongTask:
    """A function of an item and an `advance`, with the memory that it shares with the first process."""

    def __init__(self, function: Callable[[Any, Callable[[int], None]], Any]) -> None:
        self._function = function
        self._progress, self.is_stopping = _context().Value("q", 0), _context().RawValue("b", False)

    def __call__(self, item: Any) -> Any:
        self._advance(0)
        return self._function(item, self._advance)

    def _advance(self, amount: int) -> None:
        if self.is_stopping.value:
            raise _Stopped
        if amount:
            with self._progress.get_lock():
                self._progress.value += amount

    def progress(self) -> int:
        return int(self._progress.get_obj().value)  # without the lock, which a killed worker may hold


def run_long_tasks(
    function: Callable[[Item, Callable[[int], None]], Answer],
    items: Iterable[Item],
    jobs: int,
    advance: Callable[[int], None],
    take: Callable[[Item, Answer], None],
) -> None:
    """Call `function(item, advance)` for each item in `jobs` other processes, and `take` each answer here.

    Answers are taken as they come. A task must call its `advance` often, if only with 0: that passes its
    progress on, and ends the task if the run has been interrupted.
    """
    from concurrent.futures import FIRST_COMPLETED, wait

    task, remaining, progress_shown = _LongTask(function), iter(items), 0
    running: dict[Future[Answer], Item] = {}
    try:
        with _workers(task, jobs) as pool:
            try:
                while True:
                    for item in itertools.islice(remaining, 2 * jobs - len(running)):
                        running[pool.submit(_call, item)] = item
                    if not running:
                        return
                    for future in wait(running, _PROGRESS_INTERVAL, FIRST_COMPLETED).done:
                        take(running.pop(future), future.result())
                    progress = task.progress()
                    advance(progress - progress_shown)
                    progress_shown = progress
            finally:
                task.is_stopping.value = True
    finally:  # a task may have finished while the others were being stopped
        for future, item in running.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                take(item, future.result())
