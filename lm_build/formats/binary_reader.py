"""Reads the n-grams back out of a KenLM binary, which the `kenlm` package cannot do."""

from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from lm_build.formats import binary_layout as layout
from lm_build.formats.arpa_writer import ArpaWriter
from lm_build.formats.binary_writer import Packing
from lm_build.formats.trie import Level, NgramTrie, batches
from wordseg_lm.errors import ModelError
from wordseg_lm.model.binaries import COMPRESSED_POINTERS, QUANTISED, TRIE, Header, word_list


def _word_list(path: str) -> list[bytes]:
    if not (words := word_list(path)):
        raise ModelError(f"{path}: this binary holds no word list; give the ARPA file instead")
    return words


def packing_of(path: str) -> Packing:
    """Return the quantisation of a binary. KenLM must already have loaded it without error."""
    header, file = Header.read(path), _Cursor(path)
    file.position = len(header.written()) + 8 * (header.counts[0] + 1)
    return Packing(*file.take(8)[1:3].tolist()) if header.has(QUANTISED) else Packing()


def binary_words(path: str) -> list[str]:
    """Return the vocabulary of a trie or a probing binary."""
    try:
        return [word.decode() for word in _word_list(path)]
    except UnicodeDecodeError:
        raise ModelError(f"{path}: its words are not UTF-8; rebuild it from UTF-8 text") from None


class _Cursor:
    """Reads arrays from a memory-mapped file, one after another."""

    def __init__(self, path: str) -> None:
        self.data, self.position = np.memmap(path, np.uint8, "r"), 0

    def take(self, count: int, dtype: Any = np.uint8) -> NDArray[Any]:
        start, self.position = self.position, self.position + count * np.dtype(dtype).itemsize
        return np.asarray(self.data[start : self.position].view(dtype))


def read_trie(path: str) -> NgramTrie:
    """Read a trie binary. KenLM must already have loaded it, so that its sizes are known to be sound."""
    file, header = _Cursor(path), Header.read(path)
    if header.kind < TRIE:
        raise ModelError(
            f"{path}: a probing binary holds hashes, not n-grams; use the ARPA file it came from"
        )
    counts, order, size = header.counts, len(header.counts), header.counts[0]
    file.position = len(header.written()) + 8 * (size + 1)
    tables: list[list[NDArray[Any]]] = [[] for _ in counts]
    if header.has(QUANTISED):
        bits = file.take(8)[1:3].tolist()
        for n in range(2, order + 1):
            tables[n - 1] = [file.take(1 << width, "<f4") for width in bits[: 1 if n == order else 2]]
    unigrams = file.take(size + 2, layout.UNIGRAM)
    levels = [
        Level(np.arange(size), unigrams["probability"][:size].copy(), unigrams["backoff"][:size].copy())
    ]
    children = unigrams["children"][: size + 1].astype(np.int64)
    for n, count in enumerate(counts[1:], 2):
        parents = np.repeat(np.arange(len(children) - 1), np.diff(children))
        top, table = n == order, tables[n - 1]
        widths = [size.bit_length()]
        widths += [len(t).bit_length() - 1 for t in reversed(table)] if table else [31, 32][: 1 if top else 2]
        high: Any = 0
        if not top:
            inline = counts[n].bit_length()
            if header.has(COMPRESSED_POINTERS):
                inline, high = _high_bits(file, count, counts[n])
            widths.append(inline)
        first, *fields = layout.unpack(file.take(layout.packed_size(count, widths)), widths, count)
        if not top:
            children = fields.pop().astype(np.int64) | high
        if table:
            weights = [centres[codes[:-1]] for centres, codes in zip(table, reversed(fields))]
        else:
            weights = [field[:-1].astype(np.uint32).view(np.float32) for field in fields]
        levels.append(Level(parents * size + first[:-1].astype(np.int64), -np.abs(weights[0]), weights[-1]))
    return NgramTrie(_word_list(path), levels)


def _high_bits(file: _Cursor, entries: int, children: int) -> tuple[int, NDArray[np.int64]]:
    """Read a level's pointer table. Return the inline width of a child index, and each one's high bits."""
    inline = layout.inline_bits(entries, children, int(file.data[file.position + 1]))
    padding = -file.position % 8
    file.take(padding + 8)
    firsts = file.take((children >> inline) + 1, "<u8").astype(np.int64)
    file.take(7 - padding)
    return inline, (np.searchsorted(firsts, np.arange(entries + 1), "right") - 1) << inline


def export_arpa(trie: NgramTrie, output: IO[bytes]) -> None:
    sizes = [len(level.keys) for level in trie.levels]
    writer = ArpaWriter(output, trie.words, sizes)
    for n, level in enumerate(trie.levels, 1):
        for part in batches(len(level.keys)):
            backoffs = level.backoffs[part] if n < len(sizes) else None
            writer.write(list(trie.rows(n, part).T), level.probabilities[part], backoffs)
    writer.finish()
