"""Puts spacing errors into text at random, and counts how many of them a repair undoes.

A position is an offset into the text without its spaces and ZWNJs, so it is the same however that is spaced.
"""

import random
import re
from itertools import accumulate
from typing import NamedTuple

from wordseg_lm.script.letters import ALPHABET, ZWNJ, is_joiner

_OMISSION_RATE = 0.1  # of the spaces where an omission would not show
_INSERTION_RATE = 0.01  # of the places inside words where a space would not show
_LETTER_AND_GAP = re.compile(f"([^ {ZWNJ}])([ {ZWNJ}]*)")


class Mistyped(NamedTuple):
    original: str
    text: str
    slips: set[int]  # the positions where a space was removed or added


def token_ends(tokens: list[str]) -> list[int]:
    """Return the position at which each token ends."""
    return list(accumulate(len(token.replace(ZWNJ, "")) for token in tokens))


def differences(first: str, second: str) -> set[int]:
    """Return the positions where only one of two spacings of the same text has a space."""
    return set(token_ends(first.split(" "))) ^ set(token_ends(second.split(" ")))


def with_slips(text: str, chance: random.Random) -> Mistyped:
    """Omit and insert spaces where typists do: after a letter that joins nothing, where neither shows."""

    def retyped(match: re.Match[str]) -> str:
        letter, gap = match.groups()
        following = text[match.end() : match.end() + 1]
        if letter in ALPHABET and not is_joiner(letter) and following and following in ALPHABET:
            if gap == " " and chance.random() < _OMISSION_RATE:
                return letter
            if not gap and chance.random() < _INSERTION_RATE:
                return f"{letter} "
        return match[0]

    mistyped = _LETTER_AND_GAP.sub(retyped, text)
    return Mistyped(text, mistyped, differences(text, mistyped))
