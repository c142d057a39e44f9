"""Computes KenLM's hash of a word (MurmurHash64A with seed 0), for many words at once."""

import numpy as np
from numpy.typing import NDArray

Indexes = NDArray[np.int64]
Hashes = NDArray[np.uint64]
LOW_BYTES = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)  # masks, by their length
_MULTIPLIER, _SHIFT = np.uint64(0xC6A4A7935BD1E995), np.uint64(47)
_PADDING = 24


def eights_of(data: bytes) -> Hashes:
    """Return the eight bytes that start at each position, as one number. Some zeros follow the data."""
    padded = data + bytes(_PADDING)
    return np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))


def murmur(eights: Hashes, starts: Indexes, lengths: Indexes) -> Hashes:
    """Return the hash of each span of some data, which is given as `eights_of` returns it."""
    state = lengths.astype(np.uint64) * _MULTIPLIER
    longer, offset = np.flatnonzero(lengths >= 8), 0
    while len(longer):
        block = eights[starts[longer] + offset] * _MULTIPLIER
        state[longer] = (state[longer] ^ (block ^ (block >> _SHIFT)) * _MULTIPLIER) * _MULTIPLIER
        offset += 8
        longer = longer[lengths[longer] >= offset + 8]
    rest = lengths & 7  # the last, partial block goes in unmixed
    state = np.where(rest, (state ^ eights[starts + lengths - rest] & LOW_BYTES[rest]) * _MULTIPLIER, state)
    state = (state ^ (state >> _SHIFT)) * _MULTIPLIER
    return np.asarray(state ^ (state >> _SHIFT))


def word_hashes(words: list[bytes]) -> Hashes:
    """Return KenLM's hash of each word."""
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    return murmur(eights_of(b"".join(words)), np.cumsum(lengths) - lengths, lengths)
