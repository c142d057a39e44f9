"""Modified Kneser-Ney smoothing (Chen and Goodman, 1998), with the unigram conventions of lmplz."""

from typing import Any

from lm_build.ngrams.counting import NOT_PADDING, double, total
from lm_build.ngrams.engines import Engine
from lm_build.ngrams.smoothing import Formula
from wordseg_lm.errors import InputError

_CLASSES = ("a = 1", "a = 2", "a >= 3")


class KneserNey:
    def __init__(self, fallback: list[float] | None = None) -> None:
        self._fallback = fallback
        self._discounts: list[list[float]] = []

    def settings(self) -> dict[str, Any]:
        return {"smoothing": "kneser-ney", "discounts": self._discounts}

    def unigram(self, engine: Engine) -> str:
        formula = self.formula(engine, 1)
        [(reserved, denominator, words)] = engine.rows(
            f"SELECT {formula.reserved}, {formula.denominator}, {total('1', 'kept')} FROM unigrams"
        )
        return f"({formula.own} + {double(reserved / words)}) / {double(denominator)}"

    def formula(self, engine: Engine, n: int) -> Formula:
        discounts = list(zip(_CLASSES, map(double, self._estimate(engine, n))))
        cases = " ".join(f"WHEN {condition} THEN {discount}" for condition, discount in discounts)
        taken = " + ".join(f"{discount} * {total('1', f'kept AND {when}')}" for when, discount in discounts)
        return Formula(f"a - CASE {cases} ELSE 0e0 END", f"{taken} + {total('a', 'NOT kept')}", total("a"))

    def _estimate(self, engine: Engine, n: int) -> list[float]:
        """D(k) = k - (k + 1) Y t(k + 1) / t(k), where t(k) n-grams have the adjusted count k."""
        spectrum = ", ".join(total("1", f"a = {k}") for k in range(5))
        [t] = engine.rows(f"SELECT {spectrum} FROM counts_{n} WHERE {NOT_PADDING if n > 1 else 'TRUE'}")
        discounts = []
        if all(t[1:4]):
            y = t[1] / (t[1] + 2 * t[2])
            discounts = [k - (k + 1) * y * t[k + 1] / t[k] for k in (1, 2, 3)]
        if not discounts or min(discounts) <= 0:
            if not self._fallback:
                raise InputError(
                    f"the corpus is too small or too uniform to estimate Kneser-Ney discounts for {n}-grams; "
                    "pass --discount-fallback (--discount_fallback to lmplz), or use --smoothing one-count"
                )
            discounts = self._fallback
        self._discounts.append(discounts)
        return discounts
