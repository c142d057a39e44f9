"""Files to jobs, and the jobs' results back to the parts of each file, in order."""

from collections import deque
from collections.abc import Callable, Container, Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple, TypeVar

from wordseg_lm.commands import work
from wordseg_lm.commands.warnings import Watcher
from wordseg_lm.commands.work import Job, Worker
from wordseg_lm.decoding.context import following
from wordseg_lm.errors import InputError, OptionError, WordsegError
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.selection import for_a_program
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import STDIN, Advance, display_name, split_lines
from wordseg_lm.formats.kinds import KINDS, TEXT, Kind, kind_of, note_reading, parts_of
from wordseg_lm.formats.part import BLOCK_LENGTH, Part, Request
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
    compares: bool = False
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
        if (size := size + len(text)) > 2 * BLOCK_LENGTH or end == len(texts):
            yield slice(start, end)
            start, size = end, 0


def _places(path: str, part: Part, count: int) -> list[str]:
    """For each text that a part shows, the members of a JSON record that say where it is."""
    file = {} if path == STDIN else {"file": path}
    cells = part.cells if part.shown_cells is None else part.shown_cells
    if not cells:
        return [f"{dump(file)[1:-1]}, " if file else ""] * count
    named = ({name: value for name, value in cell._asdict().items() if value is not None} for cell in cells)
    return [f"{dump(file | place)[1:-1]}, " for place in named]


def _steps(settings: Settings, advance: Advance, index: int, path: str) -> Iterator[Job | Result]:
    """Each part's jobs, and then the part. There is at least one part, even for an empty file."""
    source = Source.at(path, settings.encoding, advance)
    if not settings.kind and not settings.request.fields and (reason := for_a_program(path, source.head)):
        raise InputError(
            f"{source.name}: a repair could break {reason}; to repair it all the same, use --as text"
        )
    kind, form = kind_of(source, settings.request, settings.kind), settings.format
    is_in_place, is_plain = path in settings.in_place, kind is TEXT or bool(settings.request.fields)
    if form == "text" and not settings.nbest and (is_plain or is_in_place):
        form = None
    is_view = form not in (None, work.CHANGES)  # it has the lines that a reader sees
    product = form or (work.TEXT if kind is TEXT and not settings.compares else work.REPAIR)
    if is_view and not (is_plain or settings.kind or kind.is_binary or kind.is_ocr):
        note_reading(kind.is_table)
    if settings.request.tracks_changes and kind is not KINDS["docx"]:
        raise OptionError(
            f"{source.name}: is no Word document, so it cannot hold revisions; "
            "drop --track-changes, and see --format changes"
        )
    file = File(index, source.name, kind, source, form, is_in_place)
    watcher = Watcher(source.name, settings.model, kind is TEXT)
    before, number = "", 1
    request = settings.request._replace(is_in_place=is_in_place)
    for part in parts_of(source, request, kind, bool(settings.kind), is_view):
        texts = part.shown if is_view and part.shown is not None else part.texts
        hints = part.hints if part.hints and texts == part.texts else []
        places = _places(path, part, len(texts)) if form == "jsonl" else []
        watcher.see("\n".join(texts))
        for some in slices(texts):
            yield Job(
                source.name,
                kind.is_ocr,
                texts[some],
                None if kind.is_table else before,
                hints[some],
                product,
                number,
                places[some],
            )
            for text in () if kind.is_table else texts[some]:
                before = following(before, text)
            number += sum(len(split_lines(text)) or 1 for text in texts[some]) if is_view else 0
        yield Result(file, part, [])
    watcher.finish()
    if not kind.is_binary:
        yield Result(file, NO_PART, [])


def repairs(
    paths: Sequence[str], settings: Settings, jobs: int, advance: Advance
) -> Generator[Result, None, None]:
    worker = Worker(settings.model, (settings.options, settings.ocr_options), settings.nbest)
    worker.decoders[False]  # made before any fork, and a bad option is refused before any output
    return results(paths, partial(_steps, settings, advance), worker, jobs)


def _answer(do: Callable[[Task], list[str]], task: Task | None) -> list[str] | WordsegError:
    try:
        return [] if task is None else do(task)
    except WordsegError as error:
        return error


def results(
    paths: Sequence[str],
    steps: Callable[[int, str], Iterator[Task | Result]],
    do: Callable[[Task], list[Any]],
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
    with closing(mapped(partial(_answer, do), sent(), jobs)) as answers:
        for answer in answers:
            if step := waiting.popleft():
                yield step._replace(texts=texts, error=error or step.error)
                texts, error = [], None
            elif isinstance(answer, WordsegError):
                error = error or answer
            else:
                texts += answer
