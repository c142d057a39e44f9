"""Where words end, from the letters round a gap alone, as in vaporetto and KyTea.

It is a logistic regression on the n-grams of two to four letters that touch the gap. It knows no words,
so it has an opinion on a name that the word model has never seen.
"""

import mmap

SIDE = 4  # letters are seen on each side of a gap; the eight are packed into one number, a byte for each
# Each feature's shift and mask in that number. Its weight is at (n-gram mod PRIME) + its place here.
_MASKS = {2: 0xFFFF, 3: 0xFFFFFF, 4: 0xFFFFFFFF}  # written out, since a compiled shift by 32 overflows
FEATURES = tuple((8 * (SIDE - after), mask) for size, mask in _MASKS.items() for after in range(size + 1))
OUTSIDE = 1  # the byte for anything but a letter
PER_NAT = 32  # weights are signed bytes
_LOG10 = 0.4343 / PER_NAT
_FOUR_BYTES = 0xFFFFFFFF
_SUREST = 3.5  # log10


def letter_code(letter: str) -> int:
    return ord(letter) & 0xFF if letter > "\u0620" else OUTSIDE


class Edges:
    def __init__(self, table: bytes | mmap.mmap) -> None:
        self._table = memoryview(table).cast("b")
        self._prime = len(table) - len(FEATURES)

    def odds_at(self, letters: str, place: int) -> float:
        """The log10 odds of a break after so many of some letters."""
        window = 0
        for at in range(place - SIDE, place + SIDE):
            code = ord(letters[at]) if 0 <= at < len(letters) else 0
            window = window << 8 | (code & 0xFF if code > 0x620 else OUTSIDE)
        return self.odds(window)

    def odds(self, window: int) -> float:
        """The log10 odds of a break in the middle of eight letters. This is `FEATURES`, written out."""
        prime, total = self._prime, 0
        for after in range(5):
            four = window >> 32 - 8 * after & _FOUR_BYTES
            total += self._table[four % prime + 7 + after]
            if after < 4:
                total += self._table[(four & 0xFFFFFF) % prime + 3 + after]
            if after < 3:
                total += self._table[(four & 0xFFFF) + after]
        odds = total * _LOG10
        return _SUREST if odds > _SUREST else -_SUREST if odds < -_SUREST else odds
