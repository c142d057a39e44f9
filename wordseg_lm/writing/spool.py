"""Hold output that waits to be written. The record of a very long line would otherwise fill the memory."""

import zlib
from collections.abc import Iterable, Iterator

_MOST_PLAIN = 1_000_000  # characters; more than a job of ordinary lines writes


class Spool:
    """A buffer of text, which past a million characters is compressed to about a tenth of its size."""

    def __init__(self) -> None:
        self._packed: list[bytes] = []
        self._plain: list[str] = []
        self.size = self._plain_size = 0

    def write(self, pieces: Iterable[str]) -> None:
        for piece in pieces:
            self._plain.append(piece)
            self.size, self._plain_size = self.size + len(piece), self._plain_size + len(piece)
            if self._plain_size > _MOST_PLAIN:
                self._packed.append(zlib.compress("".join(self._plain).encode(errors="surrogatepass"), 1))
                self._plain, self._plain_size = [], 0

    def __iter__(self) -> Iterator[str]:
        for packed in self._packed:
            yield zlib.decompress(packed).decode(errors="surrogatepass")
        yield "".join(self._plain)
