# cython: boundscheck=False
"""The dictionary's trie, which says whether a string is a word, the prefix of one, or neither."""

import mmap
from collections.abc import Iterable

from wordseg_lm.model.entries import ABSENT, NOWHERE, OTHER_LETTER_BIT, PREFIX, ROOT
from wordseg_lm.script.letters import ALPHABET, BARI_YE, YE


class Trie:
    """A double-array trie (Aoe, 1989), memory-mapped from the model folder.

    A node is an index. Its child by a letter is at its base + `ord(letter)`, if that cell's parent is the
    node. `data` has two 32-bit numbers for each node: its base × 8 + its entry + 4, and its parent.
    """

    def __init__(self, data: bytes | mmap.mmap = b"") -> None:
        self._cells = memoryview(data or b"\4\0\0\0\xff\xff\xff\xff").cast("i")
        self._size = len(self._cells) // 2
        # What `add` gives it: a user's words, or all the words of a folder of format 1, which has no trie.
        self._added_children: dict[int, int] = {}
        self._added_entries: dict[int, int] = {}
        self._is_extended = False

    def size(self) -> int:
        """Return an upper bound on the nodes, for sizing an array that is indexed by node."""
        return self._size + len(self._added_children)

    def child(self, node: int, code: int) -> int:
        """Return a node's child by a letter's code point, or NOWHERE."""
        child = (self._cells[2 * node] >> 3) + code if node < self._size else NOWHERE
        if 0 < child < self._size and self._cells[2 * child + 1] == node:
            return child
        return self._extra_child(node, code) if self._is_extended else NOWHERE

    def _extra_child(self, node: int, code: int) -> int:
        return self._added_children.get(node << 21 | code, NOWHERE)

    def walk(self, node: int, text: str, start: int, end: int) -> int:
        """Return the node that `text[start:end]` leads to from a node, or NOWHERE."""
        while start < end and node != NOWHERE:
            node = self.child(node, ord(text[start]))
            start += 1
        return node

    def entry_at(self, node: int) -> int:
        """Return the kind of entry at a node. `entries.py` lists the kinds."""
        if node == NOWHERE:
            return ABSENT
        if self._is_extended and (node >= self._size or node in self._added_entries):
            return self._added_entries.get(node, PREFIX)
        return (self._cells[2 * node] & 7) - 4

    def next_letters(self, node: int) -> int:
        """Return the letters by which a node has a child, as a bit mask that always has OTHER_LETTER_BIT."""
        mask, bit = OTHER_LETTER_BIT, 1
        for letter in ALPHABET:
            if node != NOWHERE and self.child(node, ord(letter)) != NOWHERE:
                mask |= bit
            bit *= 2
        return mask

    def entry(self, key: str) -> int:
        """Return the kind of entry of a string."""
        return self.entry_at(self.walk(ROOT, key, 0, len(key)))

    def add(self, entries: Iterable[tuple[str, int]]) -> None:
        """Add words with their kinds of entry, in memory only."""
        for word, entry in entries:
            self._is_extended, node = True, ROOT
            for letter in word[:-1]:
                if letter == YE:
                    self._ensure_child(node, ord(BARI_YE))
                node = self._ensure_child(node, ord(letter))
            self._added_entries[self._ensure_child(node, ord(word[-1]))] = entry

    def _ensure_child(self, node: int, code: int) -> int:
        if self.child(node, code) == NOWHERE:
            self._added_children[node << 21 | code] = self.size()
        return self.child(node, code)
