"""The interface between the commands and the file formats.

A format's module has `read(source, request)`, which yields a file as `Part`s. A binary format also has
`write(parts, output)`, which takes what the parts were rebuilt as.

A format that can be filtered also has `records(source, request)`. Each text of its parts is one record. Such
a part is rebuilt from a `Verdict` on each record, as a pair: what is kept, and what is rejected.

Every Urdu letter of a part's source must be in its texts, or be `kept` or `passed`. `audit.py` counts them.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from wordseg_lm.decoding.context import Hint
from wordseg_lm.errors import InputError
from wordseg_lm.files.skipping import Skipped
from wordseg_lm.files.source import Source

MAX_DEPTH = 256  # of elements, lists and objects; real files nest about ten deep
MAX_RECORD = 50_000_000  # characters in one record, tag or paragraph of a file that streams
BLOCK_LENGTH = 30_000  # characters; small enough to share out evenly between processes
LONG_BLOCK = 250_000  # characters
_GROWTH = 16  # a block grows only once the text before it is so many times as long


class Request(NamedTuple):
    """What a command asks of a reader."""

    fields: Sequence[str] = ()
    for_corpus: bool = False  # the text is only read, so faults are forgiven and what is not prose is dropped
    tracks_changes: bool = False
    is_in_place: bool = False
    added: Sequence[str] = ()  # the names of new members or columns: one for each field, or each figure
    # What becomes of a record that cannot be read. None stops too, in a command that has no --skip-bad.
    on_bad: Literal["stop", "copy", "reject"] | None = None

    @property
    def skips_bad(self) -> bool:
        return self.on_bad in ("copy", "reject")


class Verdict(NamedTuple):
    """What a filter makes of one record."""

    is_kept: bool
    figures: Sequence[float | None] = ()  # one for each added name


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
    """A stretch of a file: its runs of text, and how to put their repairs back."""

    source: str  # whole lines, or for a format that is not text the runs alone
    texts: list[str]
    rebuilt: Callable[[list[Any]], Any]  # from the repair of each text, or the `Verdict` on it
    shown: list[str] | None = None  # the lines that a reader sees, where they are not those of `texts`
    hints: Sequence[Sequence[Hint]] | None = None  # for each text, what its recogniser says of it
    # How many letters the user excluded or the manual says are kept, or None for all the rest.
    kept: int | None = None
    passed: Sequence[Passed] = ()
    cells: Sequence[Cell] = ()  # in a table, the place of each text,
    shown_cells: Sequence[Cell] | None = None  # and of each that is shown
    in_source: Callable[[int, int], int] | None = None  # where an offset of the ith text lies
    # Given the repaired texts, return them without the edits that the file cannot take, if there can be such.
    writable: Callable[[list[str]], list[str]] | None = None
    bad_records: Sequence[str] = ()  # the place and the fault of each record that --skip-bad passed over
    warning: str | None = None  # only the first of a file is shown


class Block:
    """A stretch of a file that is not parsed yet. Unlike a `Part`, it can be sent to another process."""

    def __init__(self, parse: Callable[[], Part]) -> None:
        self._parse = parse
        self._part: Part | None = None

    def __reduce__(self) -> tuple[type["Block"], tuple[Callable[[], Part]]]:
        return Block, (self._parse,)

    def part(self) -> Part:
        """Parse the block, once in each process."""
        if self._part is None:
            self._part = self._parse()
        return self._part


def parsed(piece: Part | Block) -> Part:
    """Return a part as it is, or the part that a block holds."""
    return piece.part() if isinstance(piece, Block) else piece


def kept_and_rejected(records: Iterable[tuple[bool, str]]) -> tuple[str, str]:
    """Join the records that are paired with True, and those that are paired with False."""
    kept, rejected = list[str](), list[str]()
    for is_kept, text in records:
        (kept if is_kept else rejected).append(text)
    return "".join(kept), "".join(rejected)


def whole_text(source: Source, most: int) -> str:
    """Read all of a file whose format must be held in memory, and refuse one over `most` characters."""
    blocks, size = [], 0
    for block in source.blocks():
        blocks.append(block)
        if (size := size + len(block)) > most:
            raise InputError(f"{source.name}: over {most:,} characters; give a file for each page or chapter")
    return "".join(blocks)


def gathered(blocks: Iterable[str], least: Callable[[], int]) -> Iterator[tuple[str, bool]]:
    """Join blocks to at least a size. Yield each, and whether it is the last, which may be empty.

    A parser reads what is unfinished again each time, so it waits for as much again as it holds.
    """
    waiting, size = [], 0
    for block in blocks:
        waiting.append(block)
        if (size := size + len(block)) >= least():
            yield "".join(waiting), False
            waiting, size = [], 0
    yield "".join(waiting), True


def small_blocks(source: Source, longest: int = BLOCK_LENGTH) -> Iterator[str]:
    """Yield whole lines, about `BLOCK_LENGTH` characters at a time.

    Further into a large file the blocks grow to `longest`, since each costs time to send to a worker.
    """
    characters_read = 0
    for block in source.blocks():
        start, length = 0, min(longest, max(BLOCK_LENGTH, characters_read // _GROWTH))
        while end := block.find("\n", start + length, -1) + 1:
            yield block[start:end]
            start = end
        yield block[start:]
        characters_read += len(block)
