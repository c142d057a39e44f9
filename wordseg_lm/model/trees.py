# cython: boundscheck=False
"""Gradient-boosted decision trees, which give the log-odds that an edit is right.

The file is a series of records of four 32-bit numbers: a feature's index, the record to go to if that
feature is at most a threshold, the record to go to otherwise, and the threshold, which is a float. In a
leaf the index is LEAF, the second number is the root of the next tree or 0, and the float is its value.
"""

import mmap
from array import array

LEAF = -1  # no feature has a negative index
_LEAF = LEAF  # compiled, this copy is a C integer


class Trees:
    """Evaluates a file of trees. Compiled, it checks no index, so a file that leads outside is refused."""

    def __init__(self, data: bytes | mmap.mmap) -> None:
        self._links = memoryview(data).cast("i")
        self._values = memoryview(data).cast("f")
        if not self._every_walk_ends():
            raise ValueError("the trees are damaged")
        self.feature_count = max(memoryview(data).cast("i")[::4]) + 1  # how many features it may ask for
        self._blank_features = array("f", [0]) * self.feature_count
        self._roots = array("i", [0])
        while root := self._links[self._first_leaf(self._roots[-1]) + 1]:
            self._roots.append(4 * root)

    def _every_walk_ends(self) -> bool:
        """Return whether every link leads forward and stays inside the file."""
        records = len(self._links) // 4
        for record in range(records):
            feature, left, right = (
                self._links[4 * record],
                self._links[4 * record + 1],
                self._links[4 * record + 2],
            )
            is_split = feature >= 0 and record < min(left, right) and max(left, right) < records
            if not is_split and not (feature == _LEAF and (left == 0 or record < left < records)):
                return False
        return records > 0 and len(self._links) == 4 * records

    def _first_leaf(self, at: int) -> int:
        while self._links[at] >= 0:
            at = 4 * self._links[at + 1]
        return at

    def log_odds(self, features: list[float]) -> float:
        """Return the sum of the trees' leaves. All the trees are walked in step, to hide memory latency."""
        if len(features) < self.feature_count:
            raise ValueError("too few features")
        numbers = self._blank_features[:]  # in the precision that they were fitted in
        for index in range(self.feature_count):
            numbers[index] = features[index]
        links, values, total = self._links, self._values, 0.0
        places, count = self._roots[:], len(self._roots)
        while count:
            unfinished = 0
            for index in range(count):
                at = places[index]
                feature = links[at]
                if feature == _LEAF:
                    total += values[at + 3]
                else:
                    places[unfinished] = 4 * links[at + 1 + (numbers[feature] > values[at + 3])]
                    unfinished += 1
            count = unfinished
        return total
