"""Where words end, from the letters round a gap alone, as in vaporetto and KyTea.

It is a logistic regression on the n-grams of two to four letters that touch the gap. It knows no words,
so it has an opinion on a name that the word model has never seen. `decoding/search/lattice.py`
has the loop that sums its weights.
"""

SIDE = 4  # letters are seen on each side of a gap; the eight are packed into one number, a byte for each
# Each feature's shift and mask in that number. Its weight is at (n-gram mod PRIME) + its place here.
FEATURES = tuple((8 * (SIDE - after), 256**size - 1) for size in (2, 3, 4) for after in range(size + 1))
OUTSIDE = 1  # the byte for anything but a letter
PER_NAT = 32  # weights are signed bytes


def letter_code(letter: str) -> int:
    return ord(letter) & 0xFF if letter > "\u0620" else OUTSIDE
