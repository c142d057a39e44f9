"""Clusters a corpus's words by their neighbours, with the exchange algorithm (Kneser and Ney, 1993).

Each word moves to the cluster that best predicts its bigrams. Half of the words move at once, which is far
quicker than one at a time. `wordseg_lm.model.clusters` describes the file.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lm_build.cleaning.neighbours import Neighbours
from wordseg_lm.model.clusters import CLUSTERINGS, CLUSTERS, UNITS_PER_LOG10, endings_of, key_of

Ids = NDArray[np.int64]
Numbers = NDArray[np.float64]

_MIN_WORD_COUNT, _MAX_WORDS = 3, 40_000  # any other word is counted as its ending
_MIN_ENDING_COUNT = 40
_ALONE = 32  # so many of the commonest words have a cluster each to themselves
_ROUNDS = 24
_SEEDED_ROUNDS = 12  # in these, each cluster keeps the common word that it began with
_ENDING_PSEUDO_COUNT = 30  # words, which smooth the distribution of clusters for each ending
_INDEPENDENT_SHARE = 0.01  # of the bigrams are taken to be chance, so that none is impossible


class _Bigrams(NamedTuple):
    """Bigram counts, as parallel arrays."""

    first: Ids
    second: Ids
    counts: Numbers


def _units(neighbours: Neighbours) -> tuple[list[str], Ids]:
    """Return the words and endings to cluster, commonest first, and the index among them of each word id."""
    commonest = Counter(neighbours.counts).most_common(_MAX_WORDS)
    common = {word for word, count in commonest if count >= _MIN_WORD_COUNT}
    endings = Counter[str]()
    for word in neighbours.counts.keys() - common:
        endings.update(dict.fromkeys(endings_of(word), neighbours.counts[word]))

    def unit_of(word: str) -> str:
        *longer, empty = endings_of(word)
        return word if word in common else next((e for e in longer if endings[e] >= _MIN_ENDING_COUNT), empty)

    word_units, totals = list(map(unit_of, neighbours.words)), Counter[str]()
    for word, unit in zip(neighbours.words, word_units):
        totals[unit] += neighbours.counts[word]
    indexes = {unit: index for index, (unit, _) in enumerate(totals.most_common())}
    return list(indexes), np.array([indexes[unit] for unit in word_units])


def _unit_bigrams(neighbours: Neighbours, unit_of_word: Ids, size: int) -> _Bigrams:
    first, second, counts = neighbours.bigrams()
    keys, places = np.unique(unit_of_word[first] * size + unit_of_word[second], return_inverse=True)
    return _Bigrams(keys // size, keys % size, np.bincount(places, counts).astype(float))


def _table(rows: Ids, columns: Ids, counts: Numbers | None, height: int) -> Numbers:
    """Add counts up into a table that has a column for each cluster."""
    cells = np.bincount(rows * CLUSTERS + columns, counts, height * CLUSTERS)
    return cells.reshape(height, CLUSTERS).astype(np.float32)


def _pmi(bigrams: _Bigrams, clusters: Ids) -> Numbers:
    """Return the smoothed pointwise mutual information of each pair of clusters, in natural logarithms."""
    seen = _table(clusters[bigrams.first], clusters[bigrams.second], bigrams.counts, CLUSTERS)
    expected = np.outer(seen.sum(axis=1), seen.sum(axis=0)) / seen.sum()
    return np.asarray(np.log((1 - _INDEPENDENT_SHARE) * (seen + 1) / (expected + 1) + _INDEPENDENT_SHARE))


def _log_likelihoods(bigrams: _Bigrams, clusters: Ids, moving: Ids) -> Numbers:
    """Return, for each unit that may move, the log-likelihood of its bigrams in each cluster."""
    pmi, rows = _pmi(bigrams, clusters), np.full(len(clusters), -1)
    rows[moving] = np.arange(len(moving))

    def neighbour_clusters(own: Ids, other: Ids) -> Numbers:
        chosen = np.flatnonzero(rows[own] >= 0)
        return _table(rows[own[chosen]], clusters[other[chosen]], bigrams.counts[chosen], len(moving))

    following = neighbour_clusters(bigrams.first, bigrams.second)
    preceding = neighbour_clusters(bigrams.second, bigrams.first)
    return following @ pmi.T + preceding @ pmi


def _log_priors(endings: Ids, clusters: Ids, moving: Ids) -> Numbers:
    """Return, for each unit that may move, how usual each cluster is for the other units with its ending."""
    by_ending = _table(endings, clusters, None, int(endings.max()) + 1)
    others = by_ending[endings[moving]]
    others[np.arange(len(moving)), clusters[moving]] -= 1
    overall = (by_ending.sum(axis=0) + 0.1) / len(clusters)
    return np.asarray(np.log(others + _ENDING_PSEUDO_COUNT * overall))


def _clustering(bigrams: _Bigrams, endings: Ids, seed: int) -> Ids:
    """Return the cluster of each unit. `endings` numbers each unit's last two letters."""
    rng, clusters = np.random.default_rng(seed), np.minimum(np.arange(len(endings)), CLUSTERS - 1)
    damped = bigrams._replace(counts=np.sqrt(bigrams.counts))  # or a few set phrases would decide everything
    for number in range(_ROUNDS):
        is_seeded = number < _SEEDED_ROUNDS
        moving = np.flatnonzero(rng.random(len(endings)) < 0.5)
        moving = moving[moving >= (CLUSTERS - 1 if is_seeded else _ALONE)]
        scores = _log_likelihoods(damped, clusters, moving)
        if not is_seeded:  # until then, the last cluster holds too many words for a prior to mean much
            scores += _log_priors(endings, clusters, moving)
        clusters[moving] = _ALONE + scores[:, _ALONE:].argmax(axis=1)
    return clusters


def train_clusters(neighbours: Neighbours) -> bytes:
    """Return the file of word clusters for a corpus."""
    units, unit_of_word = _units(neighbours)
    bigrams = _unit_bigrams(neighbours, unit_of_word, len(units))
    _, endings = np.unique([unit[-2:] for unit in units], return_inverse=True)
    clusterings = [_clustering(bigrams, endings, seed) for seed in range(CLUSTERINGS)]
    tables = np.stack([_pmi(bigrams, clusters) for clusters in clusterings]) * UNITS_PER_LOG10 / np.log(10)
    # Of two units with one key, which is very rare, the commoner is kept.
    keys, kept = np.unique(np.array(list(map(key_of, units)), "<u4"), return_index=True)
    parts = (
        np.rint(tables).clip(-127, 127).astype(np.int8),
        keys,
        np.stack(clusterings, 1)[kept].astype("u1"),
    )
    return b"".join(part.tobytes() for part in parts)
