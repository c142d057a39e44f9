"""Go on past the lines and files of a corpus that cannot be read, as `--skip-bad` asks."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.lines import count_line_ends

KEEP_BAD_BYTES = "wordseg-lm.bad-bytes"  # an error handler for `decode`
_STAND_INS = "\udc80-\udcff"  # one for each byte that is not ASCII; no decoder gives a lone surrogate
_BAD_BYTE = re.compile(f"[{_STAND_INS}]")
_BAD_LINE = re.compile(f"(?:\\A|(?<=[\r\n]))[^\r\n{_STAND_INS}]*[{_STAND_INS}][^\r\n]*(?:\r\n|\r|\n|\\Z)")


def _stand_in(error: UnicodeError) -> tuple[str | bytes, int]:
    """Decode bad bytes as lone surrogates, from which `with_bad_bytes` gets those of UTF-8 back."""
    assert isinstance(error, UnicodeDecodeError)
    if error.encoding == "utf-8":
        return codecs.lookup_error("surrogateescape")(error)
    return "\udcff", error.end


codecs.register_error(KEEP_BAD_BYTES, _stand_in)


def has_bad_bytes(text: str) -> bool:
    """Tell whether text that was decoded with KEEP_BAD_BYTES had any."""
    try:
        text.encode()  # several times as quick as a search
    except UnicodeEncodeError:
        return True
    return False


def with_bad_bytes(text: str) -> bytes:
    """Encode text in UTF-8, with any bad bytes of its input as they were."""
    return text.encode(errors="surrogateescape")


def undecodable(place: str) -> str:
    """Describe a record that has bad bytes."""
    return f"{place}: has bytes that are not valid in the file's encoding"


class Skipped:
    """A count of the lines and files that were left out."""

    def __init__(self) -> None:
        self.lines = self.files = 0
        self._first_file = ""

    def add_lines(self, count: int, name: str) -> None:
        self.lines, self._first_file = self.lines + count, self._first_file or (name if count else "")

    def good_lines(self, blocks: Iterable[str], name: str) -> Iterator[str]:
        """Take the lines that have bad bytes out of blocks that were decoded with KEEP_BAD_BYTES."""
        for block in blocks:
            if has_bad_bytes(block):
                block, count = _BAD_LINE.subn("", block)
                self.add_lines(count, name)
            if block:
                yield block

    def add_file(self, error: InputError) -> None:
        self.files += 1
        warn(f"passed over the rest of {error.problem}")

    def report(self) -> None:
        """Say how much was left out, if anything was."""
        if self.lines or self.files:
            first = f"; the first such line was in {self._first_file}" * bool(self.lines)
            lines, files = (
                f"{count:,} bad {what}{'s' * (count != 1)}"
                for count, what in ((self.lines, "line"), (self.files, "file"))
            )
            warn(f"passed over {lines} and {files}{first}")


class BadBytesKept(Skipped):
    """Leaves the lines that have bad bytes in the text, for a reader that copies or rejects their records."""

    def __init__(self) -> None:
        super().__init__()
        self._is_strict = False
        self._first_error: InputError | None = None

    def good_lines(self, blocks: Iterable[str], name: str) -> Iterator[str]:
        line = 1
        for block in blocks:
            if self._first_error is None and has_bad_bytes(block):
                line += count_line_ends(_BAD_BYTE.split(block, maxsplit=1)[0])
                self._first_error = InputError(
                    f"{undecodable(f'{name}, line {line}')}, and the file has no records to skip; "
                    "name its encoding with --encoding, or repair that line"
                )
            if self._is_strict and self._first_error:
                raise self._first_error
            line += count_line_ends(block)
            yield block

    def refuse(self) -> None:
        """Make bad bytes an error after all, in what has been read and in the rest."""
        self._is_strict = True
        if self._first_error:
            raise self._first_error


@contextmanager
def one_file(skipped: Skipped | None) -> Iterator[None]:
    """Let a fault in reading end only this file, if faults are being skipped."""
    try:
        yield
    except InputError as error:
        if skipped is None:
            raise
        skipped.add_file(error)
