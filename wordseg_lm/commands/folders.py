"""Write each input to an output of its own. One bad file does not stop the rest, and a run can be resumed."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import NamedTuple

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.pipeline import File, Operation
from wordseg_lm.errors import OptionError, WordsegError, note, report
from wordseg_lm.files import guard
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import Advance
from wordseg_lm.pool import run_long_tasks

_MOST_NAMED = 10
_MOST_SHARES = 1.5  # a file that is over so many times one worker's share of the run is cut into blocks
_PARTIAL = re.compile(r"(?s)\.(.+)\.[0-9a-f]{8}\.partial")  # as `atomic.output_file` names one
_NAME_IN_PARTIAL = 100  # characters


class Route(NamedTuple):
    """An input, and where its output goes."""

    path: str
    output: str
    rejects: str | None = None
    is_in_place: bool = False

    @property
    def targets(self) -> list[str]:
        return [self.output] if self.rejects is None else [self.output, self.rejects]


def _is_finished(route: Route) -> bool:
    """Tell whether each output is there and is newer than the input. An output is named only when whole."""
    if not all(map(os.path.isfile, [route.path, *route.targets])):
        return False
    return all(os.stat(target).st_mtime_ns > os.stat(route.path).st_mtime_ns for target in route.targets)


def _remove_partial_files(routes: Iterable[Route]) -> None:
    """Remove the hidden files that a killed process left, of these outputs only."""
    names_by_folder = defaultdict[str, set[str]](set)
    for route in routes:
        for folder, name in map(os.path.split, map(os.path.realpath, route.targets)):
            names_by_folder[folder].add(name[:_NAME_IN_PARTIAL])
    for folder, names in names_by_folder.items():
        with suppress(OSError):
            for entry in os.listdir(folder):
                if (match := _PARTIAL.fullmatch(entry)) and match[1] in names:
                    os.remove(os.path.join(folder, entry))


def unfinished(routes: Sequence[Route]) -> list[Route]:
    """Return the files that --resume has still to do, and say how many it passes over."""
    if in_place := next((route for route in routes if route.is_in_place), None):
        raise OptionError(
            f"{in_place.path}: is repaired in place, so --resume cannot tell whether that was done; "
            "drop --resume to repair every file again, or give -o another folder"
        )
    _remove_partial_files(routes)
    remaining = [route for route in routes if not _is_finished(route)]
    if finished := len(routes) - len(remaining):
        note(f"passed over {finished:,} of {len(routes):,} files, whose output is finished and up to date")
    return remaining


def _make_folders(route: Route) -> None:
    for target in route.targets:
        os.makedirs(os.path.dirname(target), exist_ok=True)


def _write_whole(
    operation: Operation, frame: writing.Frame, route: Route, advance: Advance
) -> Counts | WordsegError:
    """Read, process and write one file, all in this worker."""
    guard.start()  # the first process has checked the outputs against the other inputs
    counts, file = Counts(), File(route.path, route.is_in_place)
    try:
        _make_folders(route)
        with closing(pipeline.processed(operation, [file], 1, advance, counts)) as files:
            writing.write(files, route.output, route.rejects, frame, route.is_in_place)
    except WordsegError as error:
        return error
    return counts


def _for_one_worker_each(routes: Sequence[Route], jobs: int) -> list[Route]:
    """Choose the files to give to workers whole. A larger one would leave the other workers idle."""
    if jobs == 1 or len(routes) == 1:
        return []
    sizes = {route: os.path.getsize(route.path) for route in routes if os.path.isfile(route.path)}
    largest = _MOST_SHARES * sum(sizes.values()) / jobs
    return [route for route, size in sizes.items() if size <= largest]


class FolderRun:
    """One run over some files, which knows at any moment which of them are not written."""

    def __init__(
        self, operation: Operation, frame: writing.Frame, routes: Sequence[Route], totals: Counts
    ) -> None:
        self._operation, self._frame, self._routes, self._totals = operation, frame, routes, totals
        self.unwritten = dict.fromkeys(routes)

    def write(self, jobs: int, progress: Progress) -> None:
        """Write every file that can be. However the run ends, say which were not written."""
        try:
            routes = list(filter(self._may_be_written, self._routes))
            if whole := _for_one_worker_each(routes, jobs):
                task = partial(_write_whole, self._operation, self._frame)
                run_long_tasks(task, whole, jobs, progress.advance, self._take)
            tried = set(whole)
            if others := [route for route in routes if route not in tried]:
                self._write_in_blocks(others, jobs, progress)
        except WordsegError as error:  # a worker was killed
            report(str(error))
        finally:
            if self.unwritten:
                self._report_unwritten()

    def _may_be_written(self, route: Route) -> bool:
        try:
            for target in () if route.is_in_place else route.targets:
                guard.refuse_input(target)
        except WordsegError as error:
            report(str(error))
            return False
        return True

    def _take(self, route: Route, answer: Counts | WordsegError) -> None:
        if isinstance(answer, WordsegError):
            report(str(answer))
        else:
            self._totals.add(answer)
            del self.unwritten[route]

    def _write_in_blocks(self, routes: list[Route], jobs: int, progress: Progress) -> None:
        inputs = (File(route.path, route.is_in_place) for route in routes)
        with closing(
            pipeline.processed(self._operation, inputs, jobs, progress.advance, self._totals)
        ) as files:
            for route, file in zip(routes, files):
                try:
                    _make_folders(route)
                    writing.write([file], route.output, route.rejects, self._frame, route.is_in_place)
                    del self.unwritten[route]
                except WordsegError as error:
                    report(str(error))

    def _report_unwritten(self) -> None:
        _remove_partial_files(self.unwritten)
        count, total = len(self.unwritten), len(self._routes)
        names = ", ".join(route.output for route in list(self.unwritten)[:_MOST_NAMED])
        message = f"{count} of {total} files were not written: {names}"
        if count > _MOST_NAMED:
            message += f" and {count - _MOST_NAMED} more"
        if count < total:
            message += "; the others are done"
        if not any(route.is_in_place for route in self._routes):
            message += "; to write only these, run the same command with --resume"
        report(message)
