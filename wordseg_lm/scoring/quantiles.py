"""Quantiles of many perplexities, in flat memory."""

import math
from collections import Counter

_STEPS = 500  # for each power of ten, so a quantile is right to within a quarter of a percent
_SHARES = (10, 25, 50, 75, 90, 99)


class Quantiles:
    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()

    def add(self, perplexity: float) -> None:
        self._counts[round(_STEPS * math.log10(perplexity))] += 1

    def __str__(self) -> str:
        found, below, shares = [], 0, list(_SHARES)
        for step, count in sorted(self._counts.items()):
            below += count
            while shares and 100 * below >= shares[0] * self._counts.total():
                found.append(f"{shares.pop(0)}% {float(f'{10 ** (step / _STEPS):.3g}'):g}")
        return ", ".join(found) or "none"
