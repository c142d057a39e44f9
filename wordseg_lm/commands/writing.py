"""The results of `segment` to one output, or to a folder."""

import codecs
import itertools
import os
from collections.abc import Container, Iterable, Iterator, Sequence

from wordseg_lm.commands.pipeline import File, Result
from wordseg_lm.errors import InputError, WordsegError, report
from wordseg_lm.files.atomic import NothingToWrite, descriptor_of, output_file
from wordseg_lm.files.progress import Progress
from wordseg_lm.formats.kinds import TEXT
from wordseg_lm.writing.outputs import Format

_MOST_NAMED = 10


def _checked(results: Iterable[Result]) -> Iterator[Result]:
    for result in results:
        if result.error:
            raise result.error
        yield result


def by_file(results: Iterable[Result]) -> Iterator[tuple[File, Iterator[Result]]]:
    for file, group in itertools.groupby(results, lambda result: result.file):
        try:
            yield file, _checked(group)
        finally:
            if file.source:
                file.source.close()


def _mark(file: File, path: str | None) -> bytes:
    """A byte-order mark is for the program that opens a file, so standard output gets none."""
    is_kept = (file.kind is not TEXT or file.is_in_place) and not file.format and descriptor_of(path) is None
    return codecs.BOM_UTF8 if is_kept and file.source and file.source.saved.needs_mark else b""


def _unless_unchanged(results: Iterable[Result]) -> Iterator[Result]:
    """A file that needs no repair is not replaced, so it keeps its time, its links and its encoding."""
    is_changed = False
    for result in results:
        _, part, texts, _ = result
        is_changed = is_changed or (texts != part.texts and part.rebuilt(texts) != part.rebuilt(part.texts))
        yield result
    if not is_changed:
        raise NothingToWrite


def write(
    results: Iterable[Result], path: str | None, form: Format, progress: Progress, is_in_place: bool
) -> None:
    with output_file(path, is_in_place) as output:
        is_stream = descriptor_of(path) is not None
        head: str | None = form.head  # None once a binary file has been written
        is_open, on_terminal = False, is_stream and output.isatty()
        for number, (file, group) in enumerate(by_file(results)):
            group = _unless_unchanged(group) if is_in_place else group
            if file.kind.is_binary and not file.format:
                if on_terminal or number:
                    raise InputError(
                        f"{file.name}: its output is a binary file of its own; give -o a file or a folder"
                    )
                file.kind.write((result.part.rebuilt(result.texts) for result in group), output)
                head = None
                continue
            is_first = True
            for _, part, texts, _ in group:
                for text in filter(None, itertools.chain(*texts) if file.format else [part.rebuilt(texts)]):
                    if head is None:
                        raise InputError(
                            f"{file.name}: cannot follow a binary file in one output; give -o a folder"
                        )
                    if on_terminal:
                        progress.clear()
                    # A file with no final newline must not run into the next.
                    output.write(_mark(file, path) if is_first and not number else b"")
                    output.write((head + "\n" * (is_open and is_first) + text).encode())
                    head, is_first, is_open = "", False, not text.endswith(("\n", "\r"))
                if is_stream:
                    output.flush()
        output.write(((head or "") + form.foot).encode())


def write_folder(
    results: Iterable[Result],
    targets: Sequence[str],
    form: Format,
    progress: Progress,
    in_place: Container[str] = (),
) -> int:
    """One bad file does not stop the rest. However the run ends, it says which files were not written.

    Return the exit status. `in_place` has the targets that are their own input.
    """
    missing = dict(enumerate(targets))
    try:
        for number, group in itertools.groupby(results, lambda result: result.file.number):
            try:
                os.makedirs(os.path.dirname(targets[number]), exist_ok=True)
                write(group, targets[number], form, progress, targets[number] in in_place)
                del missing[number]
            except WordsegError as error:
                report(str(error))
    finally:
        if missing:
            names = ", ".join(itertools.islice(missing.values(), _MOST_NAMED))
            more = f" and {len(missing) - _MOST_NAMED} more" * (len(missing) > _MOST_NAMED)
            others = "; the others are done" * (len(missing) < len(targets))
            report(f"{len(missing)} of {len(targets)} files were not written: {names}{more}{others}")
    return int(bool(missing))
