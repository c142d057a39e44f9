"""The dictionary as a double-array trie (Aoe, 1989), mapped from the model folder.

A node is a number. Its child by a letter is its base + `ord(letter)`, if that one's parent is the node.
"""

import mmap
from collections.abc import Iterable

from wordseg_lm.model.entries import ABSENT, NOWHERE, PREFIX, ROOT
from wordseg_lm.script.letters import BARI_YE, YE


class Trie:
    """`data` has two 32-bit numbers for each node: its base × 8 + its entry + 4, and its parent."""

    def __init__(self, data: bytes | mmap.mmap = b"") -> None:
        self._cells = memoryview(data or b"\4\0\0\0\xff\xff\xff\xff").cast("i")
        self._size = len(self._cells) // 2
        # What is added later: a user's words, or all those of a folder from before the file.
        self._added_children: dict[int, int] = {}
        self._added_entries: dict[int, int] = {}
        self._is_extended = False

    def size(self) -> int:
        """Every node is a smaller number."""
        return self._size + len(self._added_children)

    def child(self, node: int, code: int) -> int:
        child = (self._cells[2 * node] >> 3) + code if node < self._size else NOWHERE
        if 0 < child < self._size and self._cells[2 * child + 1] == node:
            return child
        return self._added_children.get(node << 21 | code, NOWHERE) if self._is_extended else NOWHERE

    def step(self, node: int, text: str) -> int:
        for letter in text:
            node = self.child(node, ord(letter))
            if node == NOWHERE:
                break
        return node

    def entry_at(self, node: int) -> int:
        if node == NOWHERE:
            return ABSENT
        if self._is_extended and (node >= self._size or node in self._added_entries):
            return self._added_entries.get(node, PREFIX)
        return (self._cells[2 * node] & 7) - 4

    def entry(self, key: str) -> int:
        return self.entry_at(self.step(ROOT, key))

    def add(self, entries: Iterable[tuple[str, int]]) -> None:
        for word, entry in entries:
            self._is_extended, node = True, ROOT
            for letter in word[:-1]:
                if letter == YE:
                    self._child(node, BARI_YE)
                node = self._child(node, letter)
            self._added_entries[self._child(node, word[-1])] = entry

    def _child(self, node: int, letter: str) -> int:
        child = self.step(node, letter)
        if child == NOWHERE:
            child = self._size + len(self._added_children)
            self._added_children[node << 21 | ord(letter)] = child
        return child
