"""Parses the whitespace-separated fields of a block of text, with no Python object made for each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordseg_lm.model.word_hashes import LOW_BYTES, Hashes, Indexes, eights_of, murmur

_MOST_DECIMALS = 14
_MINUS_AND_POINT = np.uint64(int.from_bytes(b"-\0.", "little"))
_ZEROS, _SIXES, _HIGH_HALVES = (np.uint64(0x0101010101010101 * byte) for byte in (ord("0"), 6, 0xF0))
_IS_SPACE = np.isin(np.arange(256), list(b" \t\n\r"))


class Fields:
    """The fields of a block, numbered from its start.

    For each line that is not blank, `firsts` has the index of its first field, `widths` its number of fields,
    and `lines` its line number in the block.
    """

    def __init__(self, block: bytes) -> None:
        self._block, self._eights = block, eights_of(block)
        data = np.frombuffer(block + b"\n", np.uint8)
        low = np.flatnonzero(data <= 32)
        spaces = low[_IS_SPACE[data[low]]]
        lengths = np.diff(spaces, prepend=-1) - 1
        is_field = lengths > 0
        self._starts, self._lengths = (spaces - lengths)[is_field], lengths[is_field]
        widths = np.diff(np.cumsum(is_field)[data[spaces] == 10], prepend=0)
        self.lines = np.flatnonzero(widths)
        self.widths = widths[self.lines]
        self.firsts = np.cumsum(self.widths) - self.widths

    def texts(self, fields: Indexes) -> list[bytes]:
        spans = zip(self._starts[fields].tolist(), self._lengths[fields].tolist())
        return [self._block[start : start + length] for start, length in spans]

    def hashes(self, fields: Indexes) -> Hashes:
        """Return KenLM's 64-bit hash of each field."""
        return murmur(self._eights, self._starts[fields], self._lengths[fields])

    def numbers(self, fields: Indexes) -> NDArray[np.float32]:
        """Parse fields as floats, with NaN for one that is not a number.

        Nearly all look like -1.234567, and are parsed eight bytes at a time. The rest go through `float`.
        """
        starts, decimals = self._starts[fields], self._lengths[fields] - 3
        head = self._eights[starts]
        whole = (head >> np.uint64(8) & np.uint64(0xFF)) - np.uint64(ord("0"))
        is_usual = (head & np.uint64(0xFF00FF) == _MINUS_AND_POINT) & (whole < 10)
        is_usual &= (decimals > 0) & (decimals <= _MOST_DECIMALS)
        for offset in (0, 8):
            digits = (self._eights[starts + 3 + offset] ^ _ZEROS) & LOW_BYTES[
                np.clip(decimals - offset, 0, 8)
            ]
            is_usual &= (digits | digits + _SIXES) & _HIGH_HALVES == 0
            whole = whole * np.uint64(10**8) + _eight_digits(digits)
        # Both are exact in double precision, so the quotient is rounded as `float` rounds.
        values = np.array(
            whole // np.uint64(10 ** (16 - _MOST_DECIMALS)) / -(10.0**_MOST_DECIMALS), np.float32
        )
        if len(others := np.flatnonzero(~is_usual)):
            values[others] = _parse_floats(np.array(self.texts(fields[others]), object))
        return values


def _eight_digits(digits: Hashes) -> Hashes:
    """Return the value of eight decimal digits, one in each byte, by joining twos, fours and then all."""
    for size, mask in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF)):
        digits = (digits * np.uint64(10**size) + (digits >> np.uint64(8 * size))) & np.uint64(mask)
    return digits


def _parse_floats(texts: NDArray[Any]) -> NDArray[np.float32]:
    """Parse texts with `float`. Those that are not numbers are found by bisection, and become NaN."""
    try:
        with np.errstate(over="ignore"):
            return np.fromiter(map(float, texts.tolist()), np.float32, len(texts))
    except ValueError:
        if len(texts) == 1:
            return np.array([np.nan], np.float32)
        return np.concatenate([_parse_floats(half) for half in np.array_split(texts, 2)])


class HashIndex:
    """Finds hashes in a sorted array, through a table of where each value of their top bits starts."""

    def __init__(self, hashes: Hashes) -> None:
        bits = len(hashes).bit_length() + 1
        self._hashes, self._shift = np.append(hashes, ~np.uint64(0)), np.uint64(64 - bits)
        self._starts = hashes.searchsorted(np.arange(1 << bits, dtype=np.uint64) << self._shift).astype(
            np.int32
        )

    def find(self, wanted: Hashes) -> NDArray[np.int32]:
        """Return the index of each hash, or -1 if it is not there."""
        places = self._starts[(wanted >> self._shift).astype(np.int64)]
        behind = np.flatnonzero(self._hashes[places] < wanted)
        while len(behind):
            places[behind] += 1
            behind = behind[self._hashes[places[behind]] < wanted[behind]]
        return np.where(self._hashes[places] == wanted, places, np.int32(-1))
