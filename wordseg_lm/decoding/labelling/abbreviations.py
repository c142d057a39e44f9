"""Finds English abbreviations spelt in Urdu letter names, such as پی ایچ ڈی (Durrani and Hussain, 2010)."""

import re
from collections.abc import Callable, Iterator, Sequence

from wordseg_lm.script.function_words import CASE_MARKERS, LETTER_NAMES, ORDINARY_LETTER_NAMES, K

_MOST_INITIALS = 3
_CASE_MARKERS = CASE_MARKERS | {"اور", "کہ"}

# The automaton reads a symbol for each word: L for a letter name, l for one that is an ordinary word too,
# K for کے, c for another case marker, p for punctuation and w for the rest. As a case marker, کے follows
# a noun and is followed by no other marker; elsewhere it is the letter.
_AUTOMATON = re.compile(
    r"""
    (?: (?<![wLl]) K (?=[Ll]) | [Ll] )
    (?: [Ll] | (?<![Ll]{2}) K (?=[Ll]) | K (?=[Ll](?![Ll])) | K (?=[cK]) | (?<![LlK]{2}) (?<=L) K )+
    """,
    re.VERBOSE,
)


def _symbol(word: str) -> str:
    """Return the automaton's symbol for a word."""
    if word in LETTER_NAMES:
        return "l" if word in ORDINARY_LETTER_NAMES else "L"
    return "K" if word == K else "c" if word in _CASE_MARKERS else "p" if word.startswith("<") else "w"


def abbreviations(words: Sequence[str], is_name: Callable[[str], bool]) -> Iterator[tuple[range, bool]]:
    """Yield the indexes of each run of letter names, and whether they are a person's initials."""
    for match in _AUTOMATON.finditer("".join(map(_symbol, words))):
        first, last = match.span()
        yield (
            range(first, last),
            last - first <= _MOST_INITIALS and last < len(words) and is_name(words[last]),
        )
