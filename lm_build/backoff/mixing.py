"""Static linear interpolation: every n-gram of any model gets P(w|h) = Σ λᵢ Pᵢ(w|h).

A model gives zero probability to a word outside its vocabulary, and reads one in a context as <unk>. So each
model, and the mixture, sums to 1 over the joint vocabulary.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lm_build.backoff.normalising import LOG10_ZERO, normalise
from lm_build.formats.trie import Level, NgramTrie, Rows, batches
from lm_build.ngrams.counting import windows
from lm_build.ngrams.stream import TokenStream

_MAX_EM_ITERATIONS, _EM_TOLERANCE = 500, 1e-6


class Mixture:
    """Some models, with their words numbered in one joint vocabulary."""

    def __init__(self, models: Sequence[NgramTrie]) -> None:
        self._models, self.order = models, max(len(model.levels) for model in models)
        self._words = [b"<unk>", *sorted({word for model in models for word in model.words[1:]})]
        self._ids = {word: number for number, word in enumerate(self._words)}
        self._to_joint = [np.array([self._ids[word] for word in model.words]) for model in models]
        self._to_own = [np.zeros(len(self._words), np.int64) for _ in models]
        for joint, own in zip(self._to_joint, self._to_own):
            own[joint] = np.arange(len(joint))

    def _probabilities(self, rows: Rows) -> NDArray[np.float64]:
        """Return the probability of each n-gram (a column) under each model (a row)."""
        return np.stack(
            [
                np.where((own[rows[:, -1]] > 0) | (rows[:, -1] == 0), 10 ** model.scores(own[rows]), 0)
                for model, own in zip(self._models, self._to_own)
            ]
        )

    def fit(self, text: TokenStream) -> list[float]:
        """Fit the interpolation weights to a text, by expectation maximisation.

        Words that no model has are left out: they would only compare the models' guesses for <unk>.
        """
        joint_ids = np.array([self._ids.get(word.encode(), 0) for word in text.words])
        rows = (
            joint_ids[np.stack([window[key] for key in sorted(window)], axis=1)]
            for window in windows(text, self.order)
        )
        likelihoods = np.concatenate([self._probabilities(part[part[:, -1] > 0]) for part in rows], axis=1)
        likelihoods = np.maximum(likelihoods, 1e-300)
        weights = np.full(len(likelihoods), 1 / len(likelihoods))
        for _ in range(_MAX_EM_ITERATIONS if likelihoods.size else 0):
            previous = weights
            weights = weights * (likelihoods @ (1 / (weights @ likelihoods))) / likelihoods.shape[1]
            if abs(weights - previous).max() < _EM_TOLERANCE:
                break
        return list(weights.tolist())

    def _keys(self, mixed: NgramTrie, n: int) -> NDArray[np.int64]:
        """Return the sorted trie keys of the union of the models' n-grams of order `n`."""
        parts = [
            mixed.find(rows[:, 1:]) * len(self._words) + rows[:, 0]
            for model, joint in zip(self._models, self._to_joint)
            if n <= len(model.levels)
            for rows in (joint[model.rows(n, part)] for part in batches(len(model.levels[n - 1].keys)))
        ]
        keys = np.concatenate([np.empty(0, np.int64), *parts])
        del parts
        keys.sort()
        return keys[np.append(True, keys[1:] != keys[:-1])] if len(keys) else keys

    def mixed(self, weights: Sequence[float]) -> NgramTrie:
        """Build the interpolated model. There is a weight for each model, and they sum to 1."""
        mixed = NgramTrie(self._words, [])
        for n in range(1, self.order + 1):
            keys = self._keys(mixed, n) if n > 1 else np.arange(len(self._words))
            level = Level(
                keys, np.empty(len(keys), np.float32), np.zeros(len(keys) * (n < self.order), np.float32)
            )
            mixed.levels.append(level)
            for part in batches(len(keys)):
                total = np.array(weights) @ self._probabilities(mixed.rows(n, part))
                level.probabilities[part] = np.log10(np.maximum(total, 10**LOG10_ZERO))
        normalise(mixed)
        return mixed
