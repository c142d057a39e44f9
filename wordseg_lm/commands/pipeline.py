"""Files to jobs, and the jobs' results back to the parts of each file, in order."""

from collections import deque
from collections.abc import Callable, Container, Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple, TypeVar

from wordseg_lm.commands.warnings import Watcher
from wordseg_lm.commands.work import Job, Worker
from wordseg_lm.decoding.context import following
from wordseg_lm.errors import InputError, WordsegError
from wordseg_lm.files.selection import for_a_program
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import Advance, display_name, split_lines
from wordseg_lm.formats.kinds import TEXT, Kind, kind_of, note_reading, parts_of
from wordseg_lm.formats.part import PART, Part, Request
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.pool import mapped

Task = TypeVar("Task")


class Settings(NamedTuple):
    model: Model
    options: Options
    ocr_options: Options  # for OCR documents
    request: Request
    kind: str | None
    encoding: str | None
    format: str | None  # None writes the same kind of file as was read
    nbest: int | None
    in_place: Container[str] = ()  # the inputs that are their own output


class File(NamedTuple):
    number: int
    name: str
    kind: Kind = TEXT
    source: Source | None = None
    format: str | None = None
    is_in_place: bool = False


class Result(NamedTuple):
    """A part with its repaired texts or each job's `Spool` of output, or the error that ended its file."""

    file: File
    part: Part
    texts: list[Any]
    error: WordsegError | None = None


NO_PART = Part("", [], "".join)


def slices(texts: Sequence[str]) -> Iterator[slice]:
    """A document or a row group is too much for one job."""
    start = size = 0
    for end, text in enumerate(texts, 1):
        if (size := size + len(text)) > 2 * PART or end == len(texts):
            yield slice(start, end)
            start, size = end, 0


def _steps(settings: Settings, advance: Advance, index: int, path: str) -> Iterator[Job | Result]:
    """Each part's jobs, and then the part. There is at least one part, even for an empty file."""
    source = Source.at(path, settings.encoding, advance)
    if not settings.kind and (reason := for_a_program(path, source.head)):
        raise InputError(
            f"{source.name}: a repair could break {reason}; to repair it all the same, use --as text"
        )
    kind, form = kind_of(source, settings.request, settings.kind), settings.format
    is_in_place, is_plain = path in settings.in_place, kind is TEXT or bool(settings.request.fields)
    if form == "text" and not settings.nbest and (is_plain or is_in_place):
        form = None
    if form and not (is_plain or settings.kind or kind.is_binary or kind.is_ocr):
        note_reading(kind.is_table)
    file = File(index, source.name, kind, source, form, is_in_place)
    watcher = Watcher(source.name, settings.model, kind is TEXT)
    options, before, number = settings.ocr_options if kind.is_ocr else settings.options, "", 1
    for part in parts_of(source, settings.request, kind, bool(settings.kind)):
        texts = part.shown if form and part.shown is not None else part.texts
        hints = part.hints if part.hints and texts == part.texts else []
        watcher.see("\n".join(texts))
        for some in slices(texts):
            yield Job(
                source.name,
                options,
                texts[some],
                None if kind.is_table else before,
                hints[some],
                form,
                number,
            )
            for text in () if kind.is_table else texts[some]:
                before = following(before, text)
            number += sum(len(split_lines(text)) or 1 for text in texts[some]) if form else 0
        yield Result(file, part, [])
    watcher.finish()
    if not kind.is_binary:
        yield Result(file, NO_PART, [])


def repairs(
    paths: Sequence[str], settings: Settings, jobs: int, advance: Advance
) -> Generator[Result, None, None]:
    worker = Worker(settings.model, settings.nbest)
    worker.decoders[settings.options]  # made before any fork, and a bad option is refused before any output
    return results(paths, partial(_steps, settings, advance), worker, jobs)


def _answer(work: Callable[[Task], list[str]], task: Task | None) -> list[str] | WordsegError:
    try:
        return [] if task is None else work(task)
    except WordsegError as error:
        return error


def results(
    paths: Sequence[str],
    steps: Callable[[int, str], Iterator[Task | Result]],
    work: Callable[[Task], list[str]],
    jobs: int,
) -> Generator[Result, None, None]:
    """Only the tasks go to other processes. The parts wait here, in the same order, for their texts."""
    waiting: deque[Result | None] = deque()

    def sent() -> Iterator[Task | None]:
        for index, path in enumerate(paths):
            file = File(index, display_name(path))
            try:
                for step in steps(index, path):
                    file = step.file if isinstance(step, Result) else file
                    waiting.append(step if isinstance(step, Result) else None)
                    yield None if isinstance(step, Result) else step
            except WordsegError as error:
                waiting.append(Result(file, NO_PART, [], error))
                yield None

    texts, error = list[str](), None
    with closing(mapped(partial(_answer, work), sent(), jobs)) as answers:
        for answer in answers:
            if step := waiting.popleft():
                yield step._replace(texts=texts, error=error or step.error)
                texts, error = [], None
            elif isinstance(answer, WordsegError):
                error = error or answer
            else:
                texts += answer
