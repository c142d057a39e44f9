"""Makes the probabilities after every context of a back-off model sum to 1.

backoff(h) = (1 - Σ P(w|h)) / (1 - Σ P(w|h′)),   over the words w that are listed after h
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lm_build.formats.trie import NgramTrie, batches

Masses = NDArray[np.float64]
LOG10_ZERO = -99.0  # what an ARPA file has for log10(0), as for <s>, which is never predicted
_MIN_MASS = 1e-6  # a smaller probability is lost in the rounding of an ARPA file


class ContextMasses(NamedTuple):
    context_index: NDArray[np.int32]  # for each n-gram, the index of its context h
    listed: Masses  # for each context, Σ P(w|h) over the words that are listed after it
    lower: Masses  # for each context, Σ P(w|h′) over the same words, where h′ is h without its first word


def marker_id(trie: NgramTrie, word: bytes) -> int:
    """Return the id of <s> or </s>. As in KenLM, a missing one has the id of <unk>."""
    return trie.words.index(word) if word in trie.words else 0


def context_masses(trie: NgramTrie, n: int) -> ContextMasses:
    """Sum the probabilities of the n-grams of order `n` by their context."""
    level, context_level, start = trie.levels[n - 1], trie.levels[n - 2], marker_id(trie, b"<s>") or -1
    masses = ContextMasses(
        np.empty(len(level.keys), np.int32),
        np.zeros(len(context_level.keys)),
        np.zeros(len(context_level.keys)),
    )
    for part in batches(len(level.keys)):
        rows = trie.rows(n, part)
        masses.context_index[part] = index = trie.find(rows[:, :-1])
        counted = rows[:, -1] != start  # SRILM lists <s> <s>, and nothing is ever followed by <s>
        lower = context_level.probabilities[level.keys[part] // len(trie.words)]
        np.add.at(masses.listed, index, counted * 10 ** level.probabilities[part].astype(float))
        np.add.at(masses.lower, index, counted * 10 ** lower.astype(float))
    return masses


def normalise(trie: NgramTrie, keep_backoffs: bool = False) -> None:
    """Renormalise in place, by recomputing the back-off weights.

    With `keep_backoffs` they stay, and the probabilities are scaled instead. That suits a quantised model,
    where 1 - Σ P(w|h) may be all rounding error.
    """
    unigrams = trie.levels[0].probabilities
    if start := marker_id(trie, b"<s>"):
        unigrams[start] = LOG10_ZERO
    unigrams -= np.float32(np.log10((10 ** unigrams.astype(float)).sum()))
    for n in range(2, len(trie.levels) + 1):
        context_level, (context_index, listed, lower) = trie.levels[n - 2], context_masses(trie, n)
        lower_unlisted = np.maximum(1 - lower, 0)
        if keep_backoffs:
            backoff_mass = np.minimum(
                10 ** context_level.backoffs.astype(float) * lower_unlisted, 1 - _MIN_MASS
            )
        else:
            backoff_mass = np.maximum(1 - listed, _MIN_MASS * lower_unlisted)
        # Where the lower order has no mass left, there is nothing to back off to.
        backoff_mass = np.where(lower_unlisted < _MIN_MASS, lower_unlisted, backoff_mass)
        is_context = listed > 0
        with np.errstate(divide="ignore", invalid="ignore"):
            backoffs = np.where(
                is_context & (lower_unlisted >= _MIN_MASS), np.log10(backoff_mass / lower_unlisted), 0
            )
            scales = np.where(is_context, np.log10((1 - backoff_mass) / listed), 0).astype(np.float32)
        context_level.backoffs = np.where(is_context, backoffs, -0.0).astype(np.float32)
        trie.levels[n - 1].probabilities = np.minimum(
            trie.levels[n - 1].probabilities + scales[context_index], 0
        )


def set_unknown(trie: NgramTrie, log10: float) -> None:
    """Give the unigram <unk> this log10 probability, and scale <unk> by as much after every context."""
    level, size, start = trie.levels[0], len(trie.words), marker_id(trie, b"<s>")
    known_mass = np.delete(10 ** level.probabilities.astype(float), [0, start]).sum()
    shift = np.float32(log10 + np.log10(known_mass / (1 - 10**log10)) - level.probabilities[0])
    count = 1  # the n-grams that end in <unk> come first in each level
    for n, level in enumerate(trie.levels, 1):
        count = int(level.keys.searchsorted(count * size)) if n > 1 else 1
        level.probabilities[:count] += shift
    normalise(trie)
