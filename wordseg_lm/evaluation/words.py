"""Finds and aligns the words that are scored. Diacritics, punctuation and the spaces round it are not."""

import re
from collections.abc import Sequence
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

from wordseg_lm.script.letters import ARABIC_HEH, ZWNJ, fold

_WORD = re.compile(r"[^\W\d_]+|\d+")


class Words:
    """A text's folded words, their letters with no spaces, and where each word ends in those letters."""

    def __init__(self, text: str, zwnj_is_break: bool = True) -> None:
        self.words: list[str] = _WORD.findall(
            fold(text.replace(ZWNJ, " " * zwnj_is_break)).replace(ARABIC_HEH, "ہ")
        )
        self.letters = "".join(self.words)
        self.ends = list(accumulate(map(len, self.words)))

    def spans(self) -> list[tuple[int, int]]:
        return list(zip([0, *self.ends], self.ends))


def split_as_jiwer(text: str) -> list[str]:
    """Split a text into words. To jiwer, a single tab or no-break space is part of a word."""
    if text.isprintable():  # its only white space is U+0020
        return text.split()
    return list(filter(None, re.sub(r"\s\s+", " ", text).strip().split(" ")))


def edit_distance(output: Sequence[str], gold: Sequence[str]) -> int:
    """Return the Levenshtein distance in words, or in letters. The hint makes it quick for close texts."""
    return Levenshtein.distance(output, gold, score_hint=32)


def agreeing(output: Sequence[str], gold: Sequence[str]) -> dict[int, int]:
    """Map the index of each right word of the output to its index in the gold."""
    return {
        step.src_start + at: step.dest_start + at
        for step in Levenshtein.opcodes(output, gold, score_hint=32)
        if step.tag == "equal"
        for at in range(step.src_end - step.src_start)
    }
