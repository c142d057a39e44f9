"""Reads and checks an ARPA file into a trie, a block of lines at a time."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lm_build.formats.fields import Fields, HashIndex
from lm_build.formats.trie import BATCH, Floats, Level, NgramTrie, Rows, batches
from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.arpa import ArpaFile, Block
from wordseg_lm.files.sources import Advance
from wordseg_lm.model.word_hashes import word_hashes

_MARKERS = (b"<s>", b"</s>")


class Leniency(NamedTuple):
    """Which faults of an ARPA file are tolerated, as build_binary's -u, -s and -i choose."""

    unknown: float = -100.0  # the log10 probability of <unk>, if the file has none
    missing_markers: bool = False
    positive: bool = False  # a log probability above 0 is taken for 0


class Entries(NamedTuple):
    """Some n-grams of one order, as columns."""

    rows: Rows
    probabilities: Floats
    backoffs: Floats

    @classmethod
    def joined(cls, parts: list["Entries"]) -> "Entries":
        return cls(*map(np.concatenate, zip(*parts)))


def _sort(level: Level) -> None:
    """Sort a level by key, in place.

    Where there is room, each entry's index is kept in the low bits of its key, which saves an array.
    """
    keys, bits = level.keys, len(level.keys).bit_length()
    if fits := int(keys.max(initial=0)).bit_length() + bits <= 64:
        places = keys.view(np.uint64)
        for part in batches(len(keys)):
            places[part] = places[part] << np.uint64(bits) | np.arange(part.start, part.stop, dtype=np.uint64)
        places.sort()
    else:
        places = np.argsort(keys).view(np.uint64)
        keys.sort()

    def in_order(column: Floats) -> Floats:
        reordered = np.empty_like(column)
        for part in batches(len(column)):
            reordered[part] = column[(places[part] & np.uint64((1 << bits) - 1)).view(np.int64)]
        return reordered

    level.probabilities = in_order(level.probabilities)
    level.backoffs = in_order(level.backoffs)
    if fits:
        places >>= np.uint64(bits)


class _Reader:
    def __init__(self, file: ArpaFile, leniency: Leniency) -> None:
        self._file, self._leniency = file, leniency
        self.trie = NgramTrie([], [])
        self._unigram_texts: list[bytes] = []
        self._pending: list[Entries] = []  # parsed, and not yet added to the trie
        self._level_columns = [bytearray() for _ in range(3)]  # they grow without being copied
        self._orphans: list[Entries] = []  # n-grams whose prefix or suffix the file lacks

    def _parse(self, block: Block) -> Entries:
        """Parse and check a block's lines, and look their words up."""
        n, fields = block.order, Fields(block.text)

        def check(wrong: NDArray[Any], problem: str) -> None:
            if wrong.any():
                raise self._file.error(block.line + int(fields.lines[wrong.argmax()]), problem)

        widths, firsts = fields.widths, fields.firsts
        check((widths <= n) | (widths > n + 2), f"expected a probability, {n} word(s) and perhaps a back-off")
        probabilities = fields.numbers(firsts)
        backoffs = np.zeros_like(probabilities)
        backoffs[widths > n + 1] = fields.numbers(firsts[widths > n + 1] + n + 1)
        check(np.isnan(probabilities), "the log10 probability is not a number")
        if not self._leniency.positive:
            check(
                probabilities > 0,
                "the log10 probability is above 0 (`lm-build build_binary -i` takes it for 0)",
            )
        check(~np.isfinite(backoffs), "the back-off is not a finite number")
        check((backoffs != 0) & (n == len(self._file.sizes)), "the top order cannot have a back-off")
        backoffs[backoffs == 0] = -0.0
        if n == 1:
            self._unigram_texts += (texts := fields.texts(firsts + 1))
            check(np.array([b"\0" in text for text in texts], bool), "a word holds a NUL byte")
            return Entries(firsts, np.minimum(probabilities, 0), backoffs)
        hashes = fields.hashes((firsts[:, None] + np.arange(1, n + 1)).ravel())
        rows = self._word_index.find(hashes) + 1
        if not rows.all():
            is_unknown = np.isin(hashes, word_hashes([b"<unk>", b"<UNK>"]))
            check(((rows == 0) & ~is_unknown).reshape(-1, n).any(axis=1), "a word is not among the 1-grams")
        return Entries(rows.reshape(-1, n), np.minimum(probabilities, 0), backoffs)

    def read(self, block: Block) -> None:
        self._pending.append(self._parse(block))
        if block.order > 1 and sum(len(entries.rows) for entries in self._pending) >= BATCH:
            self._add_pending(block.order)
        if block.is_last:
            self._finish_unigrams() if block.order == 1 else self._finish_level(block.order)

    def _duplicate_error(self, words: list[bytes]) -> InputError:
        text = b" ".join(words).decode(errors="replace")
        return InputError(f"{self._file.name}: the n-gram {text!r} is listed twice; remove one of its lines")

    def _finish_unigrams(self) -> None:
        """Number the words in the order of their hashes, as KenLM does, and start the trie with them."""
        name, (_, probabilities, backoffs) = self._file.name, Entries.joined(self._pending)
        places: dict[bytes, int] = {}
        for place, text in enumerate(self._unigram_texts):
            if places.setdefault(b"<unk>" if text == b"<UNK>" else text, place) != place:
                if text not in _MARKERS:
                    raise self._duplicate_error([text])
                warn(f"{name}: {text.decode()} is listed twice; the first line is used, as in KenLM")
        for marker in _MARKERS:
            if marker not in places and not self._leniency.missing_markers:
                raise InputError(f"{name}: {marker.decode()} is not among the 1-grams; add it")
        unknown, words = places.pop(b"<unk>", -1), list(places)
        hashes = word_hashes(words)
        order = np.argsort(hashes)
        if (np.diff(hashes[order]) == 0).any():
            raise InputError(
                f"{name}: two words have the same 64-bit hash, which KenLM cannot hold; rename one"
            )
        self._word_index = HashIndex(hashes[order])
        chosen = np.append(unknown, np.fromiter(places.values(), np.int64, len(places))[order])
        weights = (
            np.append(probabilities, np.float32(self._leniency.unknown))[chosen],
            np.append(backoffs, np.float32(-0.0))[chosen],
        )
        self.trie = NgramTrie(
            [b"<unk>", *(words[at] for at in order.tolist())], [Level(np.arange(len(chosen)), *weights)]
        )
        self._unigram_texts, self._pending = [], []

    def _add_pending(self, n: int) -> None:
        """Compute the trie keys of the pending n-grams, and append them to the level's columns."""
        if not self._pending:
            return
        trie, entries = self.trie, Entries.joined(self._pending)
        rows, self._pending = entries.rows, []
        prefixes, suffixes = trie.find(rows[:, :-1]), trie.find(rows[:, 1:])
        has_both = (prefixes >= 0) & (suffixes >= 0)
        if not has_both.all():
            self._orphans.append(Entries(*(column[~has_both] for column in entries)))
        trie.mark_contexts(n - 1, prefixes[has_both])
        backoffs = entries.backoffs[has_both] if n < len(self._file.sizes) else np.empty(0, np.float32)
        keys = (suffixes * len(trie.words) + rows[:, 0])[has_both]
        columns: list[NDArray[Any]] = [keys, entries.probabilities[has_both], backoffs]
        for level_column, column in zip(self._level_columns, columns):
            level_column += column.data

    def _finish_level(self, n: int) -> None:
        """Sort the n-grams of order `n` into the trie, and refuse a duplicate."""
        self._add_pending(n)
        types = np.int64, np.float32, np.float32
        self.trie.levels.append(Level(*map(np.frombuffer, self._level_columns, types)))
        self._level_columns = [bytearray() for _ in types]
        _sort(self.trie.levels[-1])
        if self._orphans:
            self.trie.insert(*Entries.joined(self._orphans))
        self._orphans, keys = [], self.trie.levels[-1].keys
        if len(repeated := np.flatnonzero(keys[1:] == keys[:-1])):
            raise self._duplicate_error(
                [self.trie.words[word] for word in self.trie.rows(n, repeated[:1])[0]]
            )


def read_arpa(
    path: str, encoding: str | None = None, advance: Advance | None = None, leniency: Leniency | None = None
) -> NgramTrie:
    file = ArpaFile(path, encoding, advance)
    reader = _Reader(file, leniency or Leniency())
    for block in file.blocks():
        reader.read(block)
    return reader.trie
