"""The fields of a block of text, as numbers and hashes, with no Python object made for each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Indexes = NDArray[np.int64]
Hashes = NDArray[np.uint64]
_MULTIPLIER, _SHIFT = np.uint64(0xC6A4A7935BD1E995), np.uint64(47)
_LOW_BYTES = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_NUMBER_BYTES = 16
_IS_SPACE = np.isin(np.arange(256), list(b" \t\n\r"))


def _eights(data: bytes) -> Hashes:
    """The eight bytes that start at each position, as one number."""
    padded = data + bytes(_NUMBER_BYTES + 8)
    return np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))


def _murmur(eights: Hashes, starts: Indexes, lengths: Indexes) -> Hashes:
    """MurmurHash64A with seed 0, by which KenLM finds a word."""
    state = lengths.astype(np.uint64) * _MULTIPLIER
    longer, offset = np.flatnonzero(lengths >= 8), 0
    while len(longer):
        block = eights[starts[longer] + offset] * _MULTIPLIER
        state[longer] = (state[longer] ^ (block ^ (block >> _SHIFT)) * _MULTIPLIER) * _MULTIPLIER
        offset += 8
        longer = longer[lengths[longer] >= offset + 8]
    rest = lengths & 7  # the last, partial block goes in unmixed
    state = np.where(rest, (state ^ eights[starts + lengths - rest] & _LOW_BYTES[rest]) * _MULTIPLIER, state)
    state = (state ^ (state >> _SHIFT)) * _MULTIPLIER
    return np.asarray(state ^ (state >> _SHIFT))


def word_hashes(words: list[bytes]) -> Hashes:
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    return _murmur(_eights(b"".join(words)), np.cumsum(lengths) - lengths, lengths)


class Fields:
    """`firsts` has the index of each line's first field, `widths` its fields, and `lines` its place."""

    def __init__(self, block: bytes) -> None:
        self._block, self._eights = block, _eights(block)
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
        return _murmur(self._eights, self._starts[fields], self._lengths[fields])

    def numbers(self, fields: Indexes) -> NDArray[np.float32]:
        """NaN stands for a field that is not a number."""
        starts, lengths = self._starts[fields], self._lengths[fields]
        halves = [self._eights[starts + at] & _LOW_BYTES[np.clip(lengths - at, 0, 8)] for at in (0, 8)]
        found = _floats(np.stack(halves, 1).astype("<u8").view(f"S{_NUMBER_BYTES}").ravel())
        if len(long := np.flatnonzero(lengths > _NUMBER_BYTES)):
            found[long] = _floats(np.array(self.texts(fields[long]), object))
        return found


def _floats(texts: NDArray[Any]) -> NDArray[np.float32]:
    try:
        with np.errstate(over="ignore"):
            return np.fromiter(map(float, texts.tolist()), np.float32, len(texts))
    except ValueError:
        if len(texts) == 1:
            return np.array([np.nan], np.float32)
        return np.concatenate([_floats(half) for half in np.array_split(texts, 2)])


class HashIndex:
    """The places of sorted hashes. Their top bits say where to start looking."""

    def __init__(self, hashes: Hashes) -> None:
        bits = len(hashes).bit_length() + 1
        self._hashes, self._shift = np.append(hashes, ~np.uint64(0)), np.uint64(64 - bits)
        self._starts = hashes.searchsorted(np.arange(1 << bits, dtype=np.uint64) << self._shift).astype(
            np.int32
        )

    def find(self, wanted: Hashes) -> NDArray[np.int32]:
        """-1 stands for one that is not there."""
        places = self._starts[(wanted >> self._shift).astype(np.int64)]
        behind = np.flatnonzero(self._hashes[places] < wanted)
        while len(behind):
            places[behind] += 1
            behind = behind[self._hashes[places[behind]] < wanted[behind]]
        return np.where(self._hashes[places] == wanted, places, np.int32(-1))
