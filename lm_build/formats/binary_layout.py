"""The layout of a KenLM binary after its header, which its writer and reader share.

Its sections are: word hashes, any quantisation tables, unigrams, each middle order, the top order, and the
words' texts.

Above the unigrams, an order is an array of bit-packed records: first word, weights, and the index
of the first child. An index's high bits go in a side table (Raj and Whittaker, 2003).
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

QUANTISATION_VERSION = 2
UNIGRAM = np.dtype([("probability", "<f4"), ("backoff", "<f4"), ("children", "<u8")])
MAX_BITS = 25
SLACK = 8  # bytes after the last record, so that a reader can always take eight

Unsigned = NDArray[np.uint64]


def inline_bits(entries: int, children: int, max_table_bits: int = 255) -> int:
    """Return how many bits of a child index to keep in the record, for the smallest file."""
    needed = children.bit_length()
    table_bits = min(
        range(min(needed, max_table_bits) + 1),
        key=lambda bits: (children >> (needed - bits)) * 64 - (entries + 1) * bits,
    )
    return needed - table_bits


def packed_size(entries: int, widths: Sequence[int]) -> int:
    """Return the bytes of a packed level. It has one more record than entries, to end the last range."""
    return ((entries + 1) * sum(widths) + 7) // 8 + SLACK


def pack(fields: Sequence[NDArray[Any]], widths: Sequence[int], records: int) -> bytes:
    """Bit-pack unsigned fields into records, least significant bit first.

    A field may lack the last record.
    """
    size = sum(widths)
    words, offset = np.zeros(records * size // 64 + 2, "<u8"), 0
    for field, width in zip(fields, widths):
        values = field.astype(np.uint64) & np.uint64((1 << width) - 1)
        bit = np.arange(len(values)) * size + offset
        shift = (bit & 63).astype(np.uint64)
        np.add.at(words, bit >> 6, values << shift)
        np.add.at(words, (bit >> 6) + 1, values >> np.uint64(1) >> (np.uint64(63) - shift))
        offset += width
    return words.tobytes()[: (records * size + 7) // 8]


def unpack(data: NDArray[np.uint8], widths: Sequence[int], entries: int) -> list[Unsigned]:
    """Undo `pack`, and return the fields of `entries + 1` records."""
    windows: NDArray[Any] = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    fields = []
    for width, end in zip(widths, np.cumsum(widths).tolist()):
        bit = np.arange(entries + 1) * sum(widths) + end - width
        fields.append((windows[bit >> 3] >> (bit & 7).astype(np.uint64)) & np.uint64((1 << width) - 1))
    return fields
