"""The dictionary's trie, which says whether a string is a word, the prefix of one, or neither."""

import mmap
from collections.abc import Iterable

from wordseg_lm.model.entries import ABSENT, NOWHERE, OTHER_LETTER_BIT, PREFIX, ROOT
from wordseg_lm.script.letters import ALPHABET, BARI_YE, YE


class Trie:
    """A double-array trie (Aoe, 1989), mapped from the model folder.

    A node is a number. Its child by a letter is its base + `ord(letter)`, if that one's parent is the node.
    `data` has two 32-bit numbers for each node: its base × 8 + its entry + 4, and its parent.
    """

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
        return self._added(node, code) if self._is_extended else NOWHERE

    def _added(self, node: int, code: int) -> int:
        return self._added_children.get(node << 21 | code, NOWHERE)

    def walk(self, node: int, text: str, start: int, end: int) -> int:
        """From a node, by `text[start:end]`."""
        while start < end and node != NOWHERE:
            node = self.child(node, ord(text[start]))
            start += 1
        return node

    def entry_at(self, node: int) -> int:
        if node == NOWHERE:
            return ABSENT
        if self._is_extended and (node >= self._size or node in self._added_entries):
            return self._added_entries.get(node, PREFIX)
        return (self._cells[2 * node] & 7) - 4

    def followers(self, node: int) -> int:
        """The set of letters by which a node has a child. Any letter outside the alphabet counts as one."""
        found, bit = OTHER_LETTER_BIT, 1
        for letter in ALPHABET:
            if node != NOWHERE and self.child(node, ord(letter)) != NOWHERE:
                found |= bit
            bit *= 2
        return found

    def entry(self, key: str) -> int:
        return self.entry_at(self.walk(ROOT, key, 0, len(key)))

    def add(self, entries: Iterable[tuple[str, int]]) -> None:
        for word, entry in entries:
            self._is_extended, node = True, ROOT
            for letter in word[:-1]:
                if letter == YE:
                    self._added_child(node, ord(BARI_YE))
                node = self._added_child(node, ord(letter))
            self._added_entries[self._added_child(node, ord(word[-1]))] = entry

    def _added_child(self, node: int, code: int) -> int:
        if self.child(node, code) == NOWHERE:
            self._added_children[node << 21 | code] = self.size()
        return self.child(node, code)
