"""The normaliser `urdu-1`, whose rules docs/error-rates.md publishes.

Published error rates depend on it, so its results must never change: a better normaliser gets a new name.
For that reason it has its own tables of characters, although `script/` has similar ones.
"""

from wordseg_lm.normalizers.urdu1.arabic_heh import ARABIC_HEH, read_arabic_heh
from wordseg_lm.normalizers.urdu1.characters import fold_characters, remove_tags, split_words
from wordseg_lm.normalizers.urdu1.numbers import spell_numbers, standardize_numbers
from wordseg_lm.normalizers.urdu1.spellings import standardize_spellings


def _normalize(text: str) -> str:
    """Apply every rule but the reading of Arabic heh, which takes the other text of the pair."""
    words = split_words(spell_numbers(remove_tags(fold_characters(text))))
    return " ".join(standardize_numbers(standardize_spellings(words)))


def normalize_pair(reference: str, hypothesis: str) -> tuple[str, str]:
    """Return both texts normalised, with one space between words."""
    reference, hypothesis = _normalize(reference), _normalize(hypothesis)
    if ARABIC_HEH in reference or ARABIC_HEH in hypothesis:
        return read_arabic_heh(reference, hypothesis)
    return reference, hypothesis
