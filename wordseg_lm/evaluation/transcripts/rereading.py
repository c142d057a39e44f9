"""A file that can be read several times, so that its lines need not be held in memory."""

import os
from collections.abc import Iterator

from wordseg_lm.errors import InputError
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import STDIN, display_name, read_bytes, split_lines


class RereadableFile:
    """Iterating gives the lines of the file, each time from its start. Only a pipe's bytes are kept."""

    def __init__(self, path: str, encoding: str | None) -> None:
        self.name, self._path, self._encoding = display_name(path), path, encoding
        self._piped = None if path != STDIN and os.path.isfile(path) else list(read_bytes(path))
        self._line_count: int | None = None

    def chunks(self) -> Iterator[bytes]:
        return read_bytes(self._path) if self._piped is None else iter(self._piped)

    def source(self) -> Source:
        return Source(self.name, self.chunks(), self._encoding)

    def __iter__(self) -> Iterator[str]:
        count = 0
        for lines in map(split_lines, self.source().blocks()):
            count += len(lines)
            if self._line_count is not None and count > self._line_count:
                break
            yield from (line for line, _ in lines)
        if self._line_count not in (None, count):
            raise InputError(f"{self.name}: changed while it was being read; wait until it is finished")
        self._line_count = count
