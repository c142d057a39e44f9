"""Write each input to an output of its own. One bad file does not stop the rest, and a run can be resumed."""

import os
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.pipeline import File, Operation
from wordseg_lm.errors import OptionError, WordsegError, note, report
from wordseg_lm.files import guard
from wordseg_lm.files.atomic import remove_partial_files
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import Advance
from wordseg_lm.pool import run_long_tasks

_MOST_NAMED = 10
_MOST_SHARES = 1.5  # a file that is over so many times one worker's share of the run is cut into blocks
_MOST_FED = 24  # about how many workers the first process can keep busy with blocks


class Assignment(NamedTuple):
    """An input, and where its output goes."""

    path: str
    output: str
    rejects: str | None = None
    is_in_place: bool = False

    @property
    def targets(self) -> list[str]:
        return [self.output] if self.rejects is None else [self.output, self.rejects]


def _is_finished(assignment: Assignment) -> bool:
    """Tell whether each output is there and is newer than the input. An output is named only when whole."""
    if not all(map(os.path.isfile, [assignment.path, *assignment.targets])):
        return False
    return all(
        os.stat(target).st_mtime_ns > os.stat(assignment.path).st_mtime_ns for target in assignment.targets
    )


def _remove_partial_files(assignments: Iterable[Assignment]) -> None:
    remove_partial_files(target for assignment in assignments for target in assignment.targets)


def unfinished(assignments: Sequence[Assignment]) -> list[Assignment]:
    """Return the files that --resume has still to do, and say how many it passes over."""
    if in_place := next((assignment for assignment in assignments if assignment.is_in_place), None):
        raise OptionError(
            f"{in_place.path}: is repaired in place, so --resume cannot tell whether that was done; "
            "drop --resume to repair every file again, or give -o another folder"
        )
    _remove_partial_files(assignments)
    remaining = [assignment for assignment in assignments if not _is_finished(assignment)]
    if finished := len(assignments) - len(remaining):
        note(
            f"passed over {finished:,} of {len(assignments):,} files, whose output is finished and newer "
            "than them; --resume cannot tell what wrote those, so if the options, the model or the word "
            "lists have changed since, run again without it"
        )
    return remaining


def _make_folders(assignment: Assignment) -> None:
    for target in assignment.targets:
        os.makedirs(os.path.dirname(target), exist_ok=True)


def _write_whole(
    operation: Operation, frame: writing.Frame, assignment: Assignment, advance: Advance
) -> Counts | WordsegError:
    """Read, process and write one file, all in this worker."""
    guard.start()  # the first process has checked the outputs against the other inputs
    counts, file = Counts(), File(assignment.path, assignment.is_in_place)
    try:
        _make_folders(assignment)
        with closing(pipeline.processed(operation, [file], 1, advance, counts)) as files:
            writing.write(files, assignment.output, assignment.rejects, frame, assignment.is_in_place)
    except WordsegError as error:
        return error
    return counts


def _for_one_worker_each(assignments: Sequence[Assignment], jobs: int) -> list[Assignment]:
    """Choose the files to give to workers whole. A larger one would leave the other workers idle."""
    if jobs == 1 or len(assignments) == 1:
        return []
    sizes = {
        assignment: os.path.getsize(assignment.path)
        for assignment in assignments
        if os.path.isfile(assignment.path)
    }
    largest = _MOST_SHARES * sum(sizes.values()) / min(jobs, _MOST_FED)
    return [assignment for assignment, size in sizes.items() if size <= largest]


class FolderRun:
    """One run over some files, which knows at any moment which of them are not written."""

    def __init__(
        self, operation: Operation, frame: writing.Frame, assignments: Sequence[Assignment], totals: Counts
    ) -> None:
        self._operation, self._frame, self._assignments, self._totals = operation, frame, assignments, totals
        self.unwritten = dict.fromkeys(assignments)
        self._finished_earlier = set(filter(_is_finished, assignments))

    def write(self, jobs: int, progress: Progress) -> None:
        """Write every file that can be. However the run ends, say which were not written."""
        try:
            assignments = list(filter(self._may_be_written, self._assignments))
            if whole := _for_one_worker_each(assignments, jobs):
                task = partial(_write_whole, self._operation, self._frame)
                run_long_tasks(task, whole, jobs, progress.advance, self._take)
            tried = set(whole)
            if others := [assignment for assignment in assignments if assignment not in tried]:
                self._write_in_blocks(others, jobs, progress)
        except WordsegError as error:  # a worker was killed
            report(str(error))
        finally:
            if self.unwritten:
                self._report_unwritten()

    def _may_be_written(self, assignment: Assignment) -> bool:
        try:
            for target in () if assignment.is_in_place else assignment.targets:
                guard.refuse_input(target)
        except WordsegError as error:
            report(str(error))
            return False
        return True

    def _take(self, assignment: Assignment, answer: Counts | WordsegError) -> None:
        if isinstance(answer, WordsegError):
            report(str(answer))
        else:
            self._totals.add(answer)
            del self.unwritten[assignment]

    def _write_in_blocks(self, assignments: list[Assignment], jobs: int, progress: Progress) -> None:
        inputs = (File(assignment.path, assignment.is_in_place) for assignment in assignments)
        with closing(
            pipeline.processed(self._operation, inputs, jobs, progress.advance, self._totals)
        ) as files:
            for assignment, file in zip(assignments, files):
                try:
                    _make_folders(assignment)
                    writing.write(
                        [file], assignment.output, assignment.rejects, self._frame, assignment.is_in_place
                    )
                    del self.unwritten[assignment]
                except WordsegError as error:
                    report(str(error))

    def _report_unwritten(self) -> None:
        _remove_partial_files(self.unwritten)
        count, total = len(self.unwritten), len(self._assignments)
        names = ", ".join(assignment.output for assignment in list(self.unwritten)[:_MOST_NAMED])
        message = f"{count} of {total} files were not written: {names}"
        if count > _MOST_NAMED:
            message += f" and {count - _MOST_NAMED} more"
        if count < total:
            message += "; the others are done"
        if not any(assignment.is_in_place for assignment in self._assignments):
            message += f"; {self._advice_on_resuming()}"
        report(message)

    def _advice_on_resuming(self) -> str:
        """Advise --resume, unless it would take an earlier run's outputs for those of this one."""
        if earlier := self._finished_earlier.intersection(self.unwritten):
            return (
                f"an earlier run's output is still there for {len(earlier):,} of them, and --resume would "
                "keep it; run the same command again, or add --resume if that run had the same options"
            )
        return "to write only these, run the same command with --resume"
