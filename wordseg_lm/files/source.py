"""Open one input, so that its start can be inspected before its text or its bytes are read."""

import itertools
import re
from collections import deque
from collections.abc import Iterator
from typing import IO

from wordseg_lm.files.encodings import Saved
from wordseg_lm.files.skipping import KEEP_BAD_BYTES, Skipped
from wordseg_lm.files.sources import Advance, display_name, peek, read_bytes, split_lines, text_blocks

_LINE_FEED = re.compile(r"([^\n]*?)(\r?\n)|([^\n]+)")


class Source:
    """An input that is read once, in order. `head` is its first bytes, and `name` is for messages."""

    def __init__(
        self, name: str, chunks: Iterator[bytes], encoding: str | None = None, skipped: Skipped | None = None
    ) -> None:
        """Wrap decompressed chunks. With `skipped`, an undecodable line is counted there and left out."""
        self.name, self.saved, self.skipped = name, Saved(), skipped
        self.head, self._chunks = peek(chunks)
        self._blocks = text_blocks(
            self._chunks, name, encoding, self.saved, KEEP_BAD_BYTES if skipped else "strict"
        )
        if skipped:
            self._blocks = skipped.good_lines(self._blocks, name)
        self._start = ""
        self._has_line_feeds = False
        # A reader that may have to start again sets this, and `blocks` then keeps here what it has yielded.
        self.unused: deque[str] | None = None
        self._copy: IO[bytes] | None = None

    @classmethod
    def at(cls, path: str, encoding: str | None = None, advance: Advance | None = None) -> "Source":
        """Open a path, or standard input for "-"."""
        return cls(display_name(path), read_bytes(path, advance), encoding)

    def start(self, size: int = 1) -> str:
        """Return the first `size` characters or more, in whole lines, without consuming them."""
        while len(self._start) < size and (block := next(self._blocks, "")):
            self._start += block
        return self._start

    def replace_start(self, text: str) -> None:
        """Put other text in place of what `start` has returned."""
        self._start = text

    def blocks(self) -> Iterator[str]:
        """Yield the text in blocks of whole lines."""
        for block in itertools.chain([self._start] if self._start else [], self._blocks):
            if self.unused is not None:
                self.unused.append(block)
            yield block

    def use(self, size: int) -> None:
        """Drop `size` characters, which will not be needed again, from the start of the `unused` blocks."""
        while size and self.unused:
            block = self.unused.popleft()
            if len(block) > size:
                self.unused.appendleft(block[size:])
            size = max(0, size - len(block))

    def rewind(self) -> None:
        """Make `blocks` give the unused text again, and then the rest."""
        self._start, self.unused = "".join(self.unused or ()), None

    def lines_of(self, block: str) -> list[tuple[str, str]]:
        """Split a block as `split_lines` does.

        But once a line of this file has ended in LF, a lone CR is only white space, as it is to KenLM.
        """
        self._has_line_feeds |= "\n" in block
        if "\r" not in block or not self._has_line_feeds:
            return split_lines(block)
        return [(line or last, ending) for line, ending, last in _LINE_FEED.findall(block)]

    def seekable(self) -> IO[bytes]:
        """Copy the bytes to a temporary file and return that, for a format whose index is at its end."""
        import tempfile  # slow to import

        self._copy = tempfile.TemporaryFile()  # noqa: SIM115
        self._copy.writelines(self._chunks)
        self._copy.seek(0)
        return self._copy

    def close(self) -> None:
        if self._copy:
            self._copy.close()
