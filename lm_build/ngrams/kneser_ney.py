"""Modified Kneser-Ney smoothing (Chen and Goodman, 1998), with the conventions of lmplz."""

from typing import Any

import numpy as np

from lm_build.ngrams.counting import NOT_PADDING, double, total
from lm_build.ngrams.engines import Engine
from lm_build.ngrams.smoothing import Formula
from lm_build.ngrams.stream import BOS, UNK
from wordseg_lm.errors import InputError

_CLASSES = ("a = 1", "a = 2", "a >= 3")


class KneserNey:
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

    def unigram(self, engine: Engine) -> str:
        formula = self.formula(engine, 1)
        [(reserved, denominator, words)] = engine.rows(
            f"SELECT {formula.reserved}, {formula.denominator}, {total('1', 'kept')} FROM unigrams"
        )
        share = double(reserved / max(words, self._least_vocabulary))
        if not self._interpolates_unigrams:
            share = f"CASE WHEN w1 = {UNK} THEN {double(reserved)} ELSE 0e0 END"
        return f"({formula.own} + {share}) / {double(denominator)}"

    def formula(self, engine: Engine, n: int) -> Formula:
        discounts = list(zip(_CLASSES, map(double, self._estimate(engine, n))))
        cases = " ".join(f"WHEN {condition} THEN {discount}" for condition, discount in discounts)
        taken = " + ".join(f"{discount} * {total('1', f'kept AND {when}')}" for when, discount in discounts)
        return Formula(f"a - CASE {cases} ELSE 0e0 END", f"{taken} + {total('a', 'NOT kept')}", total("a"))

    def _spectrum(self, engine: Engine, n: int) -> list[int]:
        """Below the top order, lmplz tallies its very last n-gram by its plain count.

        A small corpus shows it.
        """
        tallies = ", ".join(total("1", f"a = {k}") for k in range(5))
        [found] = engine.rows(f"SELECT {tallies} FROM counts_{n} WHERE {NOT_PADDING if n > 1 else 'TRUE'}")
        spectrum, last = list(found), self._last_window[-n:]
        if n < len(self._last_window) and BOS not in last:
            same = " AND ".join(f"w{index} = {word}" for index, word in enumerate(last, 1))
            [(adjusted, plain)] = engine.rows(f"SELECT a, c FROM counts_{n} WHERE {same}")
            spectrum = [count - (k == adjusted) + (k == plain) for k, count in enumerate(spectrum)]
        return spectrum

    def _estimate(self, engine: Engine, n: int) -> list[float]:
        """D(k) = k - (k + 1) Y t(k + 1) / t(k), where t(k) n-grams have the adjusted count k."""
        t, discounts = np.array(self._spectrum(engine, n), np.float32), []  # in lmplz's precision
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
