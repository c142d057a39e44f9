"""Holds a corpus's unigram and bigram counts, and compares words by the neighbours that they have."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lm_build.ngrams.stream import EOS, TokenStream

_MAX_BIGRAMS = 12_000_000  # past this the rarest are forgotten, which bounds memory
_PSEUDO_COUNT = 0.3  # added to observed and expected counts, so that a rare neighbour says little
_MAX_PMI = 1.5  # log10; the evidence of one neighbour is clipped to this


def pair_keys(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.int64]:
    """Pack each pair of word ids into one 64-bit key."""
    return np.asarray(first.astype(np.int64) << 32 | second)


def _merged(keys: list[NDArray[Any]], counts: list[NDArray[Any]]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Add up tables of keys and counts. The rarest keys are dropped if there are too many."""
    joined = np.concatenate(keys)
    order = np.argsort(joined, kind="stable")
    joined = joined[order]
    starts = np.flatnonzero(np.diff(joined, prepend=-1))
    distinct, totals, cutoff = joined[starts], np.add.reduceat(np.concatenate(counts)[order], starts), 1
    while len(distinct) > _MAX_BIGRAMS:
        distinct, totals, cutoff = distinct[totals > cutoff], totals[totals > cutoff], cutoff + 1
    return distinct, totals


class Neighbours:
    """The unigram and bigram counts of a token stream.

    `counts` is by word and `totals` by word id. `numbers` has each word's id, and `size` is the number of
    tokens.
    """

    def __init__(self, stream: TokenStream) -> None:
        self.words = stream.words
        self.numbers = {word: number for number, word in enumerate(stream.words)}
        self.totals = np.zeros(len(self.words), np.int64)
        self._keys: NDArray[np.int64] = np.empty(0, np.int64)
        self._counts: NDArray[np.int64] = np.empty(0, np.int64)
        previous = EOS
        for ids in stream.chunks():
            self.totals += np.bincount(ids, minlength=len(self.words))
            keys, counts = np.unique(pair_keys(np.append(previous, ids[:-1]), ids), return_counts=True)
            self._keys, self._counts = _merged([self._keys, keys], [self._counts, counts])
            previous = ids[-1]
        self.size = int(self.totals.sum())
        self.counts: dict[str, int] = dict(zip(self.words, self.totals.tolist()))
        self._reversed_keys = np.sort(pair_keys(self._keys & 0xFFFFFFFF, self._keys >> 32))

    def pairs(self, least: int = 1, firsts: Collection[str] | None = None) -> list[tuple[str, str, int]]:
        """Return each bigram with a count of `least` or more. `firsts` limits its first word."""
        chosen = self._counts >= least
        if firsts is not None:
            chosen &= np.isin(
                self._keys >> 32, [self.numbers[word] for word in firsts if word in self.numbers]
            )
        keys, counts = self._keys[chosen].tolist(), self._counts[chosen].tolist()
        return [(self.words[key >> 32], self.words[key & 0xFFFFFFFF], n) for key, n in zip(keys, counts)]

    def bigrams(self) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
        """Return three arrays: the id of each bigram's first word, that of its second, and its count."""
        return self._keys >> 32, self._keys & 0xFFFFFFFF, self._counts

    def bigram_count(self, first: str, second: str) -> int:
        """Return the count of a bigram."""
        if first not in self.numbers or second not in self.numbers:
            return 0
        key = self.numbers[first] << 32 | self.numbers[second]
        place = int(self._keys.searchsorted(key))
        return int(self._counts[place]) if place < len(self._keys) and self._keys[place] == key else 0

    def expected(self, parts: tuple[str, ...]) -> float:
        """Estimate the log10 count of some words in a row, from smoothed bigram counts."""
        count = float(self.counts[parts[0]])
        for first, second in zip(parts, parts[1:]):
            chance = _PSEUDO_COUNT * min(1.0, self.counts[first] * self.counts[second] / self.size)
            count *= (self.bigram_count(first, second) + chance) / self.counts[first]
        return math.log10(count)

    def fit(self, word: str, parts: tuple[str, ...]) -> tuple[float, int]:
        """Return how well the distinct neighbours of `word` suit `parts` in its place, and their number.

        The fit is their mean pointwise mutual information with the part next to them. It is above zero if the
        word is those parts run together, and below zero if it is a word of its own, as جوان is.
        """
        number, first, last = self.numbers[word], self.numbers[parts[0]], self.numbers[parts[-1]]
        before, after = (
            self._neighbours_in(self._reversed_keys, number),
            self._neighbours_in(self._keys, number),
        )
        firsts = np.concatenate([before, np.full(len(after), last)])
        seconds = np.concatenate([np.full(len(before), first), after])
        keys = pair_keys(firsts, seconds)
        observed = self._counts_of(keys)
        ratios = (observed + _PSEUDO_COUNT) / (
            self.totals[firsts] * (self.totals[seconds] / self.size) + _PSEUDO_COUNT
        )
        return float(np.clip(np.log10(ratios), -_MAX_PMI, _MAX_PMI).sum() / max(1, len(keys))), len(keys)

    def neighbour_log_ratio(self, word: str, other: str) -> float:
        """Return the log10 likelihood ratio of `word`'s neighbours under those of `other`, against chance.

        Where the two are the same word, each occurrence is predicted from the others (leave-one-out).
        """
        number, other_number, left_out = self.numbers[word], self.numbers[other], int(word == other)
        total = 0.0
        for keys, side in ((self._keys, 1), (self._reversed_keys, -1)):
            neighbours = self._neighbours_in(keys, number)
            counts, other_counts = (
                self._counts_of(pair_keys(*[np.full(len(neighbours), centre), neighbours][::side]))
                for centre in (number, other_number)
            )
            share = (other_counts - left_out) / max(1, self.totals[other_number] - left_out)
            total += float(counts @ np.log10((1 + share * self.size / self.totals[neighbours]) / 2))
        return total

    def _counts_of(self, keys: NDArray[np.int64]) -> NDArray[np.int64]:
        places = np.minimum(self._keys.searchsorted(keys), len(self._keys) - 1)
        return np.where(self._keys[places] == keys, self._counts[places], 0)

    @staticmethod
    def _neighbours_in(keys: NDArray[Any], number: int) -> NDArray[Any]:
        """Return the second id of each key whose first id is `number`."""
        first, last = keys.searchsorted([number << 32, (number + 1) << 32])
        return np.asarray(keys[first:last] & 0xFFFFFFFF)
