"""Word and pair counts in memory, and what a word's neighbours say about it."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lm_build.ngrams.stream import EOS, TokenStream

_MOST_PAIRS = 12_000_000  # past this the rarest are forgotten, which bounds memory
_PRIOR = 0.3  # added to observed and expected counts, so that a rare neighbour says little
_STRONGEST = 1.5  # log10; the most that one neighbour can say


def pair_keys(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.int64]:
    return np.asarray(first.astype(np.int64) << 32 | second)


def _merged(keys: list[NDArray[Any]], counts: list[NDArray[Any]]) -> tuple[NDArray[Any], NDArray[Any]]:
    joined = np.concatenate(keys)
    order = np.argsort(joined, kind="stable")
    joined = joined[order]
    starts = np.flatnonzero(np.diff(joined, prepend=-1))
    distinct, totals, least = joined[starts], np.add.reduceat(np.concatenate(counts)[order], starts), 1
    while len(distinct) > _MOST_PAIRS:
        distinct, totals, least = distinct[totals > least], totals[totals > least], least + 1
    return distinct, totals


class Neighbours:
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
        self._reversed = np.sort(pair_keys(self._keys & 0xFFFFFFFF, self._keys >> 32))

    def pairs(self, least: int = 1, firsts: Collection[str] | None = None) -> list[tuple[str, str, int]]:
        """Every pair that is seen at least so often, and starts with one of `firsts` if they are given."""
        chosen = self._counts >= least
        if firsts is not None:
            chosen &= np.isin(
                self._keys >> 32, [self.numbers[word] for word in firsts if word in self.numbers]
            )
        keys, counts = self._keys[chosen].tolist(), self._counts[chosen].tolist()
        return [(self.words[key >> 32], self.words[key & 0xFFFFFFFF], n) for key, n in zip(keys, counts)]

    def together(self, first: str, second: str) -> int:
        if first not in self.numbers or second not in self.numbers:
            return 0
        key = self.numbers[first] << 32 | self.numbers[second]
        place = int(self._keys.searchsorted(key))
        return int(self._counts[place]) if place < len(self._keys) and self._keys[place] == key else 0

    def expected(self, parts: tuple[str, ...]) -> float:
        """log10 of how often some words are to be expected in a row."""
        count = float(self.counts[parts[0]])
        for first, second in zip(parts, parts[1:]):
            chance = _PRIOR * min(1.0, self.counts[first] * self.counts[second] / self.size)
            count *= (self.together(first, second) + chance) / self.counts[first]
        return math.log10(count)

    def fit(self, word: str, parts: tuple[str, ...]) -> tuple[float, int]:
        """How well the distinct neighbours of `word` suit `parts` in its place, and how many there are.

        It is their mean pointwise mutual information with the part next to them: above zero if the word
        is those parts run together, and below it if it is a word of its own, as جوان is.
        """
        number, first, last = self.numbers[word], self.numbers[parts[0]], self.numbers[parts[-1]]
        before, after = self._beside(self._reversed, number), self._beside(self._keys, number)
        firsts = np.concatenate([before, np.full(len(after), last)])
        seconds = np.concatenate([np.full(len(before), first), after])
        keys = pair_keys(firsts, seconds)
        observed = self._counts_of(keys)
        ratios = (observed + _PRIOR) / (self.totals[firsts] * (self.totals[seconds] / self.size) + _PRIOR)
        return float(np.clip(np.log10(ratios), -_STRONGEST, _STRONGEST).sum() / max(1, len(keys))), len(keys)

    def foresight(self, word: str, other: str) -> float:
        """How much better than by chance the neighbours of `other` predict those of `word`, in log10.

        Where the two are the same word, each occurrence is predicted from the others.
        """
        number, source, own = self.numbers[word], self.numbers[other], int(word == other)
        total = 0.0
        for keys, side in ((self._keys, 1), (self._reversed, -1)):
            beside = self._beside(keys, number)
            seen, there = (
                self._counts_of(pair_keys(*[np.full(len(beside), centre), beside][::side]))
                for centre in (number, source)
            )
            share = (there - own) / max(1, self.totals[source] - own)
            total += float(seen @ np.log10((1 + share * self.size / self.totals[beside]) / 2))
        return total

    def _counts_of(self, keys: NDArray[np.int64]) -> NDArray[np.int64]:
        places = np.minimum(self._keys.searchsorted(keys), len(self._keys) - 1)
        return np.where(self._keys[places] == keys, self._counts[places], 0)

    @staticmethod
    def _beside(keys: NDArray[Any], number: int) -> NDArray[Any]:
        first, last = keys.searchsorted([number << 32, (number + 1) << 32])
        return np.asarray(keys[first:last] & 0xFFFFFFFF)
