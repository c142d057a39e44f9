"""Relative-entropy pruning (Stolcke, 1998). Dropping the n-gram hw adds to the model's entropy

    D = -P(h) [ P(w|h) (ln P(w|h′) + ln α′(h) - ln P(w|h)) + (ln α′(h) - ln α(h)) (1 - Σ P(v|h)) ]

where α is the back-off of h with it, α′ is that without it, and v are the words listed after h.
"""

import numpy as np

from lm_build.backoff.normalising import contexts, marker, normalise
from lm_build.formats.binary_writer import binary_size
from lm_build.formats.trie import Floats, Level, NgramTrie, batches
from wordseg_lm.errors import OptionError

BITS = 8  # a size is that of the trie at this quantisation
_TINY = 1e-12


def _harms(trie: NgramTrie) -> list[Floats]:
    """For each order from 2, the share by which each n-gram's loss would raise perplexity.

    An n-gram counts for as much as any longer one that begins or ends with it, so that what is left at
    any threshold is whole.
    """
    size, harms, prefixes = len(trie.words), [], []
    history = trie.levels[0].probabilities.copy()
    history[marker(trie, b"<s>")] = history[marker(trie, b"</s>")]  # as many sentences start as end
    for n, level in enumerate(trie.levels[1:], 2):
        index, listed, lower = contexts(trie, n)
        harm = np.empty(len(index), np.float32)
        for part in batches(len(index)):
            at, own = index[part], 10 ** level.probabilities[part].astype(float) + 1e-300
            shorter = 10 ** trie.levels[n - 2].probabilities[level.keys[part] // size].astype(float) + 1e-300
            left, unlisted = np.maximum(1 - listed[at], _TINY), np.maximum(1 - lower[at], _TINY)
            without = np.log((left + own) / (unlisted + shorter))
            change = own * (np.log(shorter / own) + without) + (without - np.log(left / unlisted)) * left
            harm[part] = np.expm1(np.maximum(-change * 10 ** history[at].astype(float), 0))
        history = history[index] + level.probabilities
        harms.append(harm)
        prefixes.append(index)
    for n in range(len(trie.levels), 2, -1):
        np.maximum.at(harms[n - 3], prefixes[n - 2], harms[n - 2])
        np.maximum.at(harms[n - 3], trie.levels[n - 1].keys // size, harms[n - 2])
    return harms


def _threshold_for(trie: NgramTrie, harms: list[Floats], most_bytes: int) -> float:
    ordered, word_bytes = [np.sort(harm) for harm in harms], sum(map(len, trie.words))

    def size_at(threshold: float) -> int:
        counts = (len(harm) - int(harm.searchsorted(np.float32(threshold))) for harm in ordered)
        return binary_size([len(trie.words), *filter(None, counts)], word_bytes, BITS)

    low, high = 1e-30, float(ordered[0][-1]) if len(ordered[0]) else 0.0
    if (least := size_at(high)) > most_bytes:
        raise OptionError(
            f"the vocabulary alone takes {least:,} bytes; raise --size, or see `lm-build filter`"
        )
    if size_at(0.0) <= most_bytes:
        return 0.0
    for _ in range(50):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if size_at(middle) > most_bytes else (low, middle)
    return high


def prune(trie: NgramTrie, threshold: float | None = None, most_bytes: int | None = None) -> float:
    """Prune in place, to one or the other, and return the threshold. Every word stays, and one bigram."""
    harms, size = _harms(trie), len(trie.words)
    if threshold is None:
        threshold = _threshold_for(trie, harms, most_bytes or 0)
    renumbered = np.arange(size)
    for n, harm in enumerate(harms, 2):
        level = trie.levels[n - 1]
        kept = harm >= np.float32(min(threshold, float(harm.max(initial=0))) if n == 2 else threshold)
        if n > 2 and not kept.any():
            del trie.levels[n - 1 :]
            break
        suffixes, firsts = np.divmod(level.keys[kept], size)
        keys = renumbered[suffixes] * size + firsts
        trie.levels[n - 1] = Level(keys, level.probabilities[kept], np.zeros(len(keys), np.float32))
        renumbered = np.cumsum(kept) - 1
    normalise(trie)
    return threshold
