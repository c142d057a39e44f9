"""The pieces of a word that a line break has cut. Each belongs to the other, not to the word beside it."""

import re

from wordseg_lm.decoding.line import Line
from wordseg_lm.model.entries import COMMON
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.letters import LETTERS, with_inner_ye, word_key

_LAST_WORD = re.compile(rf"([{LETTERS}]+)(?:\r\n|\r|\n)\Z")
_FULL_LINE = 7  # words; a shorter line was not wrapped


def _continues_a_word(lexicon: Lexicon, line: Line) -> bool:
    last = _LAST_WORD.search(line.context.before(20))
    if last is None or line.words[0].is_class or line.gaps[0].separator:
        return False
    start, rest = word_key(last[1]), line.words[0]
    if not lexicon.lists(with_inner_ye(start + rest.key)):
        return False
    piece, whole = lexicon.typed(start), lexicon.typed(start + rest.key)
    return whole.entry == COMMON and whole.frequency > min(piece.frequency, rest.frequency)


def cut_edges(lexicon: Lexicon, line: Line) -> list[int]:
    """The gaps that must stay. The next line is not known, so a last piece is told by this line alone."""
    if len(line.words) < 2:
        return []
    is_wrapped, (whole, last) = _continues_a_word(lexicon, line), line.words[-2:]
    is_piece = not last.is_class and whole.entry == COMMON and len(line.words) >= _FULL_LINE
    ends_in_piece = is_piece and (last.length == 1 or (is_wrapped and last.entry != COMMON))
    return [*range(1, line.ends[0] + 1)] * is_wrapped + [line.ends[-2]] * ends_in_piece
