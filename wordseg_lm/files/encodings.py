"""Decode a stream of bytes to text. No character is replaced: an error names its line."""

import codecs
import re
from collections.abc import Iterable, Iterator

from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.files.detection import detect_encoding
from wordseg_lm.files.lines import count_line_ends as count_line_ends
from wordseg_lm.files.signatures import has_many_nuls

_SAMPLE_SIZE = 1 << 16  # bytes
_NOT_PLAIN_ASCII = re.compile(rb"[\0\6\x80-\xff][^\r\n]*")  # to the end of its line; 00 and 06 may be UTF-16
# Three Arabic-script letters in UTF-8, which no other encoding spells by chance.
_URDU_IN_UTF8 = re.compile(rb"(?:[\xd8-\xdb][\x80-\xbf]){3}|(?:\xef[\xad-\xbb][\x80-\xbf]){3}")


class Saved:
    """How a file was saved, as far as it has been read."""

    encoding: str | None = None  # None while the file has been ASCII
    has_byte_order_mark = False
    needs_byte_order_mark = False  # in its UTF-8 copy, for a program such as Excel


def codec(encoding: str) -> str:
    """Return Python's canonical name for a text encoding."""
    try:
        "a".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, UnicodeError):
        raise OptionError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or windows-1256") from None


def _with_encodings(chunks: Iterator[bytes], named: str | None) -> Iterator[tuple[bytes, str | None]]:
    """Yield each chunk with the file's encoding, which is None while the file is ASCII, and then b"".

    Other bytes are held back until they show the encoding, so that a slow pipe is read as a file is.
    """
    start = held = b""  # the ASCII at the start is kept, since it may declare the encoding
    encoding = None
    for chunk in chunks:
        held += chunk
        line = _NOT_PLAIN_ASCII.search(held)
        if line is None:
            yield held, None
            start, held = (start + held)[:_SAMPLE_SIZE], b""
            continue
        if line.end() < len(held):
            encoding = detect_encoding(start + held, named)
        if encoding or len(held) - line.start() >= _SAMPLE_SIZE:
            break
    if held:
        encoding = encoding or detect_encoding(start + held, named) or "utf-8"
        yield held, encoding
    yield from ((chunk, encoding) for chunk in chunks)
    yield b"", encoding


def decode(
    chunks: Iterable[bytes], name: str, encoding: str | None, saved: Saved, errors: str = "strict"
) -> Iterator[str]:
    """Yield the text of each chunk as it arrives, without the byte-order mark, and fill in `saved`.

    `encoding` is the one that the user named, if any. `name` is the file's, for messages.
    """
    named = encoding and codec(encoding)
    current = named or "utf-8"
    decoder = codecs.getincrementaldecoder(current)(errors)
    line, is_first, after_return = 1, True, False
    for chunk, detected in _with_encodings(iter(chunks), named):
        if detected and detected != current:
            current, decoder = detected, codecs.getincrementaldecoder(detected)(errors)
        if current != "utf-8" and (utf8 := _URDU_IN_UTF8.search(chunk)):
            line += count_line_ends(chunk[: utf8.start()].decode(current, "ignore"))
            raise InputError(
                f"{name}, line {line}: this line has UTF-8, and other text is {current.upper()}; "
                "give each part in a file of its own, or repair that line"
            )
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as error:
            raise _undecodable(name, line, current, named, error) from None
        if is_first and has_many_nuls(text):
            line += count_line_ends(text[: text.index("\0")])
            raise InputError(
                f"{name}, line {line}: NUL bytes, so this is binary data or another encoding; "
                "if it is text, name its encoding with --encoding"
            )
        line += count_line_ends(text) - (after_return and text.startswith("\n"))
        saved.encoding = detected or named
        if is_first and (text.startswith("\ufeff") or current in ("utf-16", "utf-32")):  # these drop it
            saved.has_byte_order_mark, saved.needs_byte_order_mark = True, current == "utf-8"
        yield text.removeprefix("\ufeff") if is_first else text
        is_first, after_return = False, text.endswith("\r")


def _undecodable(name: str, line: int, encoding: str, named: str | None, error: UnicodeError) -> InputError:
    what = "the text"
    if isinstance(error, UnicodeDecodeError):
        line += count_line_ends(error.object[: error.start].decode(error.encoding, "ignore"))
        what = f"byte 0x{error.object[error.start]:02X}"
    problem = f"{name}, line {line}: {what} is not valid {encoding.upper()}"
    if named not in (None, encoding):
        return InputError(f"{problem}, as the rest of the file is; repair that line")
    if named:
        return InputError(f"{problem}; give --encoding another encoding, or repair that line")
    return InputError(
        f"{problem}; name the file's encoding with --encoding (such as windows-1256), or repair that line"
    )
