"""Finds the gaps of a typed line that the judge must leave, whatever the word model thinks of them.

The pieces of a word that a line break has cut belong to each other, and not to the words beside them.
Letters that are named one by one spell no word, and a passage in another language is not ours to repair.
"""

import re
from bisect import bisect_left
from itertools import pairwise

from wordseg_lm.decoding.labelling.blessings import AFTER_ARABIC_AND
from wordseg_lm.decoding.line import FOREIGN, Line
from wordseg_lm.decoding.protecting.letter_lists import letter_lists
from wordseg_lm.model.entries import COMMON
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.function_words import AND
from wordseg_lm.script.letters import LETTERS, with_inner_ye, word_key

_LAST_WORD = re.compile(rf"([{LETTERS}]+)(?:\r\n|\r|\n)\Z")
_FULL_LINE = 7  # words; a shorter line was not wrapped


def _continues_a_word(lexicon: Lexicon, line: Line) -> bool:
    """Return whether a line starts with the rest of a word that the line before ended in."""
    last = _LAST_WORD.search(line.context.before(20))
    if last is None or line.words[0].is_class or line.gaps[0].separator:
        return False
    start, rest = word_key(last[1]), line.words[0]
    if not lexicon.in_dictionary(with_inner_ye(start + rest.key)):
        return False
    first_piece, whole = lexicon.typed_word(start), lexicon.typed_word(start + rest.key)
    return whole.entry == COMMON and whole.log_probability > min(
        first_piece.log_probability, rest.log_probability
    )


def _round_wrapped_words(lexicon: Lexicon, line: Line) -> list[int]:
    """Return the gaps beside the pieces of a wrapped word. The next line is not known, and is not used."""
    if len(line.words) < 2:
        return []
    is_wrapped, (whole, last) = _continues_a_word(lexicon, line), line.words[-2:]
    is_piece = not last.is_class and whole.entry == COMMON and len(line.words) >= _FULL_LINE
    ends_in_piece = is_piece and (last.length == 1 or (is_wrapped and last.entry != COMMON))
    return [*range(1, line.ends[0] + 1)] * is_wrapped + [line.ends[-2]] * ends_in_piece


def _in_blessings(line: Line) -> list[int]:
    """Return the gap after each و (and) that is typed apart from the next word of a blessing."""
    pairs = zip(pairwise(line.words), line.ends)
    return [end for (word, following), end in pairs if word.key == AND and following.key in AFTER_ARABIC_AND]


def fixed_gaps(lexicon: Lexicon, line: Line, keeps_spellings: bool) -> set[int]:
    """Return the gaps that no edit may change. If it `keeps_spellings`, a blessing may stay spaced."""
    gaps = set(_round_wrapped_words(lexicon, line))
    if keeps_spellings:
        gaps.update(_in_blessings(line))
    if FOREIGN in line.protection:  # these are not frozen under the canonical form
        pairs = enumerate(pairwise(line.protection), 1)
        gaps.update(gap for gap, (before, after) in pairs if before == after == FOREIGN)
    for start, end in letter_lists(line.text):
        gaps.update(range(bisect_left(line.starts(), start), bisect_left(line.starts(), end) + 1))
    return gaps
