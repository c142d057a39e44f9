"""Relative-entropy pruning (Stolcke, 1998). Dropping the n-gram hw adds to the model's entropy

    D = -P(h) [ P(w|h) (ln P(w|h′) + ln α′(h) - ln P(w|h)) + (ln α′(h) - ln α(h)) (1 - Σ P(v|h)) ]

where α is the back-off of h with it, α′ is that without it, and v are the words listed after h.
"""

import numpy as np

from lm_build.backoff.normalising import context_masses, marker_id, normalise
from lm_build.formats.binary_writer import binary_size
from lm_build.formats.trie import Floats, Level, NgramTrie, batches
from wordseg_lm.errors import OptionError

BITS = 8  # a size limit applies to the trie at this quantisation
_EPSILON = 1e-12


def _perplexity_increases(trie: NgramTrie) -> list[Floats]:
    """Return the relative increase in perplexity from dropping each n-gram, for each order from 2.

    An n-gram's figure is raised to that of any longer one that begins or ends with it. So at any threshold,
    the prefix and the suffix of a kept n-gram are kept.
    """
    size, increases, prefixes = len(trie.words), [], []
    log_joint = trie.levels[0].probabilities.copy()  # log10 P(h) of each context
    log_joint[marker_id(trie, b"<s>")] = log_joint[marker_id(trie, b"</s>")]  # as many sentences start as end
    for n, level in enumerate(trie.levels[1:], 2):
        context_index, listed, lower = context_masses(trie, n)
        increase = np.empty(len(context_index), np.float32)
        for part in batches(len(context_index)):
            context = context_index[part]
            probability = 10 ** level.probabilities[part].astype(float) + 1e-300
            lower_probability = (
                10 ** trie.levels[n - 2].probabilities[level.keys[part] // size].astype(float) + 1e-300
            )
            backoff_mass = np.maximum(1 - listed[context], _EPSILON)
            lower_unlisted = np.maximum(1 - lower[context], _EPSILON)
            log_new_backoff = np.log((backoff_mass + probability) / (lower_unlisted + lower_probability))
            change = (
                probability * (np.log(lower_probability / probability) + log_new_backoff)
                + (log_new_backoff - np.log(backoff_mass / lower_unlisted)) * backoff_mass
            )
            increase[part] = np.expm1(np.maximum(-change * 10 ** log_joint[context].astype(float), 0))
        log_joint = log_joint[context_index] + level.probabilities
        increases.append(increase)
        prefixes.append(context_index)
    for n in range(len(trie.levels), 2, -1):
        np.maximum.at(increases[n - 3], prefixes[n - 2], increases[n - 2])
        np.maximum.at(increases[n - 3], trie.levels[n - 1].keys // size, increases[n - 2])
    return increases


def _threshold_for_size(trie: NgramTrie, increases: list[Floats], max_bytes: int) -> float:
    """Find by bisection the lowest threshold at which the quantised trie fits in `max_bytes`."""
    ordered, word_bytes = [np.sort(increase) for increase in increases], sum(map(len, trie.words))

    def size_at(threshold: float) -> int:
        counts = (len(increase) - int(increase.searchsorted(np.float32(threshold))) for increase in ordered)
        return binary_size([len(trie.words), *filter(None, counts)], word_bytes, BITS)

    low, high = 1e-30, float(ordered[0][-1]) if len(ordered[0]) else 0.0
    if (smallest := size_at(high)) > max_bytes:
        raise OptionError(
            f"the vocabulary alone takes {smallest:,} bytes; raise --size, or see `lm-build filter`"
        )
    if size_at(0.0) <= max_bytes:
        return 0.0
    for _ in range(50):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if size_at(middle) > max_bytes else (low, middle)
    return high


def prune(trie: NgramTrie, threshold: float | None = None, max_bytes: int | None = None) -> float:
    """Prune in place, at `threshold` or else down to `max_bytes`, and return the threshold.

    Every unigram is kept, and at least one bigram, since KenLM needs an order of 2.
    """
    increases, size = _perplexity_increases(trie), len(trie.words)
    if threshold is None:
        threshold = _threshold_for_size(trie, increases, max_bytes or 0)
    renumbered = np.arange(size)
    for n, increase in enumerate(increases, 2):
        level = trie.levels[n - 1]
        kept = increase >= np.float32(min(threshold, float(increase.max(initial=0))) if n == 2 else threshold)
        if n > 2 and not kept.any():
            del trie.levels[n - 1 :]
            break
        suffixes, firsts = np.divmod(level.keys[kept], size)
        keys = renumbered[suffixes] * size + firsts
        trie.levels[n - 1] = Level(keys, level.probabilities[kept], np.zeros(len(keys), np.float32))
        renumbered = np.cumsum(kept) - 1
    normalise(trie)
    return threshold
