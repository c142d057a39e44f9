"""A text's words by position. Diacritics and punctuation are not scored, nor the spacing round them."""

import re
from collections.abc import Sequence
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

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


def edit_distance(found: Sequence[str], wanted: Sequence[str]) -> int:
    """In words, or in the letters of two strings. The hint makes it quick where the two are alike."""
    return Levenshtein.distance(found, wanted, score_hint=32)


def agreeing(found: Sequence[str], wanted: Sequence[str]) -> dict[int, int]:
    """The place of each word that is right, with its place among those wanted."""
    return {
        step.src_start + at: step.dest_start + at
        for step in Levenshtein.opcodes(found, wanted, score_hint=32)
        if step.tag == "equal"
        for at in range(step.src_end - step.src_start)
    }
