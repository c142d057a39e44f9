"""Input files as pieces that can each be segmented on their own."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.commands.jobs.warnings import Watcher
from wordseg_lm.decoding.context import REMEMBERED
from wordseg_lm.errors import InputError, WordsegError
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.files.sources import Advance, display_name, read_blocks
from wordseg_lm.formats.ocr.kinds import MAX_DOCUMENT, SIGNS_WITHIN, document_kind

_PIECE = 30_000  # characters; small enough to share out evenly


class Piece(NamedTuple):
    source: int  # the index of its file
    name: str
    line: int
    text: str  # whole lines, or a whole document
    document: str | None = None
    error: WordsegError | None = None
    before: str = ""


def _opening(blocks: Iterator[str]) -> str:
    """Enough of a file to tell what it is. Only markup is waited for, so a co-process is answered at once."""
    start = next(blocks, "")
    while start.lstrip()[:5].lower() in ("<?xml", "<!doc", "<html") and len(start) < SIGNS_WITHIN:
        if document_kind(start) or not (block := next(blocks, "")):
            break
        start += block
    return start


def _document(start: str, blocks: Iterator[str], name: str) -> str:
    parts, size = [start], len(start)
    for block in blocks:
        parts.append(block)
        if (size := size + len(block)) > MAX_DOCUMENT:
            raise InputError(
                f"{name}: over {MAX_DOCUMENT:,} characters; give a file for each page or chapter"
            )
    return "".join(parts)


def _cut(block: str) -> Iterator[str]:
    start = 0
    while end := block.find("\n", start + _PIECE, -1) + 1:
        yield block[start:end]
        start = end
    yield block[start:]


def file_pieces(
    source: int, path: str, encoding: str | None, advance: Advance | None = None
) -> Iterator[Piece]:
    """There is at least one, even for an empty file."""
    name, blocks = display_name(path), read_blocks(path, encoding, advance)
    start, line, before = _opening(blocks), 1, ""
    if kind := document_kind(start):
        yield Piece(source, name, line, _document(start, blocks, name), kind)
        return
    for text in (text for block in itertools.chain([start], blocks) for text in _cut(block)):
        yield Piece(source, name, line, text, before=before)
        before = (before + text[-REMEMBERED:])[-REMEMBERED:]
        line += count_line_ends(text)


def pieces(
    paths: Sequence[str],
    encoding: str | None,
    advance: Advance,
    warn: Callable[[str, str], None] | None,
    reversal: Callable[[str], str | None],
) -> Iterator[Piece]:
    """A file that cannot be read ends with a piece that holds the error."""
    for source, path in enumerate(paths):
        watcher = Watcher(reversal)
        try:
            for piece in file_pieces(source, path, encoding, advance):
                if warn and (warning := watcher.see(piece.text)):
                    warn(piece.name, warning)
                yield piece
        except WordsegError as error:
            yield Piece(source, display_name(path), 0, "", error=error)
        else:
            if warn and (warning := watcher.finish()):
                warn(display_name(path), warning)
