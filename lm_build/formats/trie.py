"""Holds a back-off model as KenLM's trie orders it: by last word, then by the word before, and so on."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordseg_lm.model.word_hashes import Indexes

Floats = NDArray[np.float32]
Rows = NDArray[Any]  # an n-gram on each row, as word ids
BATCH = 1 << 18  # a multiple of 8, so that a batch of records ends on a byte


def batches(size: int) -> Iterator[slice]:
    return (slice(start, min(size, start + BATCH)) for start in range(0, size, BATCH))


@dataclass
class Level:
    """The n-grams of one order, sorted by key: index of the suffix × vocabulary size + first word.

    A back-off of -0.0 tells KenLM that no longer n-gram starts with this one, and +0.0 that one does.
    The top order's back-offs may be left empty.
    """

    keys: Indexes
    probabilities: Floats
    backoffs: Floats


@dataclass
class NgramTrie:
    """A vocabulary, and a level for each order.

    `words` starts with <unk>. To be written as a binary, the rest must be in the order of their hashes.
    """

    words: list[bytes]
    levels: list[Level]

    def extend(self, n: int, suffixes: Indexes, firsts: NDArray[Any]) -> Indexes:
        """Look up n-grams by the index of their suffix and their first word. A missing one gives -1."""
        keys, wanted = self.levels[n - 1].keys, suffixes * len(self.words) + firsts
        if not len(keys):
            return np.full(len(wanted), -1)
        order, index = np.argsort(wanted), np.empty_like(wanted)  # searching in order is several times faster
        index[order] = np.minimum(keys.searchsorted(wanted[order]), len(keys) - 1)
        return np.where(keys[index] == wanted, index, -1)

    def _suffixes(self, rows: Rows) -> Iterator[Indexes]:
        """Yield the index of each row's last word, then of its last two words, and so on."""
        yield (index := rows[:, -1].astype(np.int64))
        for n in range(2, rows.shape[1] + 1):
            yield (index := self.extend(n, index, rows[:, -n]))

    def find(self, rows: Rows) -> Indexes:
        """Return the index of each n-gram in its level, or -1."""
        *_, index = self._suffixes(rows)
        return index

    def rows(self, n: int, part: slice | Indexes) -> Rows:
        """Return the word ids of some n-grams of order `n`."""
        keys, columns = self.levels[n - 1].keys[part], []
        for depth in range(n - 2, -1, -1):
            suffixes, first = np.divmod(keys, len(self.words))
            columns.append(first)
            keys = self.levels[depth].keys[suffixes]
        return np.stack([*columns, keys], axis=1)

    def scores(self, rows: Rows) -> NDArray[np.float64]:
        """Return the log10 probability of each row's last word after the others, backing off as needed."""
        rows = rows[:, -len(self.levels) :]
        log_probabilities = np.zeros(len(rows))
        contexts = self._suffixes(rows[:, :-1])
        for depth, index in enumerate(self._suffixes(rows)):
            if depth:
                context = next(contexts)
                log_probabilities[context >= 0] += self.levels[depth - 1].backoffs[context[context >= 0]]
            log_probabilities[index >= 0] = self.levels[depth].probabilities[index[index >= 0]]
        return log_probabilities

    def mark_contexts(self, n: int, indexes: Indexes) -> None:
        """Record that longer n-grams start with these, by turning a back-off of -0.0 into +0.0."""
        backoffs = self.levels[n - 1].backoffs
        backoffs[indexes[backoffs[indexes] == 0]] = 0.0

    def insert(self, rows: Rows, probabilities: Floats, backoffs: Floats) -> None:
        """Add n-grams, and any of their prefixes and suffixes that are missing.

        SRILM prunes those, and a trie needs them. They get the probability that backing off gives, which
        changes no score.
        """
        n, size = rows.shape[1], len(self.words)
        for part in (rows[:, :-1], rows[:, 1:]):
            if len(missing := np.unique(part[self.find(part) < 0], axis=0)):
                backed_off = np.minimum(self.scores(missing), 0).astype(np.float32)
                self.insert(missing, backed_off, np.full(len(missing), -0.0, np.float32))
        self.mark_contexts(n - 1, self.find(rows[:, :-1]))
        level, keys = self.levels[n - 1], self.find(rows[:, 1:]) * size + rows[:, 0]
        order = np.argsort(keys)
        places = level.keys.searchsorted(keys[order])
        if n < len(self.levels):  # the level above refers to this one by index
            above = self.levels[n].keys
            above += places.searchsorted(above // size, "right") * size
        has_backoffs = len(level.backoffs) == len(level.keys)
        self.levels[n - 1] = Level(
            np.insert(level.keys, places, keys[order]),
            np.insert(level.probabilities, places, probabilities[order]),
            np.insert(level.backoffs, places, backoffs[order]) if has_backoffs else level.backoffs,
        )
