"""Take files through an operation, such as a repair or a filter, in order and in any number of processes.

A reader yields a file in pieces. A `Block` goes to a worker unparsed, and comes back as finished output. A
`Part` is parsed already and cannot be pickled, so only its texts go, and it is finished here.
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple, Protocol

from wordseg_lm.commands import garbage
from wordseg_lm.commands.counts import Counts
from wordseg_lm.errors import WordsegError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import Advance, display_name
from wordseg_lm.formats.kinds import TEXT, Kind
from wordseg_lm.formats.part import BLOCK_LENGTH, Block, Part
from wordseg_lm.pool import mapped

_MOST_NAMED = 100  # bad records of one file


class File:
    """One input of a run. An operation fills in what it learns on opening it."""

    def __init__(self, path: str, is_in_place: bool = False) -> None:
        self.path, self.name, self.is_in_place = path, display_name(path), is_in_place
        self.kind: Kind = TEXT
        self.source: Source | None = None
        self.is_view = False  # whether its output is a --format, and not the same kind of file
        self.fate_of_bad_records = ""  # for a message
        self.counts = Counts()
        self.is_wanted = True  # once it has failed, the rest of it is not read


class Operation(Protocol):
    """What a command does to each file. It is pickled for the workers, as are its contexts and jobs."""

    def read(self, file: File, advance: Advance) -> Iterator[tuple[Part | Block, Any]]:
        """Open a file, and yield each piece with its context: all else that the work on it depends on."""

    def jobs(self, part: Part, context: Any) -> Iterator[Any]:
        """Share the texts of a part out into jobs."""

    def do(self, job: Any, counts: Counts) -> list[Any]:
        """Return the results of a job, such as a repair for each of its texts."""

    def finish(self, part: Part, context: Any, results: list[Any]) -> Any:
        """Make a part's output from the results of all its jobs."""


def slices(texts: Sequence[str]) -> Iterator[slice]:
    """Cut a list of texts into runs that are short enough for one job."""
    start = size = 0
    for end, text in enumerate(texts, 1):
        if (size := size + len(text)) > 2 * BLOCK_LENGTH or end == len(texts):
            yield slice(start, end)
            start, size = end, 0


def name_bad_records(faults: Iterable[str], fate: str, counts: Counts) -> None:
    """Count the records that --skip-bad passed over in one file, and warn of the first ones."""
    for fault in faults:
        counts.bad_records += 1
        if counts.bad_records <= _MOST_NAMED:
            warn(f"{fault}; {fate}")


def note_unnamed_records(name: str, counts: Counts) -> None:
    if counts.bad_records > _MOST_NAMED:
        warn(f"{name}: and {counts.bad_records - _MOST_NAMED:,} more records could not be read")


class _BlockTask(NamedTuple):
    block: Block
    context: Any


class _Finished(NamedTuple):
    """The output of a part, and what its reader has to say of it."""

    output: Any
    bad_records: Sequence[str]
    warning: str | None


def _finished(operation: Operation, part: Part, context: Any, results: list[Any]) -> _Finished:
    return _Finished(operation.finish(part, context, results), part.bad_records, part.warning)


def _work(operation: Operation, task: Any) -> tuple[Any, Counts] | WordsegError | None:
    """Do a block or a job, in a worker. A task of None only keeps a place in the order."""
    if task is None:
        return None
    counts = Counts()
    try:
        if not isinstance(task, _BlockTask):
            return operation.do(task, counts), counts
        part = task.block.part()
        results = [item for job in operation.jobs(part, task.context) for item in operation.do(job, counts)]
        return _finished(operation, part, task.context, results), counts
    except WordsegError as error:
        return error


class _Waiting(NamedTuple):
    """What stays in the first process while a task is done."""

    file: File
    part: Part | None = None  # to finish, now that its jobs are done
    context: Any = None
    error: WordsegError | None = None
    ends_file: bool = False


def _tasks(operation: Operation, files: Iterable[File], advance: Advance) -> Iterator[tuple[Any, _Waiting]]:
    for file in files:
        garbage.before_next_file()
        try:
            for piece, context in operation.read(file, advance):
                advance(0)
                if not file.is_wanted:
                    break
                if isinstance(piece, Block):
                    yield _BlockTask(piece, context), _Waiting(file)
                    continue
                for job in operation.jobs(piece, context):
                    advance(0)
                    yield job, _Waiting(file)
                yield None, _Waiting(file, piece, context)
            yield None, _Waiting(file, ends_file=True)
        except WordsegError as error:
            yield None, _Waiting(file, error=error)


def _outputs(operation: Operation, steps: Iterable[tuple[Any, _Waiting]], totals: Counts) -> Iterator[Any]:
    """Yield the output of each part of one file, or raise its first error."""
    results, has_warned = list[Any](), False
    for answer, (file, part, context, error, ends_file) in steps:
        if error or isinstance(answer, WordsegError):
            raise error or answer
        if ends_file:
            note_unnamed_records(file.name, file.counts)
            file.counts.files = 1
            totals.add(file.counts)
            return
        if part is None:
            done, counts = answer
            file.counts.add(counts)
        else:
            done, results = _finished(operation, part, context, results), []
        if not isinstance(done, _Finished):
            results += done
            continue
        name_bad_records(done.bad_records, file.fate_of_bad_records, file.counts)
        if done.warning and not has_warned:
            has_warned = True
            warn(done.warning)
        yield done.output


def processed(
    operation: Operation, files: Iterable[File], jobs: int, advance: Advance, totals: Counts
) -> Generator[tuple[File, Iterator[Any]], None, None]:
    """Yield each file with the outputs of its parts, which raise the error that ends it, if there is one.

    The counts of a file are added to `totals` once all its outputs have been taken.
    """
    waiting: deque[_Waiting] = deque()

    def sent() -> Iterator[Any]:
        for task, rest in _tasks(operation, files, advance):
            waiting.append(rest)
            yield task

    with closing(mapped(partial(_work, operation), sent(), jobs)) as answers:
        steps = ((answer, waiting.popleft()) for answer in answers)
        for file, steps_of_file in groupby(steps, lambda step: step[1].file):
            yield file, _outputs(operation, steps_of_file, totals)
            file.is_wanted = False
            # Past its last step the reader, which may be another thread, has let go of it.
            deque(steps_of_file, maxlen=0)  # noqa: B031
            if file.source:
                file.source.close()
