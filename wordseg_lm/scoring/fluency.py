"""Fluency: how much better a model predicts each word in its context than out of it.

It is SLOR (Pauls and Klein, 2012), the mean of log10 P(w|h) - log10 P(w), with two changes. A token that is
no known word earns nothing, or random letters would do best: <unk> often follows <unk>. And a token loses
where it repeats a recent phrase, or a loop would do as well as its one phrase.
"""

from collections.abc import Callable, Iterable

from wordseg_lm.scoring.perplexity import WordScore
from wordseg_lm.script.atoms import CLASSES, STOP

_RECENT = 100  # tokens
_REPEATED = -1.0


def _is_word(token: WordScore) -> bool:
    return not token.unknown and token.word not in CLASSES and any(map(str.isalpha, token.word))


def gain(tokens: Iterable[WordScore], frequency: Callable[[str], float]) -> float:
    """The sum that is averaged, for one line. `frequency` is a word's log10 probability out of context."""
    total, phrase, last_seen = 0.0, ("", "", ""), dict[tuple[str, str, str], int]()
    for place, token in enumerate(tokens):
        phrase = (*phrase[1:], token.word)
        if place - last_seen.get(phrase, -_RECENT) < _RECENT and token.word != STOP:
            total += _REPEATED
        elif _is_word(token):
            total += token.log10 - frequency(token.word)
        last_seen[phrase] = place
    return total
