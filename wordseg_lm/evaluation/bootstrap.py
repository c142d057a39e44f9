"""Bootstrap intervals and paired tests of word error rates, by utterance (Bisani and Ney, 2004)."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

RESAMPLES, SEED = 1000, 0

ErrorsAndWords = tuple[int, int]  # of one utterance


def _resampled_sums(utterances: Counter[tuple[int, ...]]) -> NDArray[np.int64]:
    """Return the sums of the utterances' counts, with a row for each resample.

    Utterances with the same counts are interchangeable, so only the number of each kind is drawn. That is
    the same distribution, in a time that hardly grows with the test set, and whatever the utterances' order.
    """
    kinds, frequencies = zip(*sorted(utterances.items()))
    size = sum(frequencies)
    generator = np.random.RandomState(SEED)  # NumPy keeps this stream the same in all its releases
    return generator.multinomial(size, np.array(frequencies) / size, RESAMPLES) @ np.array(kinds, np.int64)


def _rates(sums: NDArray[np.int64]) -> NDArray[np.float64]:
    """Return per cent from errors and words. A resample may have only empty references."""
    return np.asarray(100 * sums[..., 0] / np.maximum(sums[..., 1], 1))


def confidence_interval(utterances: Iterable[ErrorsAndWords]) -> tuple[float, float]:
    """Return the 95% percentile interval of the error rate, in per cent."""
    low, high = np.percentile(_rates(_resampled_sums(Counter(utterances))), [2.5, 97.5])
    return float(low), float(high)


def paired_p_value(first: Iterable[ErrorsAndWords], second: Iterable[ErrorsAndWords]) -> float:
    """Return the two-sided p-value of the hypothesis that two systems have the same error rate."""
    paired: Counter[tuple[int, ...]] = Counter(one + other for one, other in zip(first, second))
    observed_sums = np.array(list(paired.values())) @ np.array(list(paired), np.int64)
    observed, resampled = (
        _rates(sums[..., 2:]) - _rates(sums[..., :2]) for sums in (observed_sums, _resampled_sums(paired))
    )
    as_extreme = int(np.sum(np.abs(resampled - observed) >= np.abs(observed) - 1e-9))
    # The bootstrap is too sure of few utterances. If the systems differ on n, chance alone would give
    # one of them every win with this probability.
    least = 2.0 ** (1 - sum(count for kind, count in paired.items() if kind[:2] != kind[2:]))
    return min(1.0, max(least, (1 + as_extreme) / (1 + RESAMPLES)))
