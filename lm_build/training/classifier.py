"""Fitting the break classifier: logistic regression on the gold text's pairs of words."""

import math
from collections.abc import Collection

import numpy as np

from lm_build.corpus.gold import Gold
from wordseg_lm.decoding.labelling.features import BreakFeatures
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.user_words import Pair

# On the square of each weight, by the second character of its name: whole words, their edges, the rest.
_PENALTIES, _OTHER_PENALTY = {"=": 0.2, "^": 3.0, "$": 3.0}, 1.0
_STEPS, _RATE = 300, 0.3
_NEGLIGIBLE = 0.02
_HOPELESS = -2.0  # log-odds; below this, with it or without, a pair's own weight cannot matter


def _memory(inner: int, outer: int, listed: bool) -> list[str]:
    """What the gold text and the word lists say of this very pair. It becomes the pair's own weight."""
    found = ["listed"] if listed else []
    if inner or outer:
        found.append(f"gold{round(4 * inner / (inner + outer))}:{min(3, int(math.log2(inner + outer)))}")
    return found


def _fit(examples: list[tuple[list[str], bool, float]]) -> dict[str, float]:
    numbers: dict[str, int] = {}
    columns = np.array([numbers.setdefault(name, len(numbers)) for names, _, _ in examples for name in names])
    rows = np.repeat(np.arange(len(examples)), [len(names) for names, _, _ in examples])
    truth, counts = np.array([example[1:] for example in examples], float).T
    weights, squares, momentum = np.zeros(len(numbers)), np.full(len(numbers), 1e-8), np.zeros(len(numbers))
    penalties = np.array([_PENALTIES.get(name[1], _OTHER_PENALTY) for name in numbers])
    for _ in range(_STEPS):  # AdaGrad with momentum
        logits = np.clip(np.bincount(rows, weights[columns]), -30, 30)
        errors = counts * (1 / (1 + np.exp(-logits)) - truth)
        gradient = np.bincount(columns, errors[rows]) + penalties * weights
        squares += gradient**2
        momentum = 0.9 * momentum + gradient / np.sqrt(squares)
        weights -= _RATE * momentum
    return dict(zip(numbers, weights.tolist()))


def train(
    gold: Gold, words: NgramModel, listed: Collection[Pair]
) -> tuple[dict[str, float], dict[str, float]]:
    """The weights of features, and of pairs. `words` must not have seen the gold text."""
    features = BreakFeatures(words)

    def general(pair: Pair) -> list[str]:
        return [
            "bias",
            *features.of_word(pair[0], "a"),
            *features.of_word(pair[1], "b"),
            *features.of_pair(*pair),
        ]

    examples = []
    for pair, is_inner, count in gold.breaks():
        # Each example is left out of its own memory. A pair repeats within an article, so it also
        # stands as one that was never seen.
        seen = _memory(gold.inner[pair] - is_inner, gold.outer[pair] - (not is_inner), pair in listed)
        examples.append((general(pair) + seen, is_inner, math.sqrt(count)))
        if count > 1:
            examples.append((general(pair) + _memory(0, 0, pair in listed), is_inner, 0.5))
    weights = _fit(examples)

    def total(names: list[str]) -> float:
        return sum(weights.get(name, 0.0) for name in names)

    pairs = {}
    for pair in sorted({*listed, *(pair for pair, _, _ in gold.breaks())}):
        own = total(_memory(gold.inner[pair], gold.outer[pair], pair in listed))
        if total(general(pair)) + max(0.0, own) > _HOPELESS:
            pairs[" ".join(pair)] = round(own, 2)
    return {
        name: round(weight, 2) for name, weight in sorted(weights.items()) if abs(weight) > _NEGLIGIBLE
    }, pairs
