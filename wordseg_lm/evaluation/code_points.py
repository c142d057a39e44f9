"""Notices word errors that come only from how the same text is encoded on the two sides."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from wordseg_lm.evaluation.words import edit_distance, split_as_jiwer
from wordseg_lm.normalizers.urdu1.arabic_heh import ARABIC_HEH, with_arabic_heh
from wordseg_lm.script.letters import normalize

# White space other than U+0020, a combining accent, madda or hamza, an Arabic code point for a letter of
# Urdu, and a presentation form.
_UNUSUAL = re.compile(
    "[^\\S ]|[\u0300-\u036f\u0653-\u0655\u0629\u0643\u0647\u0649\u064a\u06c0\u06d5\ufb50-\ufdf2\ufe70-\ufefc]"
)


def _has_errors_of_encoding(texts: tuple[str, str]) -> bool:
    alike = [" ".join(normalize(text).split()) for text in texts]
    if ARABIC_HEH in alike[0] + alike[1]:
        alike = list(map(with_arabic_heh, alike))
    return edit_distance(*map(str.split, alike)) < edit_distance(*map(split_as_jiwer, texts))


def _description(pair: tuple[str, str], number: int) -> str:
    message = "the two sides differ in Unicode form or in the code points of the same letters"
    unusual = sorted(set(_UNUSUAL.findall(pair[0])) ^ set(_UNUSUAL.findall(pair[1])))
    example = f" (U+{ord(unusual[0]):04X} {unicodedata.name(unusual[0], 'white space')})" if unusual else ""
    return f"{message}, which counts as errors, first in utterance {number}{example}"


def watching_code_points(
    pairs: Iterable[tuple[str, str]], report: Callable[[str], None]
) -> Iterator[tuple[str, str]]:
    """Yield each (reference, hypothesis), and report the first that one encoding would give fewer errors."""
    remaining = iter(pairs)
    for number, pair in enumerate(remaining, 1):
        yield pair
        if pair[0] != pair[1] and any(map(_UNUSUAL.search, pair)) and _has_errors_of_encoding(pair):
            report(_description(pair, number))
            break
    yield from remaining
