"""Simulated slips of a typist, in spacing and in spelling, for the judge to learn from."""

import random
from itertools import accumulate
from typing import NamedTuple

from wordseg_lm.model.entries import FURTHEST_MOVE
from wordseg_lm.script.letters import ALPHABET, BARI_YE, NEVER_FIRST, YE, is_joiner

# The chance of each slip wherever it would not show, which is after a letter that joins nothing.
_OMITTED, _STRAY, _MOVED, _MISSPELT = 0.05, 0.02, 0.02, 0.03
_SHOWING = 0.04  # how much rarer a slip is after a joiner, where it changes the word's shape
_BY_HABIT, _SHORT = 0.3, 3  # the same for a space between two short words, as in اسکا
_CARE = (0.3, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.5, 12.0)  # one is chosen for the omissions of each line
_FUSED = 0.15  # the share of lines that have a run of words with no spaces at all
_RUN = (3, 3, 3, 4, 4, 5, 7, 10, 14)  # one is chosen for the length of that run
_SOUND_ALIKE = ("سصث", "زذضظ", "تط", "ہحھ", "کق", "اآع", "یئ", "نں")
_INNER_LETTERS = [letter for letter in ALPHABET if letter not in NEVER_FIRST]


class Mistyped(NamedTuple):
    tokens: list[str]
    breaks: set[int]  # the right ones, as the gaps of a line


def _misspelt(word: str, chance: random.Random) -> str:
    at = chance.randrange(len(word) - 1)
    start, letter, rest = word[:at], word[at], word[at + 1 :]
    alike = next((group for group in _SOUND_ALIKE if letter in group), letter)
    ways = [
        start + chance.choice(_INNER_LETTERS) + rest,
        start + chance.choice(_INNER_LETTERS) + rest,
        start + rest,
        start + letter * 2 + rest,
        start + rest[0] + letter + rest[1:],
        start + letter + chance.choice("اوی") + rest,  # a short vowel written out
        start + (BARI_YE if letter == YE else chance.choice(alike)) + rest,
    ]
    return chance.choice(ways)


def with_slips(words: list[str], seams: dict[str, int], chance: random.Random) -> Mistyped:
    """A misspelt word is still one word. A space at a compound's seam is no slip, so none is put there."""
    words = [
        _misspelt(word, chance) if word[0] != "<" and len(word) > 3 and chance.random() < _MISSPELT else word
        for word in words
    ]
    letters, ends = "".join(words), list(accumulate(map(len, words)))
    typed, omitted = set(ends), _OMITTED * chance.choice(_CARE)

    def unseen(place: int) -> float:
        return _SHOWING if is_joiner(letters[place - 1]) else 1.0

    for word, following, end in zip(words, [*words[1:], "<"], ends):
        if word[0] == "<":
            continue
        start = end - len(word)
        typed.update(
            place
            for place in range(start + 1, end)
            if chance.random() < _STRAY * unseen(place) and place - start != seams.get(word)
        )
        if following[0] == "<":
            continue
        is_habit = max(len(word), len(following)) <= _SHORT
        if chance.random() < (
            omitted if unseen(end) == 1 else _OMITTED * (_BY_HABIT if is_habit else _SHOWING)
        ):
            typed.discard(end)
        elif chance.random() < 3 * _MOVED * unseen(end) ** 0.5:
            place = end + chance.choice((-1, 1)) * chance.randint(1, FURTHEST_MOVE)
            if start < place < end + len(following) and chance.random() < unseen(place) ** 0.5:
                typed.discard(end)
                typed.add(place)
    if chance.random() < _FUSED and len(words) > (size := chance.choice(_RUN)):
        first = chance.randrange(len(words) - size)
        if all(word[0] != "<" for word in words[first : first + size]):
            typed.difference_update(range(ends[first] - len(words[first]) + 1, ends[first + size - 1]))
    places = sorted(typed)
    gaps = accumulate(1 if word[0] == "<" else len(word) for word in words)
    return Mistyped([letters[start:end] for start, end in zip([0, *places], places)], set(gaps))
