"""Finds the words that a corpus spells in more than one way, such as لئے and لیے."""

import re
from collections import defaultdict

from lm_build.cleaning.neighbours import Neighbours
from wordseg_lm.script.letters import is_urdu

# What a writer can change without changing the sound: a hamza and its seat, the two hehs, a madda, and the
# letter for a final a. Two words that differ only so may still be two words, as کہا and کھا are.
_SOUNDS = [
    (re.compile(letters), sound)
    for letters, sound in (
        ("ء", ""),
        ("ئ?ؤ|ئو", "و"),
        ("(?<=[او])[ئی]{2,}ے$", "2"),  # the polite imperative, which is not the subjunctive
        ("[ئی]+", "ی"),
        ("ھ", "ہ"),
        ("آ", "ا"),
        ("(?<=..)[ہۃ]$", "ا"),
    )
]
# The commoner spelling must predict the other's neighbours by this much in log10, and nearly as well as they
# predict each other.
_MIN_SIMILARITY, _MIN_RELATIVE_SIMILARITY = 1.5, 0.6
_MISTYPED = 150  # a spelling that sounds different is a slip only for a word that is so many times commoner


def _phonetic_key(word: str) -> str:
    """Return a phonetic key, which the spellings of one word share."""
    for letters, sound in _SOUNDS:
        word = letters.sub(sound, word)
    return word


def _may_be_another_word(word: str, other: str) -> bool:
    """Return whether two spellings differ in an aspirate or a madda, which change the sound: بھاؤ, بہاؤ."""
    return any(
        len(re.findall(pattern, word)) != len(re.findall(pattern, other))
        for pattern in ("[بپتٹجچدڈکگ]ھ", "آ")
    )


def find_variants(corpus: Neighbours) -> dict[str, str]:
    """Return a map from each spelling to a commoner one that has the same sound and like neighbours."""
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for word in sorted(corpus.counts, key=lambda word: (-corpus.counts[word], word)):
        if corpus.counts[word] and len(word) > 2 and is_urdu(word):
            groups[_phonetic_key(word)].append(word)
    variants: dict[str, str] = {}
    for words in groups.values():
        for rank, word in enumerate(words):
            min_count = _MISTYPED * corpus.counts[word]
            others = (
                other
                for other in words[:rank]
                if corpus.counts[other] >= min_count or not _may_be_another_word(word, other)
            )
            scores = {
                other: corpus.neighbour_log_ratio(word, other) for other in others if other not in variants
            }
            best = max(scores, key=scores.__getitem__, default=None)
            if best and scores[best] > max(
                _MIN_SIMILARITY, _MIN_RELATIVE_SIMILARITY * corpus.neighbour_log_ratio(word, word)
            ):
                variants[word] = best
    return dict(sorted(variants.items()))
