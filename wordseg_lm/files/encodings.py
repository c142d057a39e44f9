"""Bytes to text. The encoding is recognised or given, and no character is ever replaced."""

import codecs
import re
from collections.abc import Iterable, Iterator

from wordseg_lm.errors import InputError, OptionError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARATION = rb"""(?is)\s*<(?:\?xml[^>]*?encoding|.{0,1000}?<meta[^>]*?charset)\s*=\s*["']?([\w-]+)"""


def codec(encoding: str) -> str:
    """The canonical name of a text encoding."""
    try:
        "a".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, UnicodeError):
        raise OptionError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or windows-1256") from None


def _marked(head: bytes) -> str | None:
    """The encoding that a byte-order mark or UTF-16's pattern of bytes shows."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # In UTF-16 the high byte is 00 for Latin, 06 for Urdu, and FB or FE for presentation forms.
    sample = head[:4096]
    even, odd = (sum(map(sample[start::2].count, b"\x00\x06\xfb\xfe")) for start in (0, 1))
    if max(even, odd) * 4 > len(sample) and max(even, odd) > 3 * min(even, odd) and min(sample) <= 6:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared(head: bytes) -> str | None:
    """An 8-bit encoding that XML or HTML declares. UTF-16 that can be read as ASCII is not UTF-16."""
    if found := re.match(_DECLARATION, head[:2048]):
        try:
            name = codec(found[1].decode())
        except OptionError:
            return None
        return None if name.startswith("utf") else name
    return None


def _is_windows_urdu(data: bytes) -> bool:
    """Every byte is valid in Windows-1256, so it is accepted only where it reads as Urdu."""
    text = data.decode("cp1256")
    high = len(re.findall(r"[^\x00-\x7f]", text))
    arabic = len(re.findall(r"[\u0600-\u06ff\u200c-\u2026\xa0«»]", text))
    urdu = len(re.findall("[کگہھےںٹڈڑپچ]", text))
    as_utf8 = len(re.findall(r"[\u0600-\u06ff]", data.decode("utf-8", "ignore")))
    in_latin_words = len(re.findall(r"[A-Za-z][\u0621-\u06d2]", text))
    return arabic >= 0.98 * high and urdu >= 0.04 * high and max(as_utf8, in_latin_words) < 0.2 * high


def _first_guess(data: bytes, declared: str | None) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return declared or ("cp1256" if _is_windows_urdu(data) else "utf-8")
    return "utf-8"


def count_line_ends(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


class Saved:
    """How a file was saved, as far as it has been read."""

    encoding: str | None = None
    has_mark = False  # a byte-order mark
    needs_mark = False  # whether its UTF-8 copy should have one, for a program that could not tell otherwise


def decode(chunks: Iterable[bytes], name: str, encoding: str | None, saved: Saved) -> Iterator[str]:
    """The text of each chunk as it arrives, without the byte-order mark.

    While a file is pure ASCII its encoding stays open, so a late first Urdu line still decides it.
    """
    decoder = declared = None
    line, first, after_return = 1, True, False
    for chunk in _then_empty(chunks):
        if first:
            marked = _marked(chunk)
            # "utf-16" names no byte order, so the file's own is taken.
            if encoding is None or (marked and marked.startswith(codec(encoding))):
                encoding, declared = marked, _declared(chunk)
        if encoding is None and not chunk.isascii():
            encoding = _first_guess(chunk, declared)
        if decoder is None and encoding:
            decoder = codecs.getincrementaldecoder(codec(encoding))()
        try:
            text = decoder.decode(chunk, final=not chunk) if decoder else chunk.decode()
        except UnicodeError as error:
            raise _undecodable(name, line, encoding or "utf-8", error) from None
        if first and text.count("\0") > 2 + len(text) // 500:  # scraped text has a stray one or two
            line += count_line_ends(text[: text.index("\0")])
            raise InputError(
                f"{name}, line {line}: NUL bytes, so this is binary data or another encoding; "
                "if it is text, name its encoding with --encoding"
            )
        line += count_line_ends(text) - (after_return and text.startswith("\n"))
        saved.encoding = encoding and codec(encoding)
        if first and text.startswith("\ufeff"):
            saved.has_mark, saved.needs_mark = True, saved.encoding == "utf-8"
        yield text.removeprefix("\ufeff") if first else text
        first, after_return = False, text.endswith("\r")


def _then_empty(chunks: Iterable[bytes]) -> Iterator[bytes]:
    yield from chunks
    yield b""


def _undecodable(name: str, line: int, encoding: str, error: UnicodeError) -> InputError:
    what = "the text"
    if isinstance(error, UnicodeDecodeError):
        line += count_line_ends(error.object[: error.start].decode(encoding, "ignore"))
        what = f"byte 0x{error.object[error.start]:02X}"
    return InputError(
        f"{name}, line {line}: {what} is not valid {encoding.upper()}; "
        "name the file's encoding with --encoding (such as windows-1256), or repair that line"
    )
