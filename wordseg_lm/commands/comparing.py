"""`segment --check` and `--diff`: what a repair would change."""

import os
from collections.abc import Iterable, Iterator

from wordseg_lm.commands.pipeline import File, Result
from wordseg_lm.commands.places import Places
from wordseg_lm.commands.writing import by_file
from wordseg_lm.errors import WordsegError, note, report
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.script.edits import edits_of, word_changes
from wordseg_lm.writing.differences import hunks

_MOST_SHOWN = 20  # changes of one file


def _hunks(file: File, results: Iterable[Result]) -> Iterator[str]:
    line = 1
    for _, part, texts, _ in results:
        if texts != part.texts:
            new = "".join(text + "\n" for text in texts) if file.kind.is_binary else part.rebuilt(texts)
            yield from filter(None, [hunks(part.source, new, line)])
        line += count_line_ends(part.source)


def _changes(file: File, results: Iterable[Result]) -> Iterator[str]:
    places = Places(file)
    for _, part, texts, _ in results:
        if texts != part.texts and (file.kind.is_binary or part.rebuilt(texts) != part.source):
            for index, (text, repair) in enumerate(zip(part.texts, texts)):
                for change in word_changes(text, edits_of(text, repair)):
                    old, new = change.texts(text)
                    yield f'{places.of(part, index, change.start)}: would change "{old}" to "{new}"'
        places.passed(part)


def _check(file: File, results: Iterable[Result]) -> bool:
    count = 0
    for count, change in enumerate(_changes(file, results), 1):
        if count <= _MOST_SHOWN:
            note(change)
    if count > _MOST_SHOWN:
        note(f"{file.name}: and {count - _MOST_SHOWN:,} more; list them all with --format changes")
    return count > 0


def compare(results: Iterable[Result], path: str | None, as_diff: bool) -> int:
    """Return the exit status: 1 if anything would change, and 2 if a file could not be read."""
    status = 0
    with output_file(path if as_diff else os.devnull) as output:
        for file, group in by_file(results):
            try:
                if not as_diff:
                    status = max(status, int(_check(file, group)))
                    continue
                heading = b"--- %b\n+++ %b\n" % (os.fsencode(file.name), os.fsencode(file.name))
                for found in _hunks(file, group):
                    output.write(heading + found.encode())
                    output.flush()
                    status, heading = max(status, 1), b""
            except WordsegError as error:
                report(str(error))
                status = 2
    return status
