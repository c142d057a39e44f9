"""Decode bytes to text, in the encoding that is stated or that chardet detects. No character is replaced."""

import codecs
import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.files.declarations import declared_encodings

_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16's, with which it starts
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAMPLE_SIZE = 1 << 16  # bytes
# Three Arabic-script letters in UTF-8, which no other encoding spells by chance.
_URDU_IN_UTF8 = re.compile(rb"(?:[\xd8-\xdb][\x80-\xbf]){3}|(?:\xef[\xad-\xbb][\x80-\xbf]){3}")
_UTF8_LETTER = re.compile(rb"[\xd8-\xdb][\x80-\xbf]")
_NON_ASCII_LINE = re.compile(rb"[\x80-\xff][^\r\n]*")
_NON_ASCII_WORD = re.compile(rb"(?<![A-Za-z\x80-\xff])[\x80-\xfe][\x80-\xff]+")  # FF is ے, which starts none
# chardet scores Urdu's own letters (ہ ھ ے ں ٹ ڈ ڑ) poorly, so it is shown the nearest Persian ones.
_AS_PERSIAN = bytes.maketrans(b"\xc0\xaa\xff\x9f\x8a\x8f\x9a", b"\xe5\xe5\xed\xe4\xca\xcf\xd1")
# Any bytes are valid Windows-1256, so only chardet's confidence tells Urdu from Russian or from damage.
# For Urdu it grows with the amount of text, and for the others it stays low.
_CONFIDENCE_PER_BYTE, _ENOUGH_CONFIDENCE = 0.002, 0.1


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


def count_line_ends(text: str) -> int:
    """Count LF, CRLF and CR, each as one."""
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


def unicode_encoding(head: bytes, named: str | None = None) -> str | None:
    """Return the encoding of a file that has a byte-order mark, or is UTF-16 without one."""
    for byte_order_mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(byte_order_mark):
            return encoding
    if named in _WIDE_ENCODINGS and not _URDU_IN_UTF8.search(head):
        return named
    # chardet counts NULs, and so misses unspaced Urdu. The high byte is 00 for Latin letters, 06 for Urdu
    # ones, and FB or FE for presentation forms.
    sample = head[:4096]
    even, odd = (sum(map(sample[start::2].count, b"\x00\x06\xfb\xfe")) for start in (0, 1))
    if 4 * max(even, odd) > len(sample) and max(even, odd) > 3 * min(even, odd) and min(sample) <= 6:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(sample: bytes) -> bool:
    """Tell whether the bytes are valid UTF-8, or begin as Urdu in UTF-8 and are damaged further on."""
    with suppress(UnicodeDecodeError):
        codecs.getincrementaldecoder("utf-8")().decode(sample)
        return True
    first_line = _NON_ASCII_LINE.search(sample)
    return bool(first_line and _URDU_IN_UTF8.search(first_line[0]))


def _is_windows_1256(sample: bytes) -> bool:
    """Ask chardet. It sees only the words that may be Urdu, since markup and English would outweigh them."""
    import chardet  # its first call takes 0.15 s, which input in UTF-8 never pays

    words = [word for word in dict.fromkeys(_NON_ASCII_WORD.findall(sample)) if not _UTF8_LETTER.search(word)]
    evidence = b" %s " % b" ".join(words).translate(_AS_PERSIAN)
    guess = chardet.detect(evidence, include_encodings=["cp1256"], no_match_encoding=None)
    return bool(words) and guess["confidence"] > min(_ENOUGH_CONFIDENCE, _CONFIDENCE_PER_BYTE * len(evidence))


def byte_encoding(sample: bytes, stated: str | None = None) -> str | None:
    """Return the encoding of text that is not UTF-16 or UTF-32, or None if the sample does not show it.

    UTF-8 wins over what is `stated`, because `--encoding` may be given for a whole folder, and because a
    document that is saved again often keeps its old declaration.
    """
    if _is_utf8(sample):
        return "utf-8"
    return stated or ("cp1256" if _is_windows_1256(sample) else None)


def _declared_encoding(head: bytes) -> str | None:
    """Return the first known encoding that is declared. What reads as ASCII is not in UTF-16."""
    for name in declared_encodings(head):
        with suppress(OptionError):
            return None if codec(name).startswith("utf") else codec(name)
    return None


def _with_encodings(chunks: Iterator[bytes], named: str | None) -> Iterator[tuple[bytes, str | None]]:
    """Yield each chunk with the file's encoding, which is None until a byte shows it.

    Bytes that do not show it yet are held back, so that a slow pipe is read as a file is.
    """
    head = next(chunks, b"")
    encoding, stated = unicode_encoding(head, named), named or _declared_encoding(head)
    held = b""
    for chunk in itertools.chain([head], chunks):
        held += chunk
        if not (encoding or held.isascii()):
            first_line = _NON_ASCII_LINE.search(held)
            assert first_line
            is_full = len(held) - first_line.start() >= _SAMPLE_SIZE
            if is_full or first_line.end() < len(held):
                encoding = byte_encoding(held, stated) or ("utf-8" if is_full else None)
            if not encoding:
                continue
        yield held, encoding
        held = b""
    if held:
        encoding = byte_encoding(held, stated) or "utf-8"
        yield held, encoding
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
    for chunk, shown in _with_encodings(iter(chunks), named):
        if shown and shown != current:
            current, decoder = shown, codecs.getincrementaldecoder(shown)(errors)
        if current != "utf-8" and (utf8 := _URDU_IN_UTF8.search(chunk)):
            line += count_line_ends(chunk[: utf8.start()].decode(current, "ignore"))
            raise InputError(
                f"{name}, line {line}: this line has UTF-8, after text in {current.upper()}; "
                "give each part in a file of its own, or repair that line"
            )
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as error:
            raise _undecodable(name, line, current, named, error) from None
        if is_first and _has_many_nuls(text):
            line += count_line_ends(text[: text.index("\0")])
            raise InputError(
                f"{name}, line {line}: NUL bytes, so this is binary data or another encoding; "
                "if it is text, name its encoding with --encoding"
            )
        line += count_line_ends(text) - (after_return and text.startswith("\n"))
        saved.encoding = shown or named
        if is_first and text.startswith("\ufeff"):
            saved.has_byte_order_mark, saved.needs_byte_order_mark = True, current == "utf-8"
        yield text.removeprefix("\ufeff") if is_first else text
        is_first, after_return = False, text.endswith("\r")


def _undecodable(name: str, line: int, encoding: str, named: str | None, error: UnicodeError) -> InputError:
    what = "the text"
    if isinstance(error, UnicodeDecodeError):
        line += count_line_ends(error.object[: error.start].decode(encoding, "ignore"))
        what = f"byte 0x{error.object[error.start]:02X}"
    problem = f"{name}, line {line}: {what} is not valid {encoding.upper()}"
    if named not in (None, encoding):
        return InputError(f"{problem}, in which the file begins; repair that line")
    return InputError(
        f"{problem}; name the file's encoding with --encoding (such as windows-1256), or repair that line"
    )


def _has_many_nuls(text: str) -> bool:
    return text.count("\0") > 2 + len(text) // 500  # scraped text has a stray one or two


def is_binary_data(head: bytes, encoding: str | None) -> bool:
    """Tell whether a file's first bytes are text in no encoding, by their NULs and control characters."""
    text = head[:8192].decode(unicode_encoding(head) or encoding or "latin-1", "ignore")
    return _has_many_nuls(text) or 20 * len(re.findall("[\0-\x08\x0e-\x1a]", text)) > len(text)
