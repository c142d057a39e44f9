"""Where words end, from the letters round a gap alone, as in vaporetto and KyTea.

It is a logistic regression on the n-grams of two to four letters that touch the gap. It knows no words,
so it has an opinion on a name that the word model has never seen.
"""

from collections.abc import Sequence

SIDE = 4  # letters are seen on each side of a gap; the eight are packed into one number, a byte for each
# Each feature's shift and mask in that number. Its weight is at (n-gram mod PRIME) + its place here.
FEATURES = tuple((8 * (SIDE - after), (1 << 8 * size) - 1) for size in (2, 3, 4) for after in range(size + 1))
OUTSIDE = 1  # the byte for anything but a letter
PER_NAT = 32  # weights are signed bytes
_LOG10 = 0.4343 / PER_NAT
_SUREST = 3.5  # log10


def letter_code(letter: str) -> int:
    return ord(letter) & 0xFF if letter > "\u0620" else OUTSIDE


class Edges:
    def __init__(self, table: bytes) -> None:
        self._table, self._prime = memoryview(table).cast("b"), len(table) - len(FEATURES)

    def odds(self, units: Sequence[str]) -> list[float]:
        """The log10 odds of a break before each unit and after the last. They are 0 at the two ends."""
        text = "".join([" " if unit[0] == "<" else unit for unit in units]) + " " * SIDE
        window, read, position, found = 0, 0, 0, [0.0]
        for _ in range(SIDE):
            window = window << 8 | OUTSIDE
        for unit in units[:-1]:
            position += 1 if unit[0] == "<" else len(unit)
            while read < position + SIDE:
                window = (window & 0xFFFFFFFFFFFFFF) << 8 | letter_code(text[read])
                read += 1
            total = 0
            for place, (shift, mask) in enumerate(FEATURES):
                total += self._table[(window >> shift & mask) % self._prime + place]
            found.append(max(-_SUREST, min(_SUREST, total * _LOG10)))
        return [*found, 0.0]
