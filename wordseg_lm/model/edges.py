# cython: boundscheck=False
"""The boundary model: where words end, from the letters round a gap alone, as in vaporetto and KyTea.

It is a logistic regression on the n-grams of two to four letters that touch the gap. It knows no words,
so it has an opinion on a name that the word model has never seen.
"""

import mmap

SIDE = 4  # letters are seen on each side of a gap; the eight are packed into one number, a byte for each
# Each feature's shift and mask in that number. Its weight is at (n-gram mod PRIME) + its place here.
FEATURES = tuple([(8 * (SIDE - after), 256**size - 1) for size in (2, 3, 4) for after in range(size + 1)])
OUTSIDE = 1  # the byte for anything but a letter
PER_NAT = 32  # weights are signed bytes
_SIDE, _OUTSIDE = SIDE, OUTSIDE  # compiled, these copies are C integers
_FOUR_BYTES = 0xFFFFFFFF
_LOG10_PER_UNIT, _MAX_LOG_ODDS = 0.4343 / PER_NAT, 3.5


def letter_code(code_point: int) -> int:
    """Return the byte that stands for a character in a window of letters."""
    return code_point & 0xFF if code_point > 0x620 else _OUTSIDE


class Edges:
    """Scores gaps with the boundary model's table of weights."""

    def __init__(self, table: bytes | mmap.mmap) -> None:
        self._table = memoryview(table).cast("b")
        self._prime = len(table) - len(FEATURES)

    def odds_at(self, letters: str, gap: int) -> float:
        """Return the log10 odds of a break at a gap."""
        window = 0
        for at in range(gap - _SIDE, gap + _SIDE):
            window = window << 8 | letter_code(ord(letters[at]) if 0 <= at < len(letters) else 0)
        return self.odds(window)

    def odds(self, window: int) -> float:
        """Return the log10 odds of a break in the middle of eight letters. This is `FEATURES`, unrolled."""
        prime, total = self._prime, 0
        for after in range(5):
            four_gram = window >> 32 - 8 * after & _FOUR_BYTES
            total += self._table[four_gram % prime + 7 + after]
            if after < 4:
                total += self._table[(four_gram & 0xFFFFFF) % prime + 3 + after]
            if after < 3:
                total += self._table[(four_gram & 0xFFFF) + after]
        return min(max(total * _LOG10_PER_UNIT, -_MAX_LOG_ODDS), _MAX_LOG_ODDS)
