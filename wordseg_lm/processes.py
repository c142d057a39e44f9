"""Worker processes that can be ended at any moment, by us or by the system, without a hang.

`ProcessPoolExecutor` cannot promise that. Its workers answer through one pipe, so it waits for ever for the
rest of an answer whose worker was killed. Here each worker has a pipe of its own, which closes when it dies.
"""

import functools
import multiprocessing
import os
import queue
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any

from wordseg_lm.errors import Messages, WordsegError
from wordseg_lm.signals import leave_signals_to_parent, signals_held

Submit = Callable[[Any], Future[Any]]  # gives an item to the next worker that is free

# A forked worker shares the parent's lexicon as well as its mapped files.
CONTEXT: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


class _WorkerTraceback(Exception):
    """Shows where in a worker an error was raised, since a traceback cannot be pickled."""


def _exit_with_parent() -> None:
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
    modules = [module for name, module in list(sys.modules.items()) if name.startswith(f"{__package__}.")]
    classes = [value for module in modules for value in vars(module).values() if isinstance(value, type)]
    for attribute in (attribute for owner in classes for attribute in vars(owner).values()):
        if isinstance(attribute, functools.cached_property) and "lock" in vars(attribute):
            vars(attribute)["lock"] = threading.RLock()


def _work(function: Callable[[Any], Any], pipe: Connection, is_quiet: bool) -> None:
    """In a worker, reply to each item with its answer and None, or with an error and its traceback."""
    leave_signals_to_parent()
    Messages.quiet = is_quiet
    _renew_property_locks()
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            item = pipe.recv()
            try:
                pipe.send((function(item), None))
            except Exception as error:
                pipe.send((error, traceback.format_exc()))


@contextmanager
def worker_processes(function: Callable[[Any], Any], jobs: int) -> Iterator[Submit]:
    """Start `jobs` processes that apply `function`. They are killed when the block ends, busy or not."""
    processes, idle_pipes = list[multiprocessing.Process](), queue.SimpleQueue[Connection]()
    threads = ThreadPoolExecutor(jobs)  # each waits for one worker; none starts before the first item

    def kill_all() -> None:
        for process in processes:
            process.kill()

    def answer(item: Any) -> Any:
        pipe = idle_pipes.get()
        try:
            pipe.send(item)
            outcome, where_raised = pipe.recv()
        except (EOFError, OSError):
            kill_all()  # the others may be waiting for a lock that it held
            message = "a worker process was killed, perhaps for lack of memory; lower --jobs"
            raise WordsegError(message) from None
        finally:
            idle_pipes.put(pipe)
        if where_raised:
            raise outcome from _WorkerTraceback(where_raised)
        return outcome

    if threading.active_count() > 1:
        _finish_late_imports()
    try:
        with signals_held():
            for _ in range(jobs):
                ours, theirs = CONTEXT.Pipe()
                with theirs:
                    process = CONTEXT.Process(
                        target=_work, args=(function, theirs, Messages.quiet), daemon=True
                    )
                    process.start()
                processes.append(process)
                idle_pipes.put(ours)
        yield lambda item: threads.submit(answer, item)
    finally:
        with signals_held():
            kill_all()
            threads.shutdown(cancel_futures=True)
            for process in processes:
                process.join()
