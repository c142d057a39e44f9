"""Measures fluency: how much better a model predicts each word in its context than out of it.

It is SLOR (Pauls and Klein, 2012), the mean of log10 P(w|h) - log10 P(w), with two changes. A token that is
no known word earns nothing, or random letters would do best: <unk> often follows <unk>. And a token loses
where it repeats a recent phrase, or a loop would do as well as its one phrase.
"""

from collections.abc import Callable, Iterable

from wordseg_lm.scoring.perplexity import WordScore
from wordseg_lm.script.atoms import CLASSES, STOP

_RECENT = 100  # tokens
_REPEAT_PENALTY = -1.0


def _is_word(token: WordScore) -> bool:
    return not token.unknown and token.word not in CLASSES and any(map(str.isalpha, token.word))


def fluency_sum(tokens: Iterable[WordScore], unigram_log10: Callable[[str], float]) -> float:
    """Return the sum, over one line's tokens, of the terms whose mean is the fluency."""
    total, trigram, last_seen = 0.0, ("", "", ""), dict[tuple[str, str, str], int]()
    for position, token in enumerate(tokens):
        trigram = (*trigram[1:], token.word)
        if position - last_seen.get(trigram, -_RECENT) < _RECENT and token.word != STOP:
            total += _REPEAT_PENALTY
        elif _is_word(token):
            total += token.log10 - unigram_log10(token.word)
        last_seen[trigram] = position
    return total
