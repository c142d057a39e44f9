"""Share work out between processes, with flat memory."""

import itertools
from collections import deque
from collections.abc import Callable, Generator, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:  # this and `processes` are slow to import, and one process needs neither
    from concurrent.futures import Future

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_PROGRESS_INTERVAL = 0.1  # seconds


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

    from wordseg_lm.processes import worker_processes

    pending: queue.Queue[Future[Answer] | BaseException | None] = queue.Queue(4 * jobs)

    def feed() -> None:
        try:
            for item in items:
                pending.put(submit(item))
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    with worker_processes(function, jobs) as submit:
        if not read_ahead:
            futures = map(submit, items)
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
        from wordseg_lm.processes import CONTEXT

        self._function = function
        self._progress, self.is_stopping = CONTEXT.Value("q", 0), CONTEXT.RawValue("b", False)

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

    from wordseg_lm.processes import worker_processes

    task, remaining, progress_shown = _LongTask(function), iter(items), 0
    running: dict[Future[Answer], Item] = {}
    try:
        with worker_processes(task, jobs) as submit:
            try:
                while True:
                    for item in itertools.islice(remaining, 2 * jobs - len(running)):
                        running[submit(item)] = item
                    if not running:
                        return
                    for future in wait(running, _PROGRESS_INTERVAL, FIRST_COMPLETED).done:
                        take(running.pop(future), future.result())
                    progress = task.progress()
                    advance(progress - progress_shown)
                    progress_shown = progress
            finally:
                task.is_stopping.value = True
                wait(running)  # for each to remove its partial output; a second Ctrl-C cuts this short
    finally:  # a task may have finished while the others were being stopped
        for future, item in running.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                take(item, future.result())
