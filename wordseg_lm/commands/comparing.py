"""`segment --check` and `--diff`: what a repair would change."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import IO, TypeVar

from wordseg_lm.errors import WordsegError, note, report
from wordseg_lm.files.atomic import output_file
from wordseg_lm.review.places import Extent
from wordseg_lm.review.summaries import MOST_NAMED, CheckSummary, DiffSummary

Summary = TypeVar("Summary")


def _status(
    files: Iterable[tuple[str, Iterable[Summary]]], show: Callable[[str, Iterable[Summary]], bool]
) -> int:
    """Show each file's changes. Return 1 if anything would change, and 2 if a file could not be read."""
    status = 0
    for name, summaries in files:
        try:
            status = max(status, int(show(name, summaries)))
        except WordsegError as error:
            report(str(error))
            status = 2
    return status


def _name_changes(name: str, summaries: Iterable[CheckSummary]) -> bool:
    passed, count = Extent(), 0
    for summary in summaries:
        for place, old, new in summary.first_changes[: max(0, MOST_NAMED - count)]:
            note(f'{passed.name(name, place)}: would change "{old}" to "{new}"')
        passed, count = passed.plus(summary.extent), count + summary.total
    if count > MOST_NAMED:
        note(f"{name}: and {count - MOST_NAMED:,} more; list them all with --format changes")
    return count > 0


def _write_hunks(output: IO[bytes], name: str, summaries: Iterable[DiffSummary]) -> bool:
    heading, first_line = b"--- %b\n+++ %b\n" % (os.fsencode(name), os.fsencode(name)), 1
    for summary in summaries:
        if summary.hunks:
            byte_order_mark = "\ufeff" * summary.has_byte_order_mark
            text = "".join([hunk.written(first_line, byte_order_mark) for hunk in summary.hunks])
            output.write(heading + text.encode(errors="backslashreplace"))
            output.flush()
            heading = b""
        first_line += summary.lines
    return not heading


def check(files: Iterable[tuple[str, Iterable[CheckSummary]]]) -> int:
    """Name the first changes of each file on standard error, and return the exit status."""
    return _status(files, _name_changes)


def write_diff(files: Iterable[tuple[str, Iterable[DiffSummary]]], path: str | None) -> int:
    """Write one unified diff for all the files, and return the exit status."""
    with output_file(path) as output:
        return _status(files, partial(_write_hunks, output))
