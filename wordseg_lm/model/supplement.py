# cython: boundscheck=False
"""The supplementary lexicon: words that the corpus may lack, each with an estimated probability.

It holds transliterated foreign words, regular inflections, and the words of unverified lists. The file is a
minimal acyclic automaton (a DAWG) in a double array of 32-bit cells. A cell is one transition:

    bits 0-5    its letter's place in ALPHABET, counted from 1
    bits 6-8    the sources of the word that ends with it, or 0 if none does
    bits 9-11   that word's band of probability
    bits 12-31  the base of the next state, whose transition by a letter is the cell at base + place

The first cell leads to the start state.
"""

import mmap

from wordseg_lm.script.letters import ALPHABET

TRANSLITERATED, INFLECTED, LISTED = 1, 2, 4  # the sources of a word, as bits
_SOURCES_SHIFT, _BAND_SHIFT, _BASE_SHIFT = 6, 9, 12
_BANDS, _TOP_BAND, _BAND_WIDTH = 8, -6.4, 0.4  # in log10 probability, from the likeliest band down
_LETTER_INDEXES = bytes([ALPHABET.find(chr(code)) + 1 for code in range(0x600, 0x700)])


class Supplement:
    """Looks words up in the automaton. With no data it has no words."""

    def __init__(self, data: bytes | mmap.mmap = b"") -> None:
        self._cells = memoryview(data or bytes(4)).cast("I")
        self._size, self.start = len(self._cells), self._cells[0]

    def follow(self, cell: int, code: int) -> int:
        """Return the transition by a letter's code point that follows `cell`, or 0."""
        place = _LETTER_INDEXES[code & 0xFF] if code >> 8 == 6 else 0
        index = (cell >> _BASE_SHIFT) + place
        if place and index < self._size and self._cells[index] & 63 == place:
            return self._cells[index]
        return 0

    def find(self, word: str) -> int:
        """Return the transition that ends a word, or 0 if the word is not here."""
        cell = self.start
        for letter in word:
            cell = self.follow(cell, ord(letter))
            if not cell:
                break
        return cell if sources_of(cell) else 0


def sources_of(cell: int) -> int:
    """Return the sources of the word that ends with a transition, or 0 if none does."""
    return cell >> _SOURCES_SHIFT & 7


def log_probability_of(cell: int) -> float:
    """Return the log10 probability of the word that ends with a transition."""
    return _TOP_BAND - _BAND_WIDTH * (cell >> _BAND_SHIFT & 7)


def packed_cell(letter: str, sources: int, log_probability: float, base: int) -> int:
    """Return the cell of a transition. The first cell has an empty `letter`."""
    band = min(max(round((_TOP_BAND - log_probability) / _BAND_WIDTH), 0), _BANDS - 1) if sources else 0
    place = ALPHABET.index(letter) + 1 if letter else 0
    return place | sources << _SOURCES_SHIFT | band << _BAND_SHIFT | base << _BASE_SHIFT
