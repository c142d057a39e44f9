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
        self._roots = array("i", [0])
        while root := self._links[self._first_leaf(self._roots[-1]) + 1]:
            self._roots.append(4 * root)

    def _first_leaf(self, at: int) -> int:
        while self._links[at] >= 0:
            at = 4 * self._links[at + 1]
        return at

    def log_odds(self, features: list[float]) -> float:
        """Every tree takes one step in turn, so that the processor need not wait for each step's record."""
        numbers = array("f", features)  # in the precision that they were fitted in
        places, waiting = self._roots[:], self._roots[:]
        count = size = len(places)
        for tree in range(size):
            waiting[tree] = tree
        while count:
            still = 0
            for index in range(count):
                tree = waiting[index]
                at = places[tree]
                if self._links[at] >= 0:
                    places[tree] = 4 * self._links[at + 1 + (numbers[self._links[at]] > self._values[at + 3])]
                    waiting[still] = tree
                    still += 1
            count = still
        total = 0.0
        for tree in range(size):
            total += self._values[places[tree] + 3]
        return total
