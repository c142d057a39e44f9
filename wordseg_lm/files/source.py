"""One input, opened: its first bytes to tell what it is, and then its text or its bytes."""

import itertools
from collections.abc import Iterator
from typing import IO

from wordseg_lm.files.encodings import Saved
from wordseg_lm.files.sources import Advance, display_name, peek, read_bytes, text_blocks


class Source:
    def __init__(self, name: str, chunks: Iterator[bytes], encoding: str | None = None) -> None:
        self.name, self.saved = name, Saved()
        self.head, self._chunks = peek(chunks)
        self._blocks = text_blocks(self._chunks, name, encoding, self.saved)
        self._start = ""
        self._copy: IO[bytes] | None = None

    @classmethod
    def at(cls, path: str, encoding: str | None = None, advance: Advance | None = None) -> "Source":
        return cls(display_name(path), read_bytes(path, advance), encoding)

    def start(self, size: int = 1) -> str:
        """At least so many characters, in whole lines, unless the text is shorter. They are not used up."""
        while len(self._start) < size and (block := next(self._blocks, "")):
            self._start += block
        return self._start

    def replace_start(self, text: str) -> None:
        self._start = text

    def blocks(self) -> Iterator[str]:
        """The text, in blocks of whole lines."""
        return itertools.chain([self._start] if self._start else [], self._blocks)

    def seekable(self) -> IO[bytes]:
        """The bytes, in a temporary file, for a format whose index is at its end."""
        import tempfile  # slow to import

        self._copy = tempfile.TemporaryFile()  # noqa: SIM115
        self._copy.writelines(self._chunks)
        self._copy.seek(0)
        return self._copy

    def close(self) -> None:
        if self._copy:
            self._copy.close()
