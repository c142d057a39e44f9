"""Log probabilities and perplexity, counted as KenLM's `query` counts them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.script.atoms import START, STOP, UNKNOWN, WORD, atoms
from wordseg_lm.script.letters import ZWNJ, word_key

_TOKEN = re.compile(r"[^\0\t\n\v\f\r ]+")


class WordScore(NamedTuple):
    word: str
    log10: float
    ngram: int  # the length of the n-gram that matched
    unknown: bool


@dataclass
class Total:
    log10: float = 0.0
    tokens: int = 0  # with </s>
    unknown: int = 0
    unknown_log10: float = 0.0

    def add(self, words: Iterable[WordScore]) -> "Total":
        for word in words:
            self.log10 += word.log10
            self.tokens += 1
            self.unknown += word.unknown
            self.unknown_log10 += word.log10 if word.unknown else 0.0
        return self

    def figures(self) -> dict[str, float | None]:
        return {
            "log10": round(self.log10, 6),
            "tokens": self.tokens,
            "unknown": self.unknown,
            "perplexity": _perplexity(self.log10, self.tokens),
            "perplexity_known": _perplexity(self.log10 - self.unknown_log10, self.tokens - self.unknown),
        }


def _perplexity(log10: float, tokens: int) -> float | None:
    return round(10 ** min(300.0, -log10 / tokens), 4) if tokens else None


def as_given(line: str) -> list[list[str]]:
    return [_TOKEN.findall(line)]


def normalised(line: str) -> list[list[str]]:
    """The line's sentences, in the words and classes of a model folder. A ZWNJ stays in its word."""
    sentences: list[list[str]] = [[]]
    for kind, text in (atom for token in line.split() for atom in atoms(token)):
        if kind == STOP:
            sentences.append([])
        elif key := ZWNJ.join(filter(None, map(word_key, text.split(ZWNJ)))):
            sentences[-1].append(key if kind == WORD else kind)
    return [sentence for sentence in sentences if sentence] or [[]]


def word_scores(model: NgramModel, words: list[str], edges: bool = True) -> list[WordScore]:
    """`edges` puts <s> and </s> round the words. KenLM would take a literal one for the marker."""
    safe = " ".join(UNKNOWN if word in (START, STOP) else word for word in words)
    scores = model.kenlm.full_scores(safe, edges, edges)
    return [WordScore(word, *score) for word, score in zip([*words, STOP], scores)]
