"""Raw text as the tokens of a model folder, each with what its own characters cost.

A model sees one token for any run of Latin words, numbers or symbols. If that were all it paid, a line of
English would be likelier than any line of Urdu.
"""

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import CLASSES, COMMA, NUMBER, STOP, WORD
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.tokenising import classed

Token = tuple[str, float]  # as the model has it, and its cost in log10
# Each character is one of so many: in a number of ten, among pauses of two, and outside ASCII of a hundred.
_BY_CLASS, _ASCII, _OTHER = {NUMBER: 1.0, COMMA: 0.3, STOP: 1.0}, 1.2, 2.0


def _cost(kind: str, text: str) -> float:
    rate = _BY_CLASS.get(kind, _ASCII if text.isascii() else _OTHER)
    ends = kind not in (COMMA, STOP)  # its end costs as much as a character, unless it is as a rule one mark
    return rate * (len(text) + ends)


def _tokens(token: str) -> list[Token]:
    found: list[Token] = []
    for kind, text in classed(token):
        found += (
            [(word, 0.0) for word in text.replace(ZWNJ, " ").split()]
            if kind == WORD
            else [(kind, _cost(kind, text))]
        )
    return found


_known = Memo(_tokens)


def sentences(line: str) -> list[list[Token]]:
    """Each ends in </s>, whose cost is that of any stops after the one that the model expects."""
    found: list[list[Token]] = [[]]
    for word, cost in (token for text in line.split() for token in _known[text]):
        sentence = found[-1]
        if word == STOP and sentence:
            sentence.append((STOP, cost - _BY_CLASS[STOP]))
            found.append([])
        elif word == STOP and len(found) > 1:
            found[-2][-1] = STOP, found[-2][-1][1] + cost
        elif word == STOP:
            found[:] = [(STOP, cost)], []
        elif sentence and word in CLASSES and sentence[-1][0] == word:
            sentence[-1] = word, sentence[-1][1] + cost
        else:
            sentence.append((word, cost))
    return [*found[:-1], [*found[-1], (STOP, 0.0)]] if found[-1] or len(found) == 1 else found[:-1]
