"""Passing over the lines and files of a corpus that cannot be read, and counting them."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from wordseg_lm.errors import InputError, warn

MARK_BAD_BYTES = "wordseg-lm.mark"  # an error handler for `decode`
_BAD = "\udcff"  # no decoder gives a lone surrogate
_BAD_LINE = re.compile(f"(?:\\A|(?<=[\r\n]))[^\r\n{_BAD}]*{_BAD}[^\r\n]*(?:\r\n|\r|\n|\\Z)")
codecs.register_error(MARK_BAD_BYTES, lambda error: (_BAD, getattr(error, "end", 0)))


class Skipped:
    def __init__(self) -> None:
        self.lines = self.files = 0
        self._first = ""

    def add_lines(self, count: int, name: str) -> None:
        self.lines, self._first = self.lines + count, self._first or (name if count else "")

    def good_lines(self, blocks: Iterable[str], name: str) -> Iterator[str]:
        """Blocks that were decoded with MARK_BAD_BYTES, without the lines that it marked."""
        for block in blocks:
            if _BAD in block:
                block, count = _BAD_LINE.subn("", block)
                self.add_lines(count, name)
            if block:
                yield block

    def add_file(self, error: InputError) -> None:
        self.files += 1
        warn(f"passed over the rest of {str(error).partition('; ')[0]}")

    def report(self) -> None:
        if self.lines or self.files:
            first = f"; the first such line was in {self._first}" * bool(self.lines)
            lines, files = (
                f"{count:,} bad {what}{'s' * (count != 1)}"
                for count, what in ((self.lines, "line"), (self.files, "file"))
            )
            warn(f"passed over {lines} and {files}{first}")


@contextmanager
def one_file(skipped: Skipped | None) -> Iterator[None]:
    """A fault in reading ends only this file, if faults are being skipped."""
    try:
        yield
    except InputError as error:
        if skipped is None:
            raise
        skipped.add_file(error)
