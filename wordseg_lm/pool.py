"""Mapping over a stream in several processes, in order, with flat memory."""

import itertools
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from typing import Any, TypeVar

from wordseg_lm.errors import WordsegError
from wordseg_lm.signals import leave_signals_to_parent, signals_held

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_function: Callable[[Any], Any]


def _exit_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start(function: Callable[[Any], Any]) -> None:
    import threading

    global _function
    _function = function
    leave_signals_to_parent()
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _call(item: Any) -> Any:
    return _function(item)


def mapped(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Generator[Answer, None, None]:
    """In this process, or in several."""
    return (function(item) for item in items) if jobs == 1 else ordered_map(function, items, jobs)


def ordered_map(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int, read_ahead: bool = True
) -> Generator[Answer, None, None]:
    """With `read_ahead` a thread takes the items, so a result is given even while the next item is awaited.

    Without it they are taken in the caller's thread, as a database cursor needs.
    """
    import multiprocessing  # these are slow to import, and one process needs none of them
    import queue
    import threading
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    # A forked worker shares the parent's lexicon as well as its mapped files.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pending: queue.Queue[Future[Answer] | BaseException | None] = queue.Queue(4 * jobs)

    def feed() -> None:
        try:
            for item in items:
                pending.put(pool.submit(_call, item))
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    pool = ProcessPoolExecutor(jobs, context, _start, (function,))
    try:
        with signals_held():
            started = pool.submit(int)  # forks now, before there is a thread of ours
        started.result()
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
    except BrokenExecutor:
        raise WordsegError("a worker process was killed, perhaps for lack of memory; lower --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)
