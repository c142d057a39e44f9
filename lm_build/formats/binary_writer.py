"""Writes a trie as the same bytes that KenLM's `build_binary trie` writes with the same options."""

from collections.abc import Sequence
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lm_build.formats import binary_layout as layout
from lm_build.formats.arpa_reader import Leniency, read_arpa
from lm_build.formats.trie import Floats, Level, NgramTrie, batches
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.model.binaries import COMPRESSED_POINTERS, QUANTISED, TRIE, Header
from wordseg_lm.model.word_hashes import Indexes, word_hashes

_ZEROS = np.array([-0.0, 0.0], np.float32)  # the first two back-off codes
_LARGE_BIN = 1000
_LOWEST = np.float32(-1e30)  # in place of minus infinity, which has no mean


class Packing(NamedTuple):
    """How a binary is quantised and compressed, as build_binary's -q, -b, -a and -v choose."""

    bits: int | None = None
    backoff_bits: int | None = None
    pointer_bits: int | None = 255
    has_words: bool = True

    def widths(self, top: bool) -> list[int]:
        """Return the bits of each weight in a record. An unquantised probability has no sign bit."""
        if self.bits:
            return [self.bits] if top else [self.backoff_bits or self.bits, self.bits]
        return [31] if top else [31, 32]


def _bin_centres(values: Floats, bins: int) -> Floats:
    """Return the means of bins that hold equal numbers of values (Federico and Bertoldi, 2006)."""
    values = np.maximum(values, _LOWEST)
    values.sort()
    edges = (len(values) * np.arange(bins + 1) // bins).tolist()
    centres = np.full(bins, -np.inf, np.float32)
    if len(values) > _LARGE_BIN * bins:  # `reduceat` would copy them all in double precision
        centres[:] = [
            values[start:end].sum(dtype=float) / (end - start) for start, end in zip(edges, edges[1:])
        ]
    elif len(values):
        sizes = np.diff(edges)
        starts = np.array(edges[:-1])[sizes > 0]
        centres[sizes > 0] = np.add.reduceat(values, starts, dtype=float) / sizes[sizes > 0]
    return np.maximum.accumulate(centres)  # an empty bin repeats the one before


def _nearest_bins(values: Floats, centres: Floats) -> NDArray[Any]:
    values = np.maximum(values, _LOWEST)
    place = np.searchsorted(centres, values)
    below, above = np.maximum(place - 1, 0), np.minimum(place, len(centres) - 1)
    return np.where(values - centres[below] < centres[above] - values, below, above).astype(np.uint32)


def _quantisation_tables(level: Level, packing: Packing, top: bool) -> list[Floats]:
    """Return a level's bin centres: for probabilities and, below the top order, for back-offs."""
    if not packing.bits:
        return []
    probabilities = _bin_centres(level.probabilities, 1 << packing.bits)
    if top:
        return [probabilities]
    bins = (1 << packing.widths(top)[0]) - 2
    return [probabilities, np.append(_ZEROS, _bin_centres(level.backoffs[level.backoffs != 0], bins))]


def _weight_fields(level: Level, part: slice, tables: list[Floats], top: bool) -> list[NDArray[Any]]:
    """Encode the probabilities and back-offs of some of a level's records."""
    probabilities, backoffs = level.probabilities[part], level.backoffs[part]
    if not tables:
        return [probabilities.view(np.uint32), backoffs.view(np.uint32)][: 1 if top else 2]
    codes = _nearest_bins(probabilities, tables[0])
    if top:
        return [codes]
    return [np.where(backoffs == 0, ~np.signbit(backoffs), _nearest_bins(backoffs, tables[1][2:]) + 2), codes]


def _child_starts(trie: NgramTrie, n: int) -> Indexes:
    """Return where each n-gram's children start in the next level, and where the last ones end."""
    starts = np.empty(len(trie.levels[n - 1].keys) + 1, np.int64)
    for part in batches(len(starts)):
        starts[part] = trie.levels[n].keys.searchsorted(np.arange(part.start, part.stop) * len(trie.words))
    return starts


def _pointer_table(children: Indexes, inline: int, max_table_bits: int, position: int) -> bytes:
    """Encode, for each value of a child index's high bits, the first record that has it.

    The table is aligned to 8 bytes in the file, where it starts at `position`.
    """
    firsts = children.searchsorted(np.arange((int(children[-1]) >> inline) + 1) << inline)
    padding = -position % 8
    return (
        bytes([0, max_table_bits]).ljust(padding + 8, b"\0")
        + firsts.astype("<u8").tobytes()
        + bytes(7 - padding)
    )


def _write_level(
    trie: NgramTrie, n: int, tables: list[Floats], packing: Packing, output: IO[bytes], position: int
) -> int:
    """Write the n-grams of order `n`, from `position` in the file, and return the position after them."""
    level, size, top = trie.levels[n - 1], len(trie.words), n == len(trie.levels)
    widths, children = [size.bit_length(), *packing.widths(top)], np.empty(0, np.int64)
    if not top:
        children = _child_starts(trie, n)
        widths.append(layout.inline_bits(len(level.keys), int(children[-1]), packing.pointer_bits or 0))
        if packing.pointer_bits is not None:
            position += output.write(_pointer_table(children, widths[-1], packing.pointer_bits, position))
    for part in batches(len(level.keys) + 1):
        fields = [level.keys[part] % size, *_weight_fields(level, part, tables, top), children[part]]
        position += output.write(layout.pack(fields, widths, part.stop - part.start))
    return position + output.write(bytes(layout.SLACK))


def write_binary(trie: NgramTrie, output: IO[bytes], packing: Packing) -> None:
    order, size = len(trie.levels), len(trie.words)
    kind = TRIE + QUANTISED * bool(packing.bits) + COMPRESSED_POINTERS * (packing.pointer_bits is not None)
    counts = tuple(len(level.keys) for level in trie.levels)
    position = output.write(Header(counts, kind, packing.has_words).written())
    hashes = np.zeros(size + 1, "<u8")
    hashes[0], hashes[1:size] = size - 1, word_hashes(trie.words[1:])
    position += output.write(hashes.tobytes())

    tables = {n: _quantisation_tables(trie.levels[n - 1], packing, n == order) for n in range(2, order + 1)}
    if packing.bits:
        position += output.write(
            bytes([layout.QUANTISATION_VERSION, *packing.widths(False)[::-1]]).ljust(8, b"\0")
        )
        position += output.write(
            b"".join(t.astype("<f4").tobytes() for pair in tables.values() for t in pair)
        )

    unigrams = np.zeros(size + 2, layout.UNIGRAM)
    unigrams["probability"][:size] = trie.levels[0].probabilities
    unigrams["backoff"][:size] = trie.levels[0].backoffs
    unigrams["children"][: size + 1] = _child_starts(trie, 1)
    position += output.write(unigrams.tobytes())
    for n in range(2, order + 1):
        position = _write_level(trie, n, tables[n], packing, output, position)
    if packing.has_words:
        output.write(b"\0".join([*trie.words, b""]))


def binary_size(counts: Sequence[int], word_bytes: int, bits: int) -> int:
    """Compute the bytes of a quantised trie from its n-gram counts and the total bytes of its words."""
    order, size = len(counts), counts[0]
    total = (
        len(Header(tuple(counts)).written())
        + 8 * (size + 1)
        + layout.UNIGRAM.itemsize * (size + 2)
        + word_bytes
        + size
    )
    total += 8 + (4 << bits) * (2 * order - 3)
    for entries, children in zip(counts[1:], counts[2:]):
        inline = layout.inline_bits(entries, children)
        total += (
            8 * (children >> inline)
            + 23
            + layout.packed_size(entries, [size.bit_length(), bits, bits, inline])
        )
    return total + layout.packed_size(counts[-1], [size.bit_length(), bits])


def convert(
    arpa: str,
    output: IO[bytes],
    packing: Packing,
    progress: Progress,
    encoding: str | None = None,
    leniency: Leniency | None = None,
) -> None:
    """Convert an ARPA file to a KenLM trie binary."""
    progress.stage("Reading the ARPA file", stored_size([arpa]))
    trie = read_arpa(arpa, encoding, progress.advance, leniency)
    progress.stage("Writing the binary")
    write_binary(trie, output, packing)
