"""Generates the regular inflections of the stems that a vocabulary shows to be verbs or nouns.

The paradigms are model-written.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from wordseg_lm.script.function_words import FUNCTION_WORDS

_MIN_DIAGNOSTIC_FORMS = 2
_SHORTEST_STEM = 2


class Paradigm(NamedTuple):
    """A class of stems that take the same endings."""

    last_letters: str | None  # of its stems, or None for a consonant
    diagnostic: tuple[str, ...]  # a stem that occurs with enough of these endings is of this class
    others: tuple[str, ...]  # the rest of its endings


_VOWELS = "اآوؤیےہئںء"
_PARTICIPLES = ("نا", "نے", "نی", "تا", "تے", "تی", "تیں")
_PARADIGMS = (
    Paradigm(None, _PARTICIPLES, ("", "ا", "ی", "ے", "یں", "و", "وں", "یے", "ئے", "یو")),  # verbs, as لکھنا
    Paradigm("او", _PARTICIPLES, ("", "یا", "ئی", "ئے", "ئیں", "ؤ", "ؤں", "ئیے")),  # verbs, as کمانا
    Paradigm(None, ("", "وں"), ("و", "ان")),  # nouns, as شاعر, with the vocative and the Persian plural
    Paradigm(None, ("", "یں"), ("وں",)),  # feminine nouns, as کتاب
    Paradigm(None, ("ی", "یاں", "یوں"), ("یو",)),  # as لڑکی
    Paradigm(None, ("ہ", "ے", "وں"), ("و",)),  # as بچہ
    Paradigm(None, ("ا", "ے", "ی"), ()),  # adjectives, as نیلا
    Paradigm("ا", ("", "ئیں", "ؤں"), ()),  # as دوا
)


def _stems(paradigm: Paradigm, vocabulary: Mapping[str, float]) -> Iterator[str]:
    """Yield each stem that the vocabulary has with enough of a paradigm's diagnostic endings."""
    forms = Counter(
        word[: len(word) - len(ending)]
        for word in vocabulary
        for ending in paradigm.diagnostic
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_STEM and word not in FUNCTION_WORDS
    )
    for stem, count in forms.items():
        fits = stem[-1] in paradigm.last_letters if paradigm.last_letters else stem[-1] not in _VOWELS
        if fits and count >= _MIN_DIAGNOSTIC_FORMS:
            yield stem


def inflected_forms(vocabulary: Mapping[str, float]) -> dict[str, float]:
    """Return every form of each stem with an estimate of its probability, from those of the known words.

    The estimate is the probability of the stem's diagnostic forms, times the ending's usual ratio to them.
    That ratio is a median, since a form of one stem is often a far commoner word of another.
    """
    estimates: dict[str, float] = {}
    for paradigm in _PARADIGMS:
        stems = {
            stem: sum(vocabulary.get(stem + ending, 0.0) for ending in paradigm.diagnostic)
            for stem in _stems(paradigm, vocabulary)
        }
        for ending in (*paradigm.diagnostic, *paradigm.others):
            ratios = sorted(vocabulary.get(stem + ending, 0.0) / total for stem, total in stems.items())
            seen = [ratio for ratio in ratios if ratio]
            usual = seen[len(seen) // 2] * len(seen) / len(ratios) if seen else 0.0
            for stem, total in stems.items() if usual else ():
                estimates[stem + ending] = max(estimates.get(stem + ending, 0.0), total * usual)
    return estimates
