"""Modified Kneser-Ney smoothing (Chen and Goodman, 1998), with the conventions of lmplz."""

from typing import Any

import numpy as np

from lm_build.ngrams.counting import NOT_PADDING, total
from lm_build.ngrams.engines import Engine
from lm_build.ngrams.smoothing import Flags, Formula, Numbers, Sums, Terms
from lm_build.ngrams.stream import BOS, UNK
from wordseg_lm.errors import InputError


class KneserNey:
    """The smoothing `Method` of lmplz. `fallback` has the discounts to use where none can be estimated."""

    count = "a"

    def __init__(
        self,
        fallback: list[float] | None,
        last_window: list[int],
        interpolates_unigrams: bool,
        least_vocabulary: int,
    ) -> None:
        self._fallback, self._last_window = fallback, last_window
        self._interpolates_unigrams, self._least_vocabulary = interpolates_unigrams, least_vocabulary
        self._discounts: list[list[float]] = []

    def settings(self) -> dict[str, Any]:
        return {"smoothing": "kneser-ney", "discounts": self._discounts}

    def unigrams(self, engine: Engine, counts: Numbers, kept: Flags) -> Numbers:
        own, reserved, denominator = self.formula(engine, 1)(counts, kept, np.sum)
        if self._interpolates_unigrams:
            own += reserved / max(int(kept.sum()), self._least_vocabulary)
        else:
            own[UNK] += reserved
        return np.asarray(own / denominator)

    def formula(self, engine: Engine, n: int) -> Formula:
        discounts = np.array([0.0, *self._estimate_discounts(engine, n)])

        def terms(counts: Numbers, kept: Flags, sums: Sums) -> Terms:
            classes = np.minimum(counts, 3)
            one, two, more = (discounts[k] * sums(kept & (classes == k)) for k in (1, 2, 3))
            return Terms(counts - discounts[classes], one + two + more + sums(counts * ~kept), sums(counts))

        return terms

    def _counts_of_counts(self, engine: Engine, n: int) -> list[int]:
        """Return how many n-grams have each adjusted count from 0 to 4.

        Below the top order, lmplz tallies its very last n-gram by its plain count. That shows on a small
        corpus, so we do the same.
        """
        tallies = ", ".join(total("1", f"a = {k}") for k in range(5))
        [tally_row] = engine.rows(
            f"SELECT {tallies} FROM counts_{n} WHERE {NOT_PADDING if n > 1 else 'TRUE'}"
        )
        counts_of_counts, last = list(tally_row), self._last_window[-n:]
        if n < len(self._last_window) and BOS not in last:
            same = " AND ".join(f"w{index} = {word}" for index, word in enumerate(last, 1))
            [(adjusted, plain)] = engine.rows(f"SELECT a, c FROM counts_{n} WHERE {same}")
            counts_of_counts = [
                count - (k == adjusted) + (k == plain) for k, count in enumerate(counts_of_counts)
            ]
        return counts_of_counts

    def _estimate_discounts(self, engine: Engine, n: int) -> list[float]:
        """Estimate the discounts of order `n`, for the counts 1, 2, and 3 or more.

        D(k) = k - (k + 1) Y t(k + 1) / t(k), where t(k) n-grams have the adjusted count k.
        """
        t, discounts = np.array(self._counts_of_counts(engine, n), np.float32), []  # in lmplz's precision
        if all(t[1:4]):
            y = t[1] / np.float32(t[1] + 2.0 * t[2])
            discounts = [float(np.float32(k) - np.float32(k + 1) * y * t[k + 1] / t[k]) for k in (1, 2, 3)]
        if not discounts or min(discounts) < 0:
            if not self._fallback:
                raise InputError(
                    f"the corpus is too small or too uniform to estimate Kneser-Ney discounts for {n}-grams; "
                    "pass --discount-fallback (--discount_fallback to lmplz), or use --smoothing one-count"
                )
            discounts = self._fallback
        self._discounts.append(discounts)
        return discounts
