"""Finds letters that are named one by one, as in an alphabet or the choices of a quiz."""

import re
from collections.abc import Iterator

from wordseg_lm.script.letters import ALPHABET, LETTERS, word_key

_LONE_LETTERS = re.compile(rf"(?<![\w\u200c])[{LETTERS}](?: [{LETTERS}](?![\w\u200c])){{2,}}")
_TWO_LONE_LETTERS = re.compile(r" \w \w\b")  # every list has these, and they are far quicker to look for
_SHORTEST_LIST = 3
# The two orders of the letters: that of the alphabet, without the forms that are no letters of their own,
# and that of the abjad numerals.
_ORDERS = (re.sub("[آںؤھۃءئ]", "", ALPHABET), "ابجدہوزحطیکلمنسعفصقرشتثخذضظغ")
_NEXT_LETTERS = frozenset(pair for order in _ORDERS for pair in zip(order, order[1:]))


def letter_lists(text: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each run of lone letters in which every letter is the next in one of their orders."""
    for run in _LONE_LETTERS.finditer(text) if _TWO_LONE_LETTERS.search(text) else ():
        letters, first = list(map(word_key, run[0].split())), 0
        for index, pair in enumerate(zip(letters, [*letters[1:], ""])):
            if pair not in _NEXT_LETTERS:
                if index - first + 1 >= _SHORTEST_LIST:
                    yield run.start() + 2 * first, run.start() + 2 * index + 1
                first = index + 1
