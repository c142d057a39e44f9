"""A text's words by position. Diacritics and punctuation are not scored, nor the spacing round them."""

import re
from itertools import accumulate

from wordseg_lm.script.letters import ARABIC_HEH, ZWNJ, fold

_WORD = re.compile(r"[^\W\d_]+|\d+")


class Words:
    def __init__(self, text: str, zwnj_is_break: bool = True) -> None:
        self.words: list[str] = _WORD.findall(
            fold(text.replace(ZWNJ, " " * zwnj_is_break)).replace(ARABIC_HEH, "ہ")
        )
        self.letters = "".join(self.words)
        self.ends = list(accumulate(map(len, self.words)))

    def spans(self) -> list[tuple[int, int]]:
        return list(zip([0, *self.ends], self.ends))


def edit_distance(found: list[str], wanted: list[str]) -> int:
    if found == wanted:
        return 0
    costs = list(range(len(wanted) + 1))
    for word in found:
        diagonal, costs[0] = costs[0], costs[0] + 1
        for column, other in enumerate(wanted, 1):
            substitution, diagonal = diagonal + (word != other), costs[column]
            costs[column] = min(substitution, diagonal + 1, costs[column - 1] + 1)
    return costs[-1]
