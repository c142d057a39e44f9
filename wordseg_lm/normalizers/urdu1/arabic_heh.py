"""Reads Arabic heh, which an Arabic keyboard types for two different letters of Urdu.

Those letters tell words apart: بہاؤ is "flow" and بھاؤ is "price". So they are never folded together.
"""

from rapidfuzz.distance import Levenshtein

ARABIC_HEH, HEH_GOAL, HEH_DOACHASHMEE = "\u0647", "\u06c1", "\u06be"


def with_arabic_heh(text: str) -> str:
    """Return the text with Arabic heh in place of both of Urdu's letters."""
    return text.replace(HEH_GOAL, ARABIC_HEH).replace(HEH_DOACHASHMEE, ARABIC_HEH)


def read_arabic_heh(reference: str, hypothesis: str) -> tuple[str, str]:
    """Replace each Arabic heh with the heh that it is aligned to in the other text, or else with ہ."""
    reference_letters, hypothesis_letters = list(reference), list(hypothesis)
    alignment = Levenshtein.opcodes(with_arabic_heh(reference), with_arabic_heh(hypothesis))
    for in_reference, in_hypothesis, size in alignment.as_matching_blocks():
        for offset in range(size):
            left, right = in_reference + offset, in_hypothesis + offset
            if reference[left] == ARABIC_HEH:
                reference_letters[left] = hypothesis[right]
            elif hypothesis[right] == ARABIC_HEH:
                hypothesis_letters[right] = reference[left]
    return (
        "".join(reference_letters).replace(ARABIC_HEH, HEH_GOAL),
        "".join(hypothesis_letters).replace(ARABIC_HEH, HEH_GOAL),
    )
