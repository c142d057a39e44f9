"""Files to jobs, and the jobs' results back to the parts of each file, in order."""

from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from wordseg_lm.commands.warnings import Watcher
from wordseg_lm.commands.work import Job, Worker
from wordseg_lm.decoding.context import following
from wordseg_lm.errors import WordsegError
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import Advance, display_name, split_lines
from wordseg_lm.formats.kinds import TEXT, Kind, kind_of
from wordseg_lm.formats.part import PART, Part, Request
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options


class Settings(NamedTuple):
    model: Model
    options: Options
    ocr_options: Options  # for OCR documents
    request: Request
    kind: str | None
    encoding: str | None
    format: str | None  # None writes the same kind of file as was read
    nbest: int | None


class File(NamedTuple):
    number: int
    name: str
    kind: Kind = TEXT
    source: Source | None = None
    format: str | None = None


class Result(NamedTuple):
    """A part with its repaired texts or its output lines, or the error that ended its file."""

    file: File
    part: Part
    texts: list[str]
    error: WordsegError | None = None


_NOTHING = Part("", [], "".join)


def _slices(texts: Sequence[str]) -> Iterator[slice]:
    """A document or a row group is too much for one job."""
    start = size = 0
    for end, text in enumerate(texts, 1):
        if (size := size + len(text)) > 2 * PART or end == len(texts):
            yield slice(start, end)
            start, size = end, 0


def _file_steps(index: int, path: str, settings: Settings, advance: Advance) -> Iterator[Job | Result]:
    """Each part's jobs, and then the part. There is at least one part, even for an empty file."""
    file = File(index, display_name(path))
    try:
        source = Source.at(path, settings.encoding, advance)
        kind, form = kind_of(source, settings.request, settings.kind), settings.format
        if form == "text" and not settings.nbest and (kind is TEXT or settings.request.fields):
            form = None
        file = File(index, source.name, kind, source, form)
        watcher = Watcher(source.name, settings.model, kind is TEXT)
        options, before, number = settings.ocr_options if kind.is_ocr else settings.options, "", 1
        for part in kind.read(source, settings.request):
            texts = part.shown if form and part.shown is not None else part.texts
            hints = part.hints if part.hints and texts == part.texts else []
            watcher.see("\n".join(texts))
            for some in _slices(texts):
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
            yield Result(file, _NOTHING, [])
    except WordsegError as error:
        yield Result(file, _NOTHING, [], error)


def results(
    paths: Sequence[str], settings: Settings, jobs: int, advance: Advance
) -> Generator[Result, None, None]:
    """Only the texts go to other processes. The parts wait here, in the same order."""
    waiting: deque[Result | None] = deque()

    def sent() -> Iterator[Job | None]:
        for index, path in enumerate(paths):
            for step in _file_steps(index, path, settings, advance):
                waiting.append(None if isinstance(step, Job) else step)
                yield step if isinstance(step, Job) else None

    worker, texts, error = Worker(settings.model, settings.nbest), list[str](), None
    worker.decoders[settings.options]  # made before any fork, and a bad option is refused before any output
    if jobs == 1:
        answers = (worker(job) for job in sent())
    else:
        from wordseg_lm.pool import ordered_map  # slow to import

        answers = ordered_map(worker, sent(), jobs)
    with closing(answers):
        for answer in answers:
            if step := waiting.popleft():
                yield step._replace(texts=texts, error=error or step.error)
                texts, error = [], None
            elif isinstance(answer, WordsegError):
                error = error or answer
            else:
                texts += answer
