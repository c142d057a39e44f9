"""One-Count smoothing (Chen and Goodman, 1996).

    P(w|h) = (c(hw) + α P(w|h')) / (c(h) + α),    α = γ (n₁(h) + β)

n₁(h) is the number of words seen exactly once after h.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lm_build.ngrams.counting import NOT_PADDING, columns, suffix, total
from lm_build.ngrams.engines import Engine
from lm_build.ngrams.smoothing import Flags, Formula, Numbers, Sums, Terms
from lm_build.ngrams.stream import UNK

# For a corpus too small to spare any text.
DEFAULT_BETA, DEFAULT_GAMMA = 1.0, 2.0

Floats = NDArray[np.float64]


class OneCount:
    """The smoothing `Method` of the papers.

    `betas` and `gammas` have a value for each order from 2, or None to fit it on held-out text.
    """

    count = "c"

    def __init__(self, betas: Sequence[float | None], gammas: Sequence[float | None]) -> None:
        self._given = list(zip(betas, gammas))
        self._fitted: list[tuple[float, float]] = []
        self._held_out_probabilities: dict[tuple[int, ...], float] = {}

    def settings(self) -> dict[str, Any]:
        betas, gammas = zip(*self._fitted)
        return {"smoothing": "one-count", "beta": list(betas), "gamma": list(gammas)}

    def unigrams(self, engine: Engine, counts: Numbers, kept: Flags) -> Numbers:
        tokens, pruned = int(counts.sum()), counts[~kept].sum()
        rows = engine.rows(
            f"SELECT w1, held, c FROM {self._held_out_counts(1)} AS h JOIN counts_1 USING (w1)"
        )
        rest = tokens - sum(held for _, held, _ in rows) + 1
        self._held_out_probabilities = {(word,): max(count - held, 1) / rest for word, held, count in rows}
        return np.asarray((counts + (np.arange(len(counts)) == UNK) * (pruned + 1)) / (tokens + 1))

    def formula(self, engine: Engine, n: int) -> Formula:
        beta, gamma = self._given[n - 2]
        if any(None in given for given in self._given[n - 2 :]):
            beta, gamma = self._fit(engine, n, beta, gamma)
        beta, gamma = beta or DEFAULT_BETA, gamma or DEFAULT_GAMMA
        self._fitted.append((beta, gamma))

        def terms(counts: Numbers, kept: Flags, sums: Sums) -> Terms:
            alpha = gamma * (sums(counts == 1) + beta)
            return Terms(counts, alpha + sums(counts * ~kept), alpha + sums(counts))

        return terms

    def _held_out_counts(self, n: int) -> str:
        """Return SQL that counts the n-grams of the held-out sample, in the column `held`."""
        suffixes = f"(SELECT {suffix(n, len(self._given) + 1)} FROM held_out) AS suffixes"
        return f"(SELECT {columns(n)}, count(*) AS held FROM {suffixes} GROUP BY {columns(n)})"

    def _fit(
        self, engine: Engine, n: int, beta: float | None, gamma: float | None
    ) -> tuple[float | None, float | None]:
        """Fit β and γ of order `n` to the held-out sample by maximum likelihood, given the orders below.

        The sample is subtracted from the counts here, which gives exactly the model of the other text without
        counting it a second time.
        """
        context = columns(n - 1)
        engine.define("sampled", f"SELECT * FROM {self._held_out_counts(n)} AS h WHERE {NOT_PADDING}")
        grams = engine.rows(f"SELECT {columns(n)}, held, c FROM sampled JOIN counts_{n} USING ({columns(n)})")
        contexts = engine.rows(
            f"SELECT {context}, {total('c')}, {total('1', 'c = 1')} FROM counts_{n} "
            f"JOIN (SELECT DISTINCT {context} FROM sampled) AS h USING ({context}) GROUP BY {context}"
        )
        engine.drop("sampled")
        if not grams:
            return beta, gamma
        grams.sort()
        totals = Counter({row[:-2]: row[-2] for row in contexts})
        ones = Counter({row[:-2]: row[-1] for row in contexts})
        for *words, held, count in grams:
            totals[tuple(words[:-1])] -= held
            ones[tuple(words[:-1])] += (count - held == 1) - (count == 1)
        weights, gram_counts, context_counts, singletons, lower_probabilities = np.array(
            [
                (g[-2], g[-1] - g[-2], totals[g[:-3]], ones[g[:-3]], self._held_out_probabilities[g[1:-2]])
                for g in grams
            ]
        ).T

        def probabilities(beta: float, gamma: float) -> Floats:
            alpha = gamma * (singletons + beta)
            return np.asarray((gram_counts + alpha * lower_probabilities) / (context_counts + alpha))

        best, step = (beta or DEFAULT_BETA, gamma or DEFAULT_GAMMA), 2.0
        while step > 1.005:  # a pattern search on a logarithmic grid
            factors = (1.0, step, 1 / step)
            near = [
                (beta or _bounded(best[0] * x), gamma or _bounded(best[1] * y))
                for x in factors
                for y in factors
            ]
            best_near = max(near, key=lambda pair: float(weights @ np.log(probabilities(*pair))))
            best, step = best_near, step**0.5 if best_near == best else step
        self._held_out_probabilities = dict(zip((gram[:-2] for gram in grams), probabilities(*best).tolist()))
        return best


def _bounded(value: float) -> float:
    """Clip a constant to a sane range, and round it to three significant digits."""
    return float(f"{min(max(value, 0.01), 100.0):.3g}")
