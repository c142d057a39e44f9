"""What a string can be to the dictionary."""

import itertools
from collections.abc import Iterable, Iterator

from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.script.atoms import CLASSES, STOP
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, BARI_YE, YE, is_joiner

ROOT, NOWHERE = 0, -1  # nodes of the trie
# The start of a word, a word that is only listed, and a word of the word model. A short, unlikely word has
# the negative of its kind. Nearly every string starts with a few of those, so the search tries them only
# where it tries unknown words.
PREFIX, RARE, COMMON = 0, 1, 2
ABSENT = -3  # not even the start of a word
_UNLIKELY = {1: -3.4, 2: -5.0, 3: -5.9}  # for each length, the log10 frequency below which a word is so
_SHORT_RARE = 4
FUNCTION_WORD = -2.9  # the log10 frequency above which a word is taken for one
CASE_MARKER = -2.2  # and above which a word of two letters is a case marker or the like
NEVER = -12.0  # the log10 frequency of a word that does not exist
UNKNOWN_SHARE = 2.0  # what <unk> itself is made to cost, whatever the model that is used
FURTHEST_MOVE = 3  # the most letters by which a typist's space is out of place
MAX_PAIR_LENGTH = 24  # letters; a longer token is taken to be more than two words
MIN_RUN_ON_LENGTH = 6  # letters, in a name and its case marker together
# A set of letters is a bit mask. All the letters outside the alphabet share one bit.
LETTER_BITS = {letter: 1 << index for index, letter in enumerate(ALPHABET)}
OTHER_LETTER_BIT = 1 << 62
_MOST_HEHS = 3


def heh_variants(key: str) -> list[str]:
    """The spellings that a word with ه may stand for."""
    first, *rest = key.split(ARABIC_HEH, _MOST_HEHS)
    choices = itertools.product(*(("ہ" + part, "ھ" + part) for part in rest))
    return ["".join((first, *choice)).replace(ARABIC_HEH, "ہ") for choice in choices]


def dictionary_entries(common: Iterable[str], rare: Iterable[str], words: NgramModel) -> dict[str, int]:
    found = {word: -RARE if len(word) <= _SHORT_RARE else RARE for word in rare}
    for word in common:
        is_unlikely = len(word) in _UNLIKELY and words.phrase(word) < _UNLIKELY[len(word)]
        found[word] = -COMMON if is_unlikely else COMMON
    return found | dict.fromkeys((*CLASSES, STOP), COMMON)


def prefixes(word: str) -> Iterator[str]:
    """Every start of a word. ے is typed for ی inside words, so a start may end in either."""
    for end in range(1, len(word)):
        yield word[:end]
        if word[end - 1] == YE:
            yield word[: end - 1] + BARI_YE


def is_run_on(word: str, ending_log_probability: float) -> bool:
    """Return whether a word looks like a name that has run into a case marker, such as نے.

    `ending_log_probability` is that of its last two letters as a word.
    """
    is_case_marker = ending_log_probability > CASE_MARKER
    return is_case_marker and len(word) >= MIN_RUN_ON_LENGTH and not is_joiner(word[-3])
