"""A transliteration model: each sound of a word is spelt in one of a few ways, with a probability for each.

The probabilities start from the order of the spellings. Expectation maximisation then refits them on the
words that an Urdu dictionary has in some spelling.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

PLACES = ("initial", "medial", "after a vowel", "final")  # of a vowel, in the order of its tables
_PRIOR_DECAY = 0.4  # each spelling of a sound starts this much less likely than the one before it
_PRIOR_COUNT = 5.0  # the weight of those first probabilities, in observations
_SHORTEST_EVIDENCE = 5  # letters; a shorter spelling is often an unrelated Urdu word
_CHANCE_MATCH = 0.01  # a match that is this unlikely counts for half
_BEAM = 8
_MIN_PROBABILITY = 0.015


class Sound(NamedTuple):
    """A phoneme or a group of Latin letters. Sounds with the same context share their probabilities."""

    context: str
    spellings: tuple[str, ...]  # in Urdu letters, likeliest first


def choices(text: str) -> tuple[str, ...]:
    """Return the spellings in a table's cell, where a hyphen stands for no letter."""
    return tuple(text.replace("-", "").split(" "))


class Transliterator:
    """Spells sequences of sounds in Urdu."""

    def __init__(self) -> None:
        self._counts: defaultdict[Sound, Counter[str]] = defaultdict(Counter)
        self._distributions: dict[Sound, list[tuple[str, float]]] = {}

    def _distribution(self, sound: Sound) -> list[tuple[str, float]]:
        """Return each spelling of a sound with its probability."""
        if sound not in self._distributions:
            priors = [_PRIOR_DECAY**rank for rank in range(len(sound.spellings))]
            counts = self._counts[sound]
            total = counts.total() + _PRIOR_COUNT
            self._distributions[sound] = [
                (spelling, (counts[spelling] + _PRIOR_COUNT * prior / sum(priors)) / total)
                for spelling, prior in zip(sound.spellings, priors)
            ]
        return self._distributions[sound]

    def spellings(self, sounds: Sequence[Sound]) -> list[tuple[str, float]]:
        """Return the likeliest spellings of a word, with their probabilities."""
        beam = [("", 1.0)]
        for sound in sounds:
            distribution = self._distribution(sound)
            beam = [
                (prefix + spelling, probability * share)
                for prefix, probability in beam
                for spelling, share in distribution
                if probability * share > _MIN_PROBABILITY
            ]
            if len(beam) > _BEAM:
                beam = heapq.nlargest(_BEAM, beam, itemgetter(1))
        return beam

    def refit(self, words: Iterable[Sequence[Sound]], dictionary: Collection[str]) -> None:
        """Take one step of expectation maximisation, on the words that `dictionary` has a spelling of."""
        attested = {word for word in dictionary if len(word) >= _SHORTEST_EVIDENCE}
        prefixes = {word[:end] for word in attested for end in range(len(word) + 1)}
        counts: defaultdict[Sound, Counter[str]] = defaultdict(Counter)
        for sounds in words:
            paths = [path for path in self._paths(sounds, prefixes) if path[0] in attested]
            total = sum(probability for _, probability, _ in paths) + _CHANCE_MATCH
            for _, probability, chosen in paths:
                for sound, spelling in zip(sounds, chosen):
                    counts[sound][spelling] += probability / total  # type: ignore[assignment]
        self._counts, self._distributions = counts, {}

    def _paths(
        self, sounds: Sequence[Sound], prefixes: Collection[str]
    ) -> list[tuple[str, float, tuple[str, ...]]]:
        """Return each spelling that is in `prefixes`, with its probability and the choice for each sound."""
        paths: list[tuple[str, float, tuple[str, ...]]] = [("", 1.0, ())]
        for sound in sounds:
            distribution = self._distribution(sound)
            paths = [
                (prefix + spelling, probability * share, (*chosen, spelling))
                for prefix, probability, chosen in paths
                for spelling, share in distribution
                if prefix + spelling in prefixes
            ]
            if not paths:
                break
        return paths
