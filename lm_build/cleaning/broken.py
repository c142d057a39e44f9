"""Finds a corpus's extra spaces: words that were typed in two pieces, such as کر تے."""

from collections import Counter

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import is_joiner, is_urdu

_MIN_RATIO = 5  # how many times commoner the whole word must be than its two pieces in a row
_MIN_RATIO_OF_WORDS = 60  # the same, if neither piece is a fragment
_FRAGMENT_SHARE = 0.25  # a fragment is a piece of a broken word in at least this share of its uses


def broken_words(corpus: Neighbours, gold: Gold) -> tuple[set[Pair], set[str]]:
    """Return the pairs that are one broken word, and the fragments.

    A fragment is a string that often occurs as a piece of a broken word. Most broken words have one, so a
    pair of real words, such as جو اب, is left alone unless the evidence is overwhelming.
    """
    pairs = [
        (first, second, count)
        for word, total in corpus.counts.items()
        if total >= _MIN_RATIO and is_urdu(word)
        for first, second in ((word[:end], word[end:]) for end in range(1, len(word)))
        if not is_joiner(first[-1])
        and 0 < (count := corpus.bigram_count(first, second)) * _MIN_RATIO <= total
    ]
    completing: Counter[str] = Counter()
    for first, second, count in pairs:
        completing.update({first: count, second: count})
    fragments = {
        piece for piece, count in completing.items() if count >= _FRAGMENT_SHARE * corpus.counts[piece]
    }
    broken = {
        (first, second)
        for first, second, count in pairs
        if not gold.apart(first, second)
        and (
            count * _MIN_RATIO_OF_WORDS <= corpus.counts[first + second]
            or first in fragments
            or second in fragments
        )
    }
    return broken, {piece for piece in fragments if len(piece) > 1 and not gold.parts[piece]}
