"""Simulates a typist's slips, in spacing and in spelling, for the judge to learn from."""

import random
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from math import prod
from typing import NamedTuple

from wordseg_lm.model.entries import MAX_DISPLACEMENT
from wordseg_lm.script.letters import ALPHABET, BARI_YE, NEVER_FIRST, YE, is_joiner

# The probability of each slip wherever it would not show, which is after a non-joiner. A typist draws one
# value from each tuple.
_OMITTED = (0.0, 0.004, 0.01, 0.02, 0.04, 0.08, 0.12, 0.3, 0.6)
_STRAY = (0.001, 0.002, 0.005, 0.01, 0.03)
# In real text a displaced space is about forty times rarer than the other slips together. Most typists make
# one in proportion to their other slips, and a few make it by habit.
_MOVED_PER_OTHER_SLIP = 0.04
_MOVED_BY_HABIT = (0.0,) * 18 + (0.03, 0.06)
_HABITUAL = (0.0, 0.0, 0.5, 1.0)  # how far the omissions follow the habits of real typists
_EDITED, _CAREFUL = 0.35, 0.01  # the share of texts that were proofread, and the share of slips left in them
_CONSISTENT = 0.5  # the share of typists who always treat a pair of words alike
_MISSPELT = 0.02  # the share of words
_SHOWING = 0.08  # how much rarer a slip is after a joiner, where it changes the word's shape
_FUSED = (0.0, 0.02, 0.1, 0.2)  # the share of lines that have a run of words with no spaces at all
_RUN = (3, 3, 3, 4, 4, 5, 7, 10, 14)  # one is chosen for the length of that run
# The odds of an omission beside a rare word, by whether it would show.
_BESIDE_RARE = {False: 1.0, True: 0.15}
_PSEUDO_COUNT = 3  # omissions at the usual rate, which smooth the count of each word
_SOUND_ALIKE = ("سصث", "زذضظ", "تط", "ہحھ", "کق", "اآع", "یئ", "نں")
_INNER_LETTERS = [letter for letter in ALPHABET if letter not in NEVER_FIRST]


class Mistyped(NamedTuple):
    """A line as a simulated typist wrote it."""

    tokens: list[str]
    breaks: set[int]  # the right ones, as the gaps of a line


def _misspelt(word: str, rng: random.Random) -> str:
    """Return a word with a letter replaced, dropped, doubled, swapped with the next, or added."""
    at = rng.randrange(len(word) - 1)
    start, letter, rest = word[:at], word[at], word[at + 1 :]
    alike = next((group for group in _SOUND_ALIKE if letter in group), letter)
    ways = [
        start + rng.choice(_INNER_LETTERS) + rest,
        start + rng.choice(_INNER_LETTERS) + rest,
        start + rest,
        start + letter * 2 + rest,
        start + rest[0] + letter + rest[1:],
        start + letter + rng.choice("اوی") + rest,  # a short vowel written out
        start + (BARI_YE if letter == YE else rng.choice(alike)) + rest,
    ]
    return rng.choice(ways)


class Habits:
    """How much likelier than usual real typists are to leave out the space after a word, or before it."""

    def __init__(self, lines: Iterable[tuple[list[str], set[int]]]) -> None:
        """Count the omissions. A line is its words, and the index of each with no space after it."""
        gaps, omitted = Counter[tuple[bool, int, str]](), Counter[tuple[bool, int, str]]()
        for words, missing in lines:
            for index, pair in enumerate(zip(words, words[1:])):
                keys = (
                    [*self._keys(*pair), (is_joiner(pair[0][-1]), -1, "")]
                    if "<" not in pair[0] + pair[1]
                    else []
                )
                gaps.update(keys)
                omitted.update(keys if index in missing else ())
        usual = {shows: (omitted[shows, -1, ""] + 1) / (gaps[shows, -1, ""] + 1) for shows in (False, True)}
        self._odds = {
            key: (omitted[key] + _PSEUDO_COUNT) / (gaps[key] * usual[key[0]] + _PSEUDO_COUNT) for key in gaps
        }
        self._common = {key for key in gaps if gaps[key] * usual[key[0]] > 0.3}

    @staticmethod
    def _keys(first: str, second: str) -> list[tuple[bool, int, str]]:
        return [(is_joiner(first[-1]), side, word) for side, word in enumerate((first, second))]

    def of(self, first: str, second: str) -> float:
        """Return the factor on the rate of omission between two words. It is low beside a rare word."""
        return prod(
            self._odds[key] if key in self._common else _BESIDE_RARE[key[0]]
            for key in self._keys(first, second)
        )


class Typist(NamedTuple):
    """The rates of one simulated typist's slips."""

    omitted: float
    stray: float
    moved: float
    habitual: float
    fused: float
    # Real typists run the same two words together again and again. So each pair keeps its first draw.
    draws: dict[tuple[str, str], float] | None

    @classmethod
    def any(cls, rng: random.Random) -> "Typist":
        """Draw a typist at random."""
        omitted, stray, moved, habitual, fused = map(
            rng.choice, (_OMITTED, _STRAY, _MOVED_BY_HABIT, _HABITUAL, _FUSED)
        )
        moved += _MOVED_PER_OTHER_SLIP * (omitted + stray)
        care = _CAREFUL if rng.random() < _EDITED else 1.0
        draws: dict[tuple[str, str], float] | None = {} if rng.random() < _CONSISTENT else None
        return cls(care * omitted, care * stray, care * moved, habitual, care * fused, draws)


def with_slips(
    words: list[str], typist: Typist, habits: Habits, seams: dict[str, int], rng: random.Random
) -> Mistyped:
    """Return some words as a typist would write them, with the right breaks.

    A misspelt word is still one word. A space at a compound's seam is no slip, so none is put there.
    """
    words = [
        _misspelt(word, rng) if word[0] != "<" and len(word) > 3 and rng.random() < _MISSPELT else word
        for word in words
    ]
    letters, ends = "".join(words), list(accumulate(map(len, words)))
    typed = set(ends)

    def rate_factor(place: int) -> float:
        """Return the factor on the rate of slips at a gap, which is lower where a slip would show."""
        return _SHOWING if is_joiner(letters[place - 1]) else 1.0

    for word, following, end in zip(words, [*words[1:], "<"], ends):
        if word[0] == "<":
            continue
        start = end - len(word)
        typed.update(
            place
            for place in range(start + 1, end)
            if rng.random() < typist.stray * rate_factor(place) and place - start != seams.get(word)
        )
        if following[0] == "<":
            continue
        habit = habits.of(word, following) ** (typist.habitual if rate_factor(end) == 1 else 1)
        draw = rng.random()
        draw = draw if typist.draws is None else typist.draws.setdefault((word, following), draw)
        if draw < typist.omitted * rate_factor(end) * habit:
            typed.discard(end)
        elif rng.random() < typist.moved * rate_factor(end) ** 0.5:
            place = end + rng.choice((-1, 1)) * rng.randint(1, MAX_DISPLACEMENT)
            if start < place < end + len(following) and rng.random() < rate_factor(place) ** 0.5:
                typed.discard(end)
                typed.add(place)
    if rng.random() < typist.fused and len(words) > (size := rng.choice(_RUN)):
        first = rng.randrange(len(words) - size)
        if all(word[0] != "<" for word in words[first : first + size]):
            typed.difference_update(range(ends[first] - len(words[first]) + 1, ends[first + size - 1]))
    places = sorted(typed)
    gaps = accumulate(1 if word[0] == "<" else len(word) for word in words)
    return Mistyped([letters[start:end] for start, end in zip([0, *places], places)], set(gaps))
