"""The interface of a format. Its module has `read(source, request)`, which gives the file as parts.

A format that is not text also has `write(parts, output)`, which takes what the parts were rebuilt as.

A format that can be filtered also has `records(source, request, name)`. Its parts have one text for each
record, and are rebuilt from a score for each: a number as text, "" for none, or DROPPED. With a `name`, the
score is added to the record under it.

Every Urdu letter of a part's source must be in its texts, or be `kept` or `passed`. `audit.py` counts them.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from wordseg_lm.decoding.context import Hint
from wordseg_lm.errors import InputError
from wordseg_lm.files.skipping import Skipped
from wordseg_lm.files.source import Source
from wordseg_lm.script.edits import Edit

MAX_DEPTH = 256  # of elements, lists and objects; real files nest about ten deep
MAX_RECORD = 50_000_000  # characters in one record, tag or paragraph of a file that streams
BLOCK_LENGTH = 30_000  # characters; small enough to share out evenly between processes
DROPPED = "dropped"


class Request(NamedTuple):
    fields: Sequence[str] = ()
    for_corpus: bool = False  # the text is only read, so faults are forgiven and what is not prose is dropped
    tracks_changes: bool = False
    is_in_place: bool = False


class ReadOptions(NamedTuple):
    """How the files of a corpus are read."""

    encoding: str | None = None
    fields: Sequence[str] = ()
    kind: str | None = None
    skipped: Skipped | None = None  # if it is given, what cannot be read is counted there and passed over


class Cell(NamedTuple):
    """The place of a text in a table. A column goes by its name, if it has one."""

    row: int
    column: str | int
    sheet: str | None = None


class Passed(NamedTuple):
    """Text that is not read, though a user may expect it to be."""

    text: str
    why: str  # with the option that would take it
    where: str = ""  # unless it can be found in the part's source


class Part(NamedTuple):
    """Some of a file: its runs of text, and how to put them back."""

    source: str  # whole lines, or for a format that is not text the runs alone
    texts: list[str]
    rebuilt: Callable[[list[str]], Any]
    shown: list[str] | None = None  # the lines that a reader sees, where they are not those of `texts`
    hints: Sequence[Sequence[Hint]] | None = None  # for each text, what its recogniser says of it
    # How many letters the user excluded or the manual says are kept, or None for all the rest.
    kept: int | None = None
    passed: Sequence[Passed] = ()
    cells: Sequence[Cell] = ()  # in a table, the place of each text,
    shown_cells: Sequence[Cell] | None = None  # and of each that is shown
    in_source: Callable[[int, int], int] | None = None  # where an offset of the ith text lies
    # Of the edits to the ith text, those that the file can take, if it cannot take them all.
    writable: Callable[[int, Sequence[Edit]], list[Edit]] | None = None


def whole_text(source: Source, most: int) -> str:
    """For a format that is held in memory."""
    blocks, size = [], 0
    for block in source.blocks():
        blocks.append(block)
        if (size := size + len(block)) > most:
            raise InputError(f"{source.name}: over {most:,} characters; give a file for each page or chapter")
    return "".join(blocks)


def gathered(blocks: Iterable[str], least: Callable[[], int]) -> Iterator[tuple[str, bool]]:
    """Blocks joined to at least a size, and whether each is the last, which may be empty.

    A parser reads what is unfinished again each time, so it waits for as much again as it holds.
    """
    waiting, size = [], 0
    for block in blocks:
        waiting.append(block)
        if (size := size + len(block)) >= least():
            yield "".join(waiting), False
            waiting, size = [], 0
    yield "".join(waiting), True


def small_blocks(source: Source) -> Iterator[str]:
    """Whole lines, about `BLOCK_LENGTH` characters at a time."""
    for block in source.blocks():
        start = 0
        while end := block.find("\n", start + BLOCK_LENGTH, -1) + 1:
            yield block[start:end]
            start = end
        yield block[start:]
