"""Writing a trie as the file that `build_binary -a 255 [-q BITS -b BITS] trie` writes."""

from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from lm_build.formats import binary_layout as layout
from lm_build.formats.arpa_reader import read_arpa
from lm_build.formats.trie import Indexes, Level, Trie, build_trie, word_hashes
from wordseg_lm.reading.sources import display_name, stored_size
from wordseg_lm.writing.progress import Progress

Floats = NDArray[np.float32]
_ZEROS = np.array([-0.0, 0.0], np.float32)  # the first two back-off codes
_LOWEST = np.float32(-1e30)  # in place of minus infinity, which has no mean


def _centres(values: Floats, bins: int) -> Floats:
    """The means of bins that hold equal numbers of values (Federico and Bertoldi, 2006)."""
    values = np.sort(np.maximum(values, _LOWEST))
    edges = len(values) * np.arange(bins + 1) // bins
    sizes = np.diff(edges)
    centres = np.full(bins, -np.inf, np.float32)
    if len(values):
        centres[sizes > 0] = np.add.reduceat(values, edges[:-1][sizes > 0], dtype=float) / sizes[sizes > 0]
    return np.maximum.accumulate(centres)  # an empty bin repeats the one before


def _nearest(values: Floats, centres: Floats) -> NDArray[Any]:
    values = np.maximum(values, _LOWEST)
    place = np.searchsorted(centres, values)
    below, above = np.maximum(place - 1, 0), np.minimum(place, len(centres) - 1)
    return np.where(values - centres[below] < centres[above] - values, below, above).astype(np.uint32)


def _tables(level: Level, bits: int, top: bool) -> list[Floats]:
    probabilities = _centres(level.probabilities, 1 << bits)
    if top:
        return [probabilities]
    return [probabilities, np.append(_ZEROS, _centres(level.backoffs[level.backoffs != 0], (1 << bits) - 2))]


def _weights(level: Level, tables: list[Floats], top: bool) -> list[tuple[NDArray[Any], int]]:
    """The weight fields of a level's records, with their widths."""
    if not tables:  # a probability's sign bit is left out
        fields = [(level.probabilities.view(np.uint32), 31), (level.backoffs.view(np.uint32), 32)]
        return list(fields[:1] if top else fields)
    bits = len(tables[0]).bit_length() - 1
    probabilities = (_nearest(level.probabilities, tables[0]), bits)
    if top:
        return [probabilities]
    codes = _nearest(level.backoffs, tables[1][2:]) + 2
    return [(np.where(level.backoffs == 0, ~np.signbit(level.backoffs), codes), bits), probabilities]


def _children(trie: Trie, n: int) -> Indexes:
    """Where the children of each n-gram start in the next level, and where the last ones end."""
    return np.searchsorted(trie.levels[n].keys, np.arange(len(trie.levels[n - 1].keys) + 1) * len(trie.words))


def _pointer_table(children: Indexes, inline: int, position: int) -> bytes:
    """For each value of the high bits, the first record that has it. The table is aligned to 8."""
    firsts = np.searchsorted(children >> inline, np.arange((int(children[-1]) >> inline) + 1))
    padding = -position % 8
    return bytes([0, 255]).ljust(padding + 8, b"\0") + firsts.astype("<u8").tobytes() + bytes(7 - padding)


def write_binary(trie: Trie, output: IO[bytes], bits: int | None = None) -> None:
    order, size = len(trie.levels), len(trie.words)
    kind = layout.TRIE + layout.COMPRESSED_POINTERS + (layout.QUANTISED if bits else 0)
    counts = np.array([len(level.keys) for level in trie.levels], "<u8")
    header = layout.PREAMBLE + layout.PARAMETERS.pack(order, 1.5, kind, True, 1) + counts.tobytes()
    position = output.write(header.ljust(layout.header_size(order), b"\0"))
    hashes = np.zeros(size + 1, "<u8")
    hashes[0], hashes[1:size] = size - 1, word_hashes(trie.words[1:])
    position += output.write(hashes.tobytes())

    tables = {n: _tables(trie.levels[n - 1], bits, n == order) if bits else [] for n in range(2, order + 1)}
    if bits:
        position += output.write(bytes([layout.QUANTISATION_VERSION, bits, bits]).ljust(8, b"\0"))
        position += output.write(
            b"".join(t.astype("<f4").tobytes() for pair in tables.values() for t in pair)
        )

    unigrams = np.zeros(size + 2, layout.UNIGRAM)
    unigrams["probability"][:size] = trie.levels[0].probabilities
    unigrams["backoff"][:size] = trie.levels[0].backoffs
    unigrams["children"][: size + 1] = _children(trie, 1)
    position += output.write(unigrams.tobytes())

    for n, level in enumerate(trie.levels[1:], 2):
        fields = [(level.keys % size, size.bit_length()), *_weights(level, tables[n], n == order)]
        if n < order:
            children = _children(trie, n)
            inline = layout.inline_bits(len(level.keys), int(children[-1]))
            position += output.write(_pointer_table(children, inline, position))
            fields.append((children, inline))
        values, widths = zip(*fields)
        position += output.write(layout.pack(values, widths, len(level.keys)))
    output.write(b"\0".join([*trie.words, b""]))


def convert(
    arpa: str, output: IO[bytes], bits: int | None, progress: Progress, encoding: str | None = None
) -> None:
    """An ARPA file to a binary."""
    progress.stage("Reading the ARPA file", stored_size([arpa]))
    model = read_arpa(arpa, encoding, progress.advance)
    progress.stage("Sorting")
    trie = build_trie(model, display_name(arpa))
    del model
    progress.stage("Writing the binary")
    write_binary(trie, output, bits)
