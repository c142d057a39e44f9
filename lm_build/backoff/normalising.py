"""Making every context of a back-off model sum to 1.

backoff(h) = (1 - Σ P(w|h)) / (1 - Σ P(w|h′)),   over the words w that are listed after h
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lm_build.formats.trie import NgramTrie, batches

Masses = NDArray[np.float64]
NEVER = -99.0
_LEAST = 1e-6  # a smaller share is lost in the rounding of an ARPA file


class Contexts(NamedTuple):
    of: NDArray[np.int32]  # for each n-gram, its context's index
    listed: Masses  # for each context, Σ P(w|h)
    lower: Masses  # and Σ P(w|h′)


def marker(trie: NgramTrie, word: bytes) -> int:
    """The number of <s> or </s>. KenLM takes a missing one for <unk>."""
    return trie.words.index(word) if word in trie.words else 0


def contexts(trie: NgramTrie, n: int) -> Contexts:
    level, below, start = trie.levels[n - 1], trie.levels[n - 2], marker(trie, b"<s>") or -1
    found = Contexts(
        np.empty(len(level.keys), np.int32), np.zeros(len(below.keys)), np.zeros(len(below.keys))
    )
    for part in batches(len(level.keys)):
        rows = trie.rows(n, part)
        found.of[part] = index = trie.find(rows[:, :-1])
        counted = rows[:, -1] != start  # SRILM lists <s> <s>, and nothing is ever followed by <s>
        lower = below.probabilities[level.keys[part] // len(trie.words)]
        np.add.at(found.listed, index, counted * 10 ** level.probabilities[part].astype(float))
        np.add.at(found.lower, index, counted * 10 ** lower.astype(float))
    return found


def normalise(trie: NgramTrie, keep_backoffs: bool = False) -> None:
    """Compute the back-offs anew, or keep them and scale the probabilities.

    The second suits a quantised model, where 1 - Σ P(w|h) may be all rounding error.
    """
    unigrams = trie.levels[0].probabilities
    if start := marker(trie, b"<s>"):
        unigrams[start] = NEVER
    unigrams -= np.float32(np.log10((10 ** unigrams.astype(float)).sum()))
    for n in range(2, len(trie.levels) + 1):
        below, (index, listed, lower) = trie.levels[n - 2], contexts(trie, n)
        unlisted = np.maximum(1 - lower, 0)
        if keep_backoffs:
            left = np.minimum(10 ** below.backoffs.astype(float) * unlisted, 1 - _LEAST)
        else:
            left = np.maximum(1 - listed, _LEAST * unlisted)
        left = np.where(unlisted < _LEAST, unlisted, left)  # nothing is left to back off to
        is_context = listed > 0
        with np.errstate(divide="ignore", invalid="ignore"):
            backoffs = np.where(is_context & (unlisted >= _LEAST), np.log10(left / unlisted), 0)
            scales = np.where(is_context, np.log10((1 - left) / listed), 0).astype(np.float32)
        below.backoffs = np.where(is_context, backoffs, -0.0).astype(np.float32)
        trie.levels[n - 1].probabilities = np.minimum(trie.levels[n - 1].probabilities + scales[index], 0)


def set_unknown(trie: NgramTrie, log10: float) -> None:
    """Give <unk> this probability, and scale it alike after every context."""
    level, size, start = trie.levels[0], len(trie.words), marker(trie, b"<s>")
    others = np.delete(10 ** level.probabilities.astype(float), [0, start]).sum()
    shift = np.float32(log10 + np.log10(others / (1 - 10**log10)) - level.probabilities[0])
    count = 1  # what ends in <unk> comes first in each level
    for n, level in enumerate(trie.levels, 1):
        count = int(level.keys.searchsorted(count * size)) if n > 1 else 1
        level.probabilities[:count] += shift
    normalise(trie)
