"""Tokenises raw text for a model folder, and charges each class token for its own characters.

A model sees one token for any run of Latin words, numbers or symbols. If that were all it paid, a line of
English would be likelier than any line of Urdu.
"""

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import CLASSES, COMMA, NUMBER, STOP, WORD
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.tokenising import classed

Token = tuple[str, float]  # as the model has it, and its cost in log10
# The cost of a character, as log10 of its choices: ten digits, two commas, a hundred letters outside ASCII.
_BY_CLASS, _ASCII, _OTHER = {NUMBER: 1.0, COMMA: 0.3, STOP: 1.0}, 1.2, 2.0


def _cost(kind: str, text: str) -> float:
    rate = _BY_CLASS.get(kind, _ASCII if text.isascii() else _OTHER)
    # A token's end costs as much as a character, but a comma or a stop is as a rule one character long.
    pays_for_end = kind not in (COMMA, STOP)
    return rate * (len(text) + pays_for_end)


def _tokens(token: str) -> list[Token]:
    tokens: list[Token] = []
    for kind, text in classed(token):
        tokens += (
            [(word, 0.0) for word in text.replace(ZWNJ, " ").split()]
            if kind == WORD
            else [(kind, _cost(kind, text))]
        )
    return tokens


_cached_tokens = Memo(_tokens)


def sentences(line: str) -> list[list[Token]]:
    """Split a line into sentences of tokens. Each ends in </s>, which pays for any extra full stops."""
    split: list[list[Token]] = [[]]
    for word, cost in (token for text in line.split() for token in _cached_tokens[text]):
        sentence = split[-1]
        if word == STOP and sentence:
            sentence.append((STOP, cost - _BY_CLASS[STOP]))
            split.append([])
        elif word == STOP and len(split) > 1:
            split[-2][-1] = STOP, split[-2][-1][1] + cost
        elif word == STOP:
            split[:] = [(STOP, cost)], []
        elif sentence and word in CLASSES and sentence[-1][0] == word:
            sentence[-1] = word, sentence[-1][1] + cost
        else:
            sentence.append((word, cost))
    return [*split[:-1], [*split[-1], (STOP, 0.0)]] if split[-1] or len(split) == 1 else split[:-1]
