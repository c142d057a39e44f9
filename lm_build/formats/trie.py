"""A back-off model as KenLM's trie orders it: by last word, then by the word before, and so on."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lm_build.formats.arpa_reader import Ngrams, Section
from wordseg_lm.errors import InputError

Indexes = NDArray[np.int64]
_ROWS = 1 << 20


@dataclass
class Level:
    """The n-grams of one order, sorted by key: index of the suffix × vocabulary size + first word.

    A back-off of -0.0 tells KenLM that no longer n-gram starts with this one, and +0.0 that one does.
    """

    keys: Indexes
    probabilities: NDArray[np.float32]
    backoffs: NDArray[np.float32]


@dataclass
class Trie:
    """`words` starts with `<unk>`. The rest are in the order of their hashes."""

    words: list[bytes]
    levels: list[Level]

    def find(self, rows: NDArray[np.int32]) -> Indexes:
        """The index of each n-gram in its level, or -1."""
        found = np.empty(len(rows), np.int64)
        for start in range(0, len(rows), _ROWS):
            part = rows[start : start + _ROWS]
            index = part[:, -1].astype(np.int64)
            for depth in range(1, rows.shape[1]):
                keys, wanted = self.levels[depth].keys, index * len(self.words) + part[:, -1 - depth]
                order = np.argsort(wanted)  # searching in order is several times faster
                index[order] = np.searchsorted(keys, wanted[order])
                there = index < len(keys)
                there[there] = keys[index[there]] == wanted[there]
                index[~there] = -1
            found[start : start + _ROWS] = index
        return found

    def rows(self, n: int, part: slice) -> list[Indexes]:
        """The word numbers of some n-grams, an array for each position."""
        keys, columns = self.levels[n - 1].keys[part], []
        for depth in range(n - 2, -1, -1):
            suffixes, first = np.divmod(keys, len(self.words))
            columns.append(first)
            keys = self.levels[depth].keys[suffixes]
        return [*columns, keys]


def word_hashes(words: list[bytes]) -> NDArray[np.uint64]:
    """MurmurHash64A with seed 0, by which KenLM finds a word. Words of one length go together."""
    multiplier, shift = np.uint64(0xC6A4A7935BD1E995), np.uint64(47)
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    hashes = np.empty(len(words), np.uint64)
    for length in np.unique(lengths).tolist():
        chosen = np.flatnonzero(lengths == length)
        padded = b"".join(words[index] + bytes(-length % 8) for index in chosen.tolist())
        blocks = np.frombuffer(padded, "<u8").reshape(len(chosen), -1)
        state = np.full(len(chosen), length, np.uint64) * multiplier
        for index, block in enumerate(blocks.T):
            if index < length // 8:  # the last, partial block goes in unmixed
                block = block * multiplier
                block = (block ^ (block >> shift)) * multiplier
            state = (state ^ block) * multiplier
        state = (state ^ (state >> shift)) * multiplier
        hashes[chosen] = state ^ (state >> shift)
    return hashes


def build_trie(model: Ngrams, name: str) -> Trie:
    """Sort a model, whose arrays are used up.

    SRILM prunes n-grams that a longer one begins or ends with. A trie needs them, so they are put
    back with the probability that backing off gives, which changes no score.
    """
    hashes = word_hashes(model.words)
    if len(np.unique(hashes)) < len(hashes):
        raise InputError(f"{name}: two words have the same 64-bit hash, which KenLM cannot hold; rename one")
    order = np.append(0, np.argsort(hashes[1:]) + 1)
    renumbered = np.argsort(order).astype(np.int32)
    trie, sections = Trie([model.words[index] for index in order.tolist()], []), model.sections
    for section in sections:
        section.words = renumbered[section.words]
    while len(trie.levels) < len(sections):
        n = len(trie.levels) + 1
        section = sections[n - 1]
        keys = section.words[:, 0].astype(np.int64)
        if n > 1:
            prefixes, suffixes = trie.find(section.words[:, :-1]), trie.find(section.words[:, 1:])
            missing = np.concatenate([section.words[prefixes < 0, :-1], section.words[suffixes < 0, 1:]])
            if len(missing):
                sections[n - 2] = _with_blanks(sections[n - 2], np.unique(missing, axis=0))
                trie.levels.pop()
                continue
            _link(section, trie.levels[-1], prefixes, suffixes, name)
            keys += suffixes * len(trie.words)
            del prefixes, suffixes
        trie.levels.append(_sorted_level(section, keys, trie.words, name))
    return trie


def _with_blanks(section: Section, rows: NDArray[np.int32]) -> Section:
    blanks = Section(rows, np.full(len(rows), np.nan, np.float32), np.zeros(len(rows), np.float32))
    return Section.joined([section, blanks], rows.shape[1])


def _link(section: Section, below: Level, prefixes: Indexes, suffixes: Indexes, name: str) -> None:
    """Fill in the blanks, and mark the contexts in the level below as extended."""
    blank = np.isnan(section.probabilities)
    section.probabilities[blank] = below.backoffs[prefixes[blank]] + below.probabilities[suffixes[blank]]
    if (section.probabilities[blank] > 0).any():
        raise InputError(f"{name}: backing off gives a probability above 1; rebuild the model")
    below.backoffs[prefixes[below.backoffs[prefixes] == 0]] = 0.0


def _sorted_level(section: Section, keys: Indexes, words: list[bytes], name: str) -> Level:
    order = np.argsort(keys)
    keys = keys[order]
    if (repeated := keys[1:] == keys[:-1]).any():
        text = b" ".join(words[word] for word in section.words[order[repeated.argmax()]]).decode()
        raise InputError(f"{name}: the n-gram {text!r} is listed twice; remove one of its lines")
    backoffs = section.backoffs[order]
    backoffs[backoffs == 0] = -0.0
    return Level(keys, section.probabilities[order], backoffs)
