"""Fits the break classifier: a logistic regression on the gold text's pairs of words."""

import math
from collections.abc import Collection

import numpy as np

from lm_build.corpus.gold import Gold
from wordseg_lm.decoding.labelling.features import BreakFeatures
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.user_words import Pair

# L2 penalties, by the second character of a feature's name: for whole words, their first and last letters,
# and the rest.
_PENALTIES, _OTHER_PENALTY = {"=": 0.2, "^": 3.0, "$": 3.0}, 1.0
_STEPS, _LEARNING_RATE = 300, 0.3
_NEGLIGIBLE = 0.02
_MIN_PAIR_LOG_ODDS = -2.0  # log-odds; below this, with it or without, a pair's own weight cannot matter


def _pair_count_features(inner: int, outer: int, listed: bool) -> list[str]:
    """Return the features for what the gold text and the lists say of one pair, which give its weight."""
    features = ["listed"] if listed else []
    if inner or outer:
        features.append(f"gold{round(4 * inner / (inner + outer))}:{min(3, int(math.log2(inner + outer)))}")
    return features


def _fit(examples: list[tuple[list[str], bool, float]]) -> dict[str, float]:
    """Return the weight of each feature. An example has its features, its label and its weight."""
    feature_ids: dict[str, int] = {}
    columns = np.array(
        [feature_ids.setdefault(name, len(feature_ids)) for names, _, _ in examples for name in names]
    )
    rows = np.repeat(np.arange(len(examples)), [len(names) for names, _, _ in examples])
    truth, counts = np.array([example[1:] for example in examples], float).T
    weights, squares, momentum = (
        np.zeros(len(feature_ids)),
        np.full(len(feature_ids), 1e-8),
        np.zeros(len(feature_ids)),
    )
    penalties = np.array([_PENALTIES.get(name[1], _OTHER_PENALTY) for name in feature_ids])
    for _ in range(_STEPS):  # AdaGrad with momentum
        logits = np.clip(np.bincount(rows, weights[columns]), -30, 30)
        errors = counts * (1 / (1 + np.exp(-logits)) - truth)
        gradient = np.bincount(columns, errors[rows]) + penalties * weights
        squares += gradient**2
        momentum = 0.9 * momentum + gradient / np.sqrt(squares)
        weights -= _LEARNING_RATE * momentum
    return dict(zip(feature_ids, weights.tolist()))


def train(
    gold: Gold, words: NgramModel, listed: Collection[Pair]
) -> tuple[dict[str, float], dict[str, float]]:
    """Return the weights of features, and of pairs. `words` must not have seen the gold text."""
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
        # Each example is left out of its own pair's counts. A pair repeats within an article, so it also
        # stands as one that was never seen.
        of_pair = _pair_count_features(
            gold.inner[pair] - is_inner, gold.outer[pair] - (not is_inner), pair in listed
        )
        examples.append((general(pair) + of_pair, is_inner, math.sqrt(count)))
        if count > 1:
            examples.append((general(pair) + _pair_count_features(0, 0, pair in listed), is_inner, 0.5))
    weights = _fit(examples)

    def total(names: list[str]) -> float:
        return sum(weights.get(name, 0.0) for name in names)

    pairs = {}
    for pair in sorted({*listed, *(pair for pair, _, _ in gold.breaks())}):
        pair_weight = total(_pair_count_features(gold.inner[pair], gold.outer[pair], pair in listed))
        if total(general(pair)) + max(0.0, pair_weight) > _MIN_PAIR_LOG_ODDS:
            pairs[" ".join(pair)] = round(pair_weight, 2)
    return {
        name: round(weight, 2) for name, weight in sorted(weights.items()) if abs(weight) > _NEGLIGIBLE
    }, pairs
