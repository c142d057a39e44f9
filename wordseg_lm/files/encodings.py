"""Bytes to text. The encoding is recognised or given, and no character is ever replaced."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.script.edits import edited

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BYTE_ORDER_MARKS = tuple(mark for mark, _ in _MARKS)
_XML_DECLARATION = re.compile(r"""\s*<\?xml[^>]{0,99}?encoding\s*=\s*["']([\w.:-]+)""")
_IN_HEAD = re.compile(
    r"""(?is)<!--.*?(?:-->|\Z)|<script\b.*?(?:</script|\Z)|<body[\s>].*|(<meta\s(?:[^<>"']|"[^"]*"|'[^']*'){0,999})"""
)
_ATTRIBUTE = re.compile(r"""([^\s=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'/]+(?:/[^\s"']+)?))""")
_CHARSET = re.compile(r"(?i)charset\s*=\s*([\w.:-]+)")


def codec(encoding: str) -> str:
    """The canonical name of a text encoding."""
    try:
        "a".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, UnicodeError):
        raise OptionError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or windows-1256") from None


def marked_encoding(head: bytes) -> str | None:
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


def _declarations(start: str) -> Iterator[tuple[int, int]]:
    """Where the start of an XML or HTML document names its encoding."""
    if found := _XML_DECLARATION.match(start):
        yield found.span(1)
    for tag in _IN_HEAD.finditer(start):
        attributes = _ATTRIBUTE.finditer(start, *tag.span(1)) if tag[1] else ()
        values = {found[1].lower(): found.span(found.lastindex or 0) for found in attributes}
        if "charset" in values:
            yield values["charset"]
        elif start[slice(*values.get("http-equiv", (0, 0)))].lower() == "content-type":
            yield from (found.span(1) for found in _CHARSET.finditer(start, *values.get("content", (0, 0))))


def declared_as_utf8(start: str) -> tuple[str, bool]:
    """The start of a document with its encoding declared as what is written, and whether it declares one."""
    spans = list(_declarations(start))
    wrong = (span for span in spans if start[slice(*span)].strip().lower() not in ("utf-8", "utf8"))
    return edited(start, ((*span, "UTF-8") for span in wrong)), bool(spans)


def _declared(head: bytes) -> str | None:
    """An 8-bit encoding that XML or HTML declares. UTF-16 that can be read as ASCII is not UTF-16."""
    start = head[:2048].decode("latin-1")
    for first, last in _declarations(start) if start.lstrip().startswith("<") else ():
        with suppress(OptionError):
            return None if (name := codec(start[first:last])).startswith("utf") else name
    return None


def _has_many_nuls(text: str) -> bool:
    return text.count("\0") > 2 + len(text) // 500  # scraped text has a stray one or two


def is_binary_data(head: bytes, encoding: str | None) -> bool:
    """True for the start of a file that is text in no encoding: it has NULs or many control characters."""
    text = head[:8192].decode(marked_encoding(head) or encoding or "latin-1", "ignore")
    return _has_many_nuls(text) or 20 * len(re.findall("[\0-\x08\x0e-\x1a]", text)) > len(text)


def is_windows_urdu(data: bytes) -> bool:
    """Every byte is valid in Windows-1256, so it is accepted only where it reads as Urdu."""
    text = data.decode("cp1256")
    high = len(re.findall(r"[^\x00-\x7f]", text))
    arabic = len(re.findall(r"[\u0600-\u06ff\u200c-\u2026\xa0«»]", text))
    urdu = len(re.findall("[کگہھےںٹڈڑپچ]", text))
    as_utf8 = len(re.findall(r"[\u0600-\u06ff]", data.decode("utf-8", "ignore")))
    in_latin_words = len(re.findall(r"[A-Za-z][\u0621-\u06d2]", text))
    in_words = sum(map(len, re.findall(r"[\u0621-\u06d4]{2,}", text)))  # a stray byte makes no word
    is_urdu = arabic >= 0.98 * high and urdu >= 0.04 * high and 2 * in_words > high
    return is_urdu and max(as_utf8, in_latin_words) < 0.2 * high


def _is_wide(encoding: str) -> bool:
    return codec(encoding).startswith(("utf-16", "utf-32"))


def _is_plainly_utf8(data: bytes, may_be_wide: bool) -> bool:
    """Its bytes spell Urdu in UTF-8, as those of no other encoding do by chance."""
    if re.search(rb"(?:[\xd8-\xdb][\x80-\xbf]){4}|(?:\xef[\xad-\xbb][\x80-\xbf]){3}", data):
        return True
    with suppress(UnicodeDecodeError):
        text = "" if may_be_wide else codecs.getincrementaldecoder("utf-8")().decode(data)
        return re.search("[\u0600-\u06ff]{2}|[\u2010-\u2027]", text) is not None
    return False


def _first_guess(data: bytes, declared: str | None) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return declared or ("cp1256" if is_windows_urdu(data) else "utf-8")
    return "utf-8"


def count_line_ends(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


class Saved:
    """How a file was saved, as far as it has been read."""

    encoding: str | None = None
    has_mark = False  # a byte-order mark
    needs_mark = False  # whether its UTF-8 copy should have one, for a program that could not tell otherwise


def decode(
    chunks: Iterable[bytes], name: str, encoding: str | None, saved: Saved, errors: str = "strict"
) -> Iterator[str]:
    """The text of each chunk as it arrives, without the byte-order mark.

    While a file is pure ASCII its encoding stays open, so a late first Urdu line still decides it. `encoding`
    may be given for a whole folder, so a file that plainly has another is read as what it is.
    """
    decoder = declared = None
    line, first, after_return, is_ascii = 1, True, False, True
    for chunk in _then_empty(chunks):
        if first:
            marked = marked_encoding(chunk)
            # A mark is believed. "utf-16" names no byte order, so the file's own is taken.
            if (
                encoding is None
                or chunk.startswith(_BYTE_ORDER_MARKS)
                or (marked and (not _is_wide(encoding) or marked.startswith(codec(encoding))))
            ):
                encoding, declared = marked, _declared(chunk)
        if encoding and codec(encoding) != "utf-8" and _is_plainly_utf8(chunk, _is_wide(encoding)):
            if not is_ascii:
                raise InputError(
                    f"{name}, line {line}: some text from here on is UTF-8, after {encoding.upper()}; "
                    "give each part in a file of its own"
                )
            encoding, decoder = "utf-8", None
        is_ascii = is_ascii and chunk.isascii()
        if encoding is None and not chunk.isascii():
            encoding = _first_guess(chunk, declared)
        if decoder is None and encoding:
            decoder = codecs.getincrementaldecoder(codec(encoding))(errors)
        try:
            text = decoder.decode(chunk, final=not chunk) if decoder else chunk.decode()
        except UnicodeError as error:
            raise _undecodable(name, line, encoding or "utf-8", error) from None
        if first and _has_many_nuls(text):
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
