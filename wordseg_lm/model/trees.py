"""A sum of decision trees, which gives the log-odds that an edit is right.

The file is a series of records of four 32-bit numbers: a feature's index, the record to go to if that
feature is at most a threshold, the record to go to otherwise, and the threshold, which is a float. In a
leaf the index is LEAF, the second number is the root of the next tree or 0, and the float is its value.
"""

import mmap
from array import array

LEAF = -1  # no feature has a negative index


class Trees:
    def __init__(self, data: bytes | mmap.mmap) -> None:
        self._links = memoryview(data).cast("i")
        self._values = memoryview(data).cast("f")

    def log_odds(self, features: list[float]) -> float:
        total, at, numbers = 0.0, 0, array("f", features)  # in the precision that they were fitted in
        while True:
            while self._links[at] >= 0:
                value = numbers[self._links[at]]
                at = 4 * self._links[at + 1 + (value > self._values[at + 3])]
            total += self._values[at + 3]
            at = 4 * self._links[at + 1]
            if not at:
                return total
