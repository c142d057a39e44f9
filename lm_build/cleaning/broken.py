"""Finding the corpus's own extra spaces: words that were typed in two pieces, such as کر تے."""

from collections import Counter

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import is_joiner, is_urdu

_WHOLE = 5  # how many times commoner the whole word must be than its two pieces
_OVERWHELMING = 60  # and how many, if both pieces are words
_FRAGMENT = 0.25  # the share of a string's occurrences in which it completes its neighbour


def broken_words(corpus: Neighbours, gold: Gold) -> set[Pair]:
    """As a rule one piece is seldom seen but beside the rest of a word. So جو اب is left alone."""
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
    return {
        (first, second)
        for first, second, count in pairs
        if not gold.apart(first, second)
        and (
            count * _OVERWHELMING <= corpus.counts[first + second]
            or any(completing[piece] >= _FRAGMENT * corpus.counts[piece] for piece in (first, second))
        )
    }
