"""Quantiles of many figures, in flat memory."""

from collections import Counter

_SHARES = (1, 10, 25, 50, 75, 90, 99)


class Quantiles:
    """To three digits, or to two decimals."""

    def __init__(self) -> None:
        self._counts: Counter[float] = Counter()

    def add(self, figure: float) -> None:
        self._counts[round(float(f"{figure:.3g}"), 2) + 0.0] += 1

    def __str__(self) -> str:
        found, below, shares, total = [], 0, list(_SHARES), self._counts.total()
        for figure, count in sorted(self._counts.items()):
            below += count
            while shares and 100 * below >= shares[0] * total:
                found.append(f"{shares.pop(0)}% {figure:g}")
        return ", ".join(found) or "none"
