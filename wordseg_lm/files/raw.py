"""Read bytes as KenLM's programs do: only LF ends a line, and bytes need not be valid UTF-8."""

import codecs
from collections.abc import Iterator

from wordseg_lm.errors import warn
from wordseg_lm.files.detection import detect_encoding
from wordseg_lm.files.encodings import Saved, decode
from wordseg_lm.files.sources import Advance, display_name, peek, read_bytes, refuse_other_files

_LONG_LINE = 1 << 20  # bytes


def _in_utf8(
    path: str, advance: Advance | None, encoding: str | None, may_be_windows: bool
) -> Iterator[bytes]:
    """Yield a file's bytes without a byte-order mark, converted if they are in another encoding."""
    name, (head, chunks) = display_name(path), peek(read_bytes(path, advance))
    refuse_other_files(head, name)
    encoding = encoding or detect_encoding(head, None if may_be_windows else "utf-8") or "utf-8"
    if encoding != "utf-8":
        yield from (text.encode() for text in decode(chunks, name, encoding, Saved()))
    else:
        yield next(chunks, b"").removeprefix(codecs.BOM_UTF8)
        yield from chunks


def _blocks(chunks: Iterator[bytes], splits_lines: bool) -> Iterator[bytes]:
    """Regroup chunks to end at line ends or, with `splits_lines`, at a space in a very long line."""
    pending: list[bytes] = []
    size, has_line_feeds = 0, False
    for chunk in chunks:
        has_line_feeds |= b"\n" in chunk
        if not has_line_feeds:  # lines that end in CR alone; a last CR may be half of a CRLF
            chunk = chunk[:-1].replace(b"\r", b"\n") + chunk[-1:]
        end = chunk.rfind(b"\n") + 1 or (chunk.rfind(b" ") + 1 if splits_lines and size > _LONG_LINE else 0)
        if end:
            yield b"".join([*pending, chunk[:end]])
            pending, size = [], 0
        pending.append(chunk[end:])
        size += len(chunk) - end
    if rest := b"".join(pending):
        yield rest


def raw_blocks(
    path: str,
    advance: Advance | None = None,
    *,
    splits_lines: bool = False,
    encoding: str | None = None,
    may_be_windows: bool = False,
) -> Iterator[bytes]:
    """Yield blocks of whole lines, or with `splits_lines` of whole words.

    Compression and UTF-16 are undone, and so is Windows-1256 if the file `may_be_windows`. Other bytes that
    are not UTF-8 are kept, with one warning.
    """
    line: int | None = 1
    for block in _blocks(_in_utf8(path, advance, encoding, may_be_windows), splits_lines):
        if line is not None:
            try:
                block.decode()
                line += block.count(b"\n")
            except UnicodeDecodeError as error:
                line += block.count(b"\n", 0, error.start)
                where = f"{display_name(path)}, line {line}"
                warn(
                    f"{where}: byte 0x{block[error.start]:02X} is not UTF-8; "
                    "such bytes are kept as they are, as KenLM keeps them"
                )
                line = None
        yield block
