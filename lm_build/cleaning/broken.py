"""Finding the corpus's own extra spaces: words that were typed in two pieces, such as کر تے."""

from collections import Counter

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import is_joiner, is_urdu

_WHOLE = 5  # how many times commoner the whole word must be than its two pieces
_OVERWHELMING = 60  # and how many, if both pieces are words
_FRAGMENT = 0.25  # the share of a string's occurrences in which it completes its neighbour


def broken_words(corpus: Neighbours, gold: Gold) -> tuple[set[Pair], set[str]]:
    """The broken words, and the fragments: pieces that are seldom seen but beside the rest of a word.

    As a rule a broken word has a fragment, so جو اب is left alone.
    """
    pairs = [
        (first, second, count)
        for word, total in corpus.counts.items()
        if total >= _WHOLE and is_urdu(word)
        for first, second in ((word[:end], word[end:]) for end in range(1, len(word)))
        if not is_joiner(first[-1]) and 0 < (count := corpus.together(first, second)) * _WHOLE <= total
    ]
    completing: Counter[str] = Counter()
    for first, second, count in pairs:
        completing.update({first: count, second: count})
    fragments = {piece for piece, count in completing.items() if count >= _FRAGMENT * corpus.counts[piece]}
    broken = {
        (first, second)
        for first, second, count in pairs
        if not gold.apart(first, second)
        and (
            count * _OVERWHELMING <= corpus.counts[first + second]
            or first in fragments
            or second in fragments
        )
    }
    return broken, {piece for piece in fragments if len(piece) > 1 and not gold.parts[piece]}
