"""Read users' files, plain or compressed, from a path or from standard input."""

import io
import itertools
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from wordseg_lm.errors import InputError
from wordseg_lm.files import guard, signatures
from wordseg_lm.files.compression import compression_of_content
from wordseg_lm.files.encodings import Saved, decode
from wordseg_lm.files.lines import count_line_ends

STDIN = "-"
MAX_LINE = 50_000_000  # characters; a long novel has a twentieth of that
_CHUNK = 1 << 18
_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n)|([^\r\n]+)")

Advance = Callable[[int], None]  # takes a number of bytes read, for a progress bar


def display_name(path: str) -> str:
    return "standard input" if path == STDIN else path


class ChunkStream(io.RawIOBase):
    """Chunks of bytes as a stream, for the libraries that want one."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks, self._rest = iter(chunks), memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size


def stream_chunks(stream: IO[bytes], advance: Advance | None = None) -> Iterator[bytes]:
    """Yield whatever has arrived, without waiting for more, so that a co-process gets its answer."""
    read = getattr(stream, "read1", stream.read)
    while chunk := read(_CHUNK):
        if advance:
            advance(len(chunk))
        yield chunk


def peek(chunks: Iterator[bytes], size: int = 16) -> tuple[bytes, Iterator[bytes]]:
    """Return the first `size` bytes or more (fewer if a line ends first), and all of the chunks again."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= size or head.endswith(b"\n"):
            break

    def again() -> Iterator[bytes]:
        if head:
            yield head
        yield from chunks

    return head, again()


def decompress(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Yield the content of a compressed stream, or the chunks as they are if it is not compressed."""
    head, chunks = peek(chunks)
    compression = compression_of_content(head)
    if compression is None:
        yield from chunks
        return
    library = compression.module()
    own_error = getattr(library, "LZMAError", getattr(library, "ZstdError", OSError))
    try:
        with library.open(io.BufferedReader(ChunkStream(chunks))) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk
    except (OSError, EOFError, zlib.error, own_error) as error:
        raise InputError(f"{name}: the compressed data is damaged ({error}); get a whole copy") from None


@contextmanager
def _opened(path: str) -> Iterator[IO[bytes]]:
    if path == STDIN:
        if sys.stdin is None:
            raise InputError("standard input is closed; name a file to read")
        guard.reads(0)
        # Unbuffered, so that a thread that waits on it holds no lock when the program ends.
        yield getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
        return
    try:
        if os.path.isdir(path):
            os.listdir(path)  # `files_under` gives a folder only if this fails
        stream = open(path, "rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    guard.reads(stream.fileno())
    with stream:
        yield stream


def read_bytes(path: str, advance: Advance | None = None) -> Iterator[bytes]:
    """Yield the decompressed content of a file. `advance` is told how many stored bytes are read."""
    with _opened(path) as stream:
        yield from decompress(stream_chunks(stream, advance), display_name(path))


def refuse_other_files(head: bytes, name: str) -> None:
    """Refuse a file that is not text, such as a PDF, with advice."""
    if reason := signatures.why_not_text(head, name):
        raise InputError(f"{name}: this is {reason}")


def text_blocks(
    chunks: Iterator[bytes],
    name: str,
    encoding: str | None = None,
    saved: Saved | None = None,
    errors: str = "strict",
) -> Iterator[str]:
    """Decode chunks, and yield their text in blocks of whole lines."""
    head, chunks = peek(chunks)
    refuse_other_files(head, name)
    pending: list[str] = []
    size, line, has_line_feeds = 0, 1, False
    for text in decode(chunks, name, encoding, saved or Saved(), errors):
        # A final CR may be half of a CRLF, so it waits for the next chunk. Among LFs, a CR ends no block.
        has_line_feeds |= "\n" in text
        end = (text.rfind("\n") if has_line_feeds else text.rfind("\r", 0, -1)) + 1
        if end:
            block = "".join([*pending, text[:end]])
            pending, size = [], 0
            line += count_line_ends(block)
            yield block
        pending.append(text[end:])
        size += len(text) - end
        if size > MAX_LINE:
            raise InputError(f"{name}, line {line}: over {MAX_LINE:,} characters; split it into lines")
    if rest := "".join(pending):
        yield rest


def read_blocks(path: str, encoding: str | None = None, advance: Advance | None = None) -> Iterator[str]:
    """Yield a file's text in blocks of whole lines."""
    return text_blocks(read_bytes(path, advance), display_name(path), encoding)


def split_lines(text: str) -> list[tuple[str, str]]:
    """Return each line with its ending, which is LF, CRLF, CR, or nothing at the end of the text."""
    if "\r" not in text:
        *lines, rest = text.split("\n")
        return [*zip(lines, itertools.repeat("\n")), *[(rest, "")] * bool(rest)]
    return [(line or last, ending) for line, ending, last in _LINE.findall(text)]


def read_lines(path: str, encoding: str | None = None, advance: Advance | None = None) -> Iterator[str]:
    """Yield a file's lines without their endings."""
    for block in read_blocks(path, encoding, advance):
        for line, _ in split_lines(block):
            yield line


def files_under(path: str, _above: tuple[str, ...] = ()) -> list[str]:
    """Return a file itself, or the files of a folder in a fixed order, without the hidden ones.

    Links are followed, except one back to a folder that is being listed. A folder that cannot be listed is
    given as a file, so that reading it reports the fault.
    """
    if path == STDIN or not os.path.isdir(path):
        return [path]
    if os.path.realpath(path) in _above:
        return []
    try:
        inside = [os.path.join(path, name) for name in sorted(os.listdir(path)) if not name.startswith(".")]
    except OSError:
        return [path]
    above = (*_above, os.path.realpath(path))
    return [file for entry in sorted(inside, key=os.path.isdir) for file in files_under(entry, above)]


def stored_size(paths: Iterable[str]) -> int | None:
    """Return how many bytes reading will report, or None if some come through a pipe."""
    files = [file for path in paths for file in files_under(path)]
    return sum(map(os.path.getsize, files)) if all(map(os.path.isfile, files)) else None
