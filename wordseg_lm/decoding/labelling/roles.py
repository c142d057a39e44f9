"""Scans every word of a line for the few breaks that may need a label. This is the labeller's hot loop."""

from collections.abc import Iterable, Mapping
from typing import Any

from wordseg_lm.decoding.line import Line
from wordseg_lm.model.lexicon import Word
from wordseg_lm.script.letters import ZWNJ

# The roles that a word may have, as bits. Most words have none.
PREFIX, SUFFIX, FUNCTION_WORD, FIRST_PART = 1, 2, 4, 8
CONJUNCTION, LETTER_NAME, ENDING, HAS_SEAM = 16, 32, 64, 128
_NOT_CACHED = 255  # in the cache, for a word not looked up yet; no word has every role


class Roles:
    """Looks up the roles of words.

    `members` has the words of each role, and `pairs` the listed compounds, each of which starts with a
    FIRST_PART. With `has_spacing`, a break with no space may be what the writer meant. `nodes` is the size of
    the trie.
    """

    def __init__(
        self, members: Mapping[int, Iterable[str]], pairs: set[tuple[str, str]], has_spacing: bool, nodes: int
    ) -> None:
        self._roles: dict[str, int] = {}
        self._by_node = bytearray([_NOT_CACHED]) * nodes  # of the trie; this is quicker to ask than the dict
        self._pairs, self._has_spacing = pairs, has_spacing
        for role, words in members.items():
            for word in words:
                self._roles[word] = self._roles.get(word, 0) | role

    def _of(self, word: Word) -> int:
        """Return a word's roles, as a bit mask."""
        if word.node < 0 or word.text is not word.key:
            return self._roles.get(word.text, 0)
        if self._by_node[word.node] == _NOT_CACHED:
            self._by_node[word.node] = self._roles.get(word.text, 0)
        return self._by_node[word.node]

    def scan(self, line: Line, words: list[Word], ends: list[int]) -> tuple[list[int], int]:
        """Return the index of each word whose break may be an inner one, and all the roles seen."""
        prefix, suffix, function_word, first_part = PREFIX, SUFFIX, FUNCTION_WORD, FIRST_PART
        indexes, seen, previous, start = [], 0, 0, 0
        for index, word in enumerate(words):
            role, gap = self._of(word), line.gaps[start]
            if gap.in_word and not word.is_class:
                separator = gap.separator
                is_unspaced = separator != " " and (ZWNJ in separator if separator else self._has_spacing)
                is_prefix = previous & prefix and not role & function_word
                is_suffix = role & suffix and not previous & function_word
                is_listed = previous & first_part and (words[index - 1].text, word.text) in self._pairs
                if is_unspaced or is_prefix or is_suffix or is_listed:
                    indexes.append(index - 1)
            seen, previous, start = seen | role, role, ends[index]
        return indexes, seen

    def having(self, role: int, words: list[Word]) -> list[int]:
        """Return the index of each word that has a role."""
        return [index for index in range(len(words)) if self._of(words[index]) & role]


def may_be_compounds(words: list[Word], classifier: Any) -> list[int]:
    """Return the index of each word that is repeated, or that passes `classifier.is_likely` with the next."""
    before, after, pairs, threshold = (
        classifier.before,
        classifier.after,
        classifier.pairs,
        classifier.threshold,
    )
    indexes = []
    for index in range(len(words) - 1):
        first, second = words[index], words[index + 1]
        if first.is_class or second.is_class:
            continue
        as_first, as_second = before[first.text], after[second.text]
        pair_weight = pairs.get(f"{first.text} {second.text}", 0.0)
        if as_first + as_second + pair_weight > threshold or first.text == second.text:
            indexes.append(index)
    return indexes
