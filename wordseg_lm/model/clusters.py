# cython: boundscheck=False
"""Word clusters, which tell whether two words suit each other though the corpus never had them together.

Words that have like neighbours share a cluster, as in Brown et al. (1992). A rare word takes the cluster of
its ending. There are several clusterings, and their mean is less noisy than any one. The file has:

    for each clustering, a signed byte for each pair of clusters: their pointwise mutual information (PMI)
    the CRC-32 of each word and ending, in rising order, as 32-bit numbers
    a 32-bit number for each of those, with a byte for its cluster in each clustering
"""

import mmap
from zlib import crc32

CLUSTERINGS, CLUSTERS = 4, 256
UNITS_PER_LOG10 = 32  # of the stored PMI
_CLUSTERINGS, _CLUSTERS, _UNITS_PER_LOG10 = CLUSTERINGS, CLUSTERS, UNITS_PER_LOG10  # compiled, C integers
_TABLE_SIZE = CLUSTERINGS * CLUSTERS * CLUSTERS
_LONGEST_ENDING = 3  # letters


def endings_of(word: str) -> list[str]:
    """Return the endings that may stand for a rare word, from the longest to the empty one."""
    longest = min(_LONGEST_ENDING, max(0, len(word) - 2))
    return [f"-{word[len(word) - size :]}" for size in range(longest, -1, -1)]


def key_of(word: str) -> int:
    """Return the number by which the file lists a word or an ending."""
    return crc32(word.encode())


class Clusters:
    """Looks up the clusters of words, and their PMI. With no data, that is always 0."""

    def __init__(self, data: bytes | mmap.mmap = b"") -> None:
        whole = memoryview(data or bytes(_TABLE_SIZE))
        numbers = whole[_TABLE_SIZE:].cast("I")
        self._pmi = whole[:_TABLE_SIZE].cast("b", (_TABLE_SIZE,))  # which refuses a file that is too short
        self._keys, self._clusters = numbers[: len(numbers) // 2], numbers[len(numbers) // 2 :]

    def of(self, word: str) -> int:
        """Return a word's clusters, packed as in the file."""
        clusters = self._find(word)
        if clusters < 0:
            for ending in endings_of(word):
                if (clusters := self._find(ending)) >= 0:
                    break
        return max(0, clusters)

    def _find(self, word: str) -> int:
        """Return the clusters of a word or an ending, or -1 if it is not listed."""
        key, low, high = key_of(word), 0, len(self._keys)
        while low < high:  # compiled, this is about twice as fast as `bisect`
            middle = (low + high) // 2
            if self._keys[middle] < key:
                low = middle + 1
            else:
                high = middle
        return self._clusters[low] if low < len(self._keys) and self._keys[low] == key else -1

    def pmi(self, first: int, second: int) -> float:
        """Return the mean PMI, in log10, of two words in a row that have these clusters."""
        total = 0
        for clustering in range(_CLUSTERINGS):
            row, column = first >> 8 * clustering & 0xFF, second >> 8 * clustering & 0xFF
            total += self._pmi[(clustering * _CLUSTERS + row) * _CLUSTERS + column]
        return total / (_CLUSTERINGS * _UNITS_PER_LOG10)
