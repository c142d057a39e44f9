"""Defines the kinds of dictionary entry, and the thresholds that the lexicon and its users share."""

import itertools
from collections.abc import Iterable, Iterator

from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.script.atoms import CLASSES, STOP
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, BARI_YE, YE, is_joiner

ROOT, NOWHERE = 0, -1  # nodes of the trie
# The kinds of entry: a prefix of a word, a word that only a word list has, and a word of the word model. A
# short, unlikely word has the negative of its kind. Nearly every string starts with a few of those, so the
# search tries them only where it tries out-of-vocabulary words.
PREFIX, RARE, COMMON = 0, 1, 2
ABSENT = -3  # not even a prefix of a word
_UNLIKELY_BELOW = {1: -3.4, 2: -5.0, 3: -5.9}  # log10 probability, by a word's length
_SHORT_RARE = 4  # a RARE word of up to so many letters counts as unlikely
FUNCTION_WORD_THRESHOLD = -2.9  # a word with a higher log10 probability is taken for a function word
CASE_MARKER_THRESHOLD = -2.2  # and one of two letters for a case marker or the like
LOG_PROBABILITY_FLOOR = -12.0  # the log10 probability of a word that does not exist
UNKNOWN_COST = 2.0  # the cost of <unk>, which replaces the word model's own so that models are comparable
MAX_DISPLACEMENT = 3  # the most letters by which a typist's space is out of place
MAX_PAIR_LENGTH = 24  # letters; a longer token is taken to be more than two words
MIN_RUN_ON_LENGTH = 6  # letters, in a name and its case marker together
# A set of letters is a bit mask. All the letters outside the alphabet share one bit.
LETTER_BITS = {letter: 1 << index for index, letter in enumerate(ALPHABET)}
OTHER_LETTER_BIT = 1 << 62
_MAX_HEHS = 3


def heh_variants(key: str) -> list[str]:
    """Return the spellings that a word with the Arabic ه may stand for, with ہ or ھ in each place."""
    first, *rest = key.split(ARABIC_HEH, _MAX_HEHS)
    choices = itertools.product(*(("ہ" + part, "ھ" + part) for part in rest))
    return ["".join((first, *choice)).replace(ARABIC_HEH, "ہ") for choice in choices]


def dictionary_entries(common: Iterable[str], rare: Iterable[str], words: NgramModel) -> dict[str, int]:
    """Return the kind of entry of each word. `common` are the word model's, and `rare` the lists'."""
    entries = {word: -RARE if len(word) <= _SHORT_RARE else RARE for word in rare}
    for word in common:
        is_unlikely = len(word) in _UNLIKELY_BELOW and words.phrase(word) < _UNLIKELY_BELOW[len(word)]
        entries[word] = -COMMON if is_unlikely else COMMON
    return entries | dict.fromkeys((*CLASSES, STOP), COMMON)


def prefixes(word: str) -> Iterator[str]:
    """Yield every proper prefix of a word. ے is typed for ی inside words, so a prefix may end in either."""
    for end in range(1, len(word)):
        yield word[:end]
        if word[end - 1] == YE:
            yield word[: end - 1] + BARI_YE


def is_run_on(word: str, ending_log_probability: float) -> bool:
    """Return whether a word looks like a name that has run into a case marker, such as نے.

    `ending_log_probability` is that of its last two letters as a word.
    """
    is_case_marker = ending_log_probability > CASE_MARKER_THRESHOLD
    return is_case_marker and len(word) >= MIN_RUN_ON_LENGTH and not is_joiner(word[-3])
