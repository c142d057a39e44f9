"""The loop over every word that finds the few breaks which may need a label."""

from collections.abc import Iterable, Mapping
from typing import Any

from wordseg_lm.decoding.line import Gap
from wordseg_lm.model.lexicon import Word
from wordseg_lm.script.letters import ZWNJ

# What a word may be. Most are none of these.
FIRST_PART, SUFFIX, CONJUNCTION, LETTER_NAME, ENDING, HAS_SEAM = 1, 2, 4, 8, 16, 32
_UNSEEN = 255


class Roles:
    """`members` has the words of each role. With `has_spacing`, a break with no space may be meant."""

    def __init__(self, members: Mapping[int, Iterable[str]], has_spacing: bool, nodes: int) -> None:
        self._roles: dict[str, int] = {}
        self._by_node = bytearray([_UNSEEN]) * nodes  # of the trie; this is quicker to ask than the dict
        self._has_spacing, self._first_part, self._suffix = has_spacing, FIRST_PART, SUFFIX
        for role, words in members.items():
            for word in words:
                self._roles[word] = self._roles.get(word, 0) | role

    def _of(self, word: Word) -> int:
        if word.node < 0 or word.text is not word.key:
            return self._roles.get(word.text, 0)
        if self._by_node[word.node] == _UNSEEN:
            self._by_node[word.node] = self._roles.get(word.text, 0)
        return self._by_node[word.node]

    def scan(self, gaps: list[Gap], words: list[Word], ends: list[int]) -> tuple[list[int], int]:
        """The index of each word whose break may lie inside a word, and every role that the words have."""
        found, seen, previous = [], 0, 0
        for index in range(len(words)):
            word = words[index]
            role = self._of(word)
            if index and not word.is_class:
                gap = gaps[ends[index - 1]]
                separator = gap.separator
                is_odd = ZWNJ in separator if separator else self._has_spacing
                if (is_odd or previous & self._first_part or role & self._suffix) and gap.in_word:
                    found.append(index - 1)
            seen, previous = seen | role, role
        return found, seen

    def having(self, role: int, words: list[Word]) -> list[int]:
        """The index of each word that has a role."""
        found = []
        for index in range(len(words)):
            word = words[index]
            if self._of(word) & role:
                found.append(index)
        return found


def may_be_compounds(words: list[Word], classifier: Any) -> list[int]:
    """The index of each word that is repeated, or that `classifier.is_likely` would pass with the next."""
    before, after, pairs, least = classifier.before, classifier.after, classifier.pairs, classifier.least
    found = []
    for index in range(len(words) - 1):
        first, second = words[index], words[index + 1]
        if first.is_class or second.is_class:
            continue
        as_first, as_second = before[first.text], after[second.text]
        own = pairs.get(f"{first.text} {second.text}", 0.0)
        if as_first + as_second + own > least or first.text == second.text:
            found.append(index)
    return found
