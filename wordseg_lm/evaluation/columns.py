"""Warns of a file of pairs that has the truth first, and its reading second."""

from collections.abc import Iterable, Sequence

from wordseg_lm.errors import warn
from wordseg_lm.evaluation.words import Words
from wordseg_lm.model.lexicon import Lexicon

_SAMPLE = 200  # pairs that are looked at
_SHORTEST = 4  # a shorter fragment of garble is too often a word
_TIMES, _MORE_LETTERS = 1.15, 20  # by which the first column must be the better text


def _letters_in_words(lexicon: Lexicon, texts: Iterable[str]) -> int:
    words = (word for text in texts for word in Words(text).words)
    return sum(len(word) for word in words if len(word) >= _SHORTEST and lexicon.in_dictionary(word))


def warn_if_swapped(name: str, lexicon: Lexicon, pairs: Sequence[tuple[str, str]]) -> None:
    """Warn if the first texts of the pairs have clearly more dictionary words than the second."""
    first, second = (_letters_in_words(lexicon, (pair[side] for pair in pairs[:_SAMPLE])) for side in (0, 1))
    if first > _TIMES * second + _MORE_LETTERS:
        warn(f"{name}: the first column is better Urdu than the second; the right text goes after the tab")
