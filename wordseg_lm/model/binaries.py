"""Reads and writes the header of a KenLM binary (format version 5), and reads its vocabulary."""

import mmap
import os
import struct
from typing import NamedTuple

_MAGIC = b"mmap lm http://kheafield.com/code format version 5\n".ljust(56, b"\0")
# Known values, by which KenLM checks that the byte order and sizes are its own.
_PREAMBLE = _MAGIC + struct.pack("<fffIIIQ", 0.0, 1.0, -0.5, 1, 0xFFFFFFFF, 0, 1)
_PARAMETERS = struct.Struct("<B3xfi?3xI")  # order, probing multiplier, kind, has words, search version
TRIE, QUANTISED, COMPRESSED_POINTERS = 2, 1, 2  # a kind is a probing table, or TRIE plus any of the other two


def is_binary(path: str) -> bool:
    """Return whether a path is a file that starts as a KenLM binary does."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(8) == _MAGIC[:8]


class Header(NamedTuple):
    """The fixed-size start of a binary, which says how the rest is laid out."""

    counts: tuple[int, ...]  # of the n-grams of each order
    kind: int = TRIE
    has_words: bool = True
    multiplier: float = 1.5  # the buckets of a probing table for each entry

    @classmethod
    def read(cls, path: str) -> "Header":
        """Return the header of a file, which must be a binary that KenLM has loaded."""
        with open(path, "rb") as file:
            file.seek(len(_PREAMBLE))
            order, multiplier, kind, has_words, _ = _PARAMETERS.unpack(file.read(_PARAMETERS.size))
            return cls(struct.unpack(f"<{order}Q", file.read(8 * order)), kind, has_words, multiplier)

    def written(self) -> bytes:
        """Return the header as bytes, padded to a multiple of eight."""
        order = len(self.counts)
        data = _PREAMBLE + _PARAMETERS.pack(order, self.multiplier, self.kind, self.has_words, 1)
        data += struct.pack(f"<{order}Q", *self.counts)
        return data + bytes(-len(data) % 8)

    def has(self, feature: int) -> bool:
        """Return whether the binary is a trie with a feature: QUANTISED or COMPRESSED_POINTERS."""
        return self.kind >= TRIE and bool((self.kind - TRIE) & feature)


def word_list(path: str, last: int | None = None) -> list[bytes]:
    """Return a binary's vocabulary in the order of its ids, or only the `last` few words. It may have none.

    The list ends the file, and starts with `<unk>`. Another word may end in that too, so the words are
    counted to find the start.
    """
    header = Header.read(path)
    if not header.has_words:
        return []
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if last and last + 1 < header.counts[0]:
            return data[-64 * last : -1].split(b"\0")[1:][-last:]
        start, count = len(data), 0
        while count < header.counts[0] and (earlier := data.rfind(b"<unk>\0", 0, start)) >= 0:
            start, count = earlier, count + data[earlier:start].count(0)
        return data[start:-1].split(b"\0") if count else []
