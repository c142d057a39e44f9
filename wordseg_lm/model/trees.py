"""A sum of decision trees, which gives the log-odds that an edit is right.

The file is a series of records of four 32-bit numbers: a feature's index, the record to go to if that
feature is at most a threshold, the record to go to otherwise, and the threshold, which is a float. In a
leaf the index is LEAF, the second number is the root of the next tree or 0, and the float is its value.
"""

import mmap
from array import array

LEAF = -1  # no feature has a negative index


class Trees:
    """`decoding/judging/features.py` has the loop that walks them."""

    def __init__(self, data: bytes | mmap.mmap) -> None:
        self.links = memoryview(data).cast("i")
        self.values = memoryview(data).cast("f")
        self.features = max(self.links[::4]) + 1  # how many of them it may ask for
        self.roots = array("i", [0])
        while root := self.links[self._first_leaf(self.roots[-1]) + 1]:
            self.roots.append(4 * root)

    def _first_leaf(self, at: int) -> int:
        while self.links[at] >= 0:
            at = 4 * self.links[at + 1]
        return at
