"""Fits the judge's trees, on text that the word model has not seen.

The text has slips of its own, which would teach the judge to leave such slips alone. So it is repaired first,
by the word model's gain alone, and then again by a judge that is fitted on that. Simulated typists then copy
the repaired text. The last trees are fitted on the labelled edits of the text as it was really typed.
"""

import importlib.util
import random
import struct
from array import array
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import cycle, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lm_build.training.judge.examples import Example, real_examples, repaired_lines, simulated_examples
from lm_build.training.judge.names import Substitutes
from lm_build.training.judge.real_edits import LineLabels
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.judging.features import NAMES
from wordseg_lm.errors import InputError, WordsegError
from wordseg_lm.files.progress import Progress
from wordseg_lm.model.model import Model
from wordseg_lm.model.trees import LEAF, Trees
from wordseg_lm.options import Options

MOST_WORDS = 4_000_000
SIMULATED_WORDS = 8_000_000
# With no labels the trees' odds are too low for real text, which has fewer names than the simulated text.
UNLABELLED_WEIGHTS = {"judge.bias": 1.0, "judge.confidence_shift": 2.0}
_FIRST_ROUND_SHARE = 0.1  # of the simulated words
_MAX_COPIES = 16
_MIN_EXAMPLES = 200
_OBVIOUS_GAIN = 2.5  # log10; the first repair makes each edit that gains more
_TREES, _LAST_TREES = 300, 100
# The last trees see the simulated examples too, or they would forget the foreign names that real text lacks.
_SIMULATED_WEIGHT = 2.5  # of all those together, against all the real ones
_INTERCEPTS = np.linspace(-5, 5, 101)  # the log-odds that are tried
_SETTLED = 6.0  # a simulated example with log-odds beyond these teaches the last trees nothing
# The starts of the names of the features that can only favour an edit, and of those that can only oppose it.
_IN_FAVOUR, _AGAINST = ("gain", "margin", "rate", "new written", "new cluster PMI"), "old cluster PMI"
_BOOSTING = {
    "objective": "binary",
    "num_leaves": 24,
    "learning_rate": 0.16,
    "lambda_l2": 100.0,
    "feature_fraction": 0.4,
    "monotone_constraints": [name.startswith(_IN_FAVOUR) - name.startswith(_AGAINST) for name in NAMES],
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "seed": 0,
    "verbosity": -1,
}
_LAST_BOOSTING = _BOOSTING | {
    "num_leaves": 8,
    "learning_rate": 0.15,
    "lambda_l2": 30.0,
    "min_data_in_leaf": 100,
}
_RECORD = struct.Struct("<iiif")


def packed(roots: Sequence[dict[str, Any]]) -> bytes:
    """Return trees, as LightGBM dumps them, in the layout of `wordseg_lm.model.trees`."""
    records: list[list[Any]] = []

    def add(node: dict[str, Any]) -> int:
        at = len(records)
        records.append([LEAF, 0, 0, node.get("leaf_value")])
        if "split_feature" in node:
            records[at] = [
                node["split_feature"],
                add(node["left_child"]),
                add(node["right_child"]),
                node["threshold"],
            ]
        return at

    for root in roots:
        first = add(root)
        for record in records[first:]:
            if record[0] == LEAF and root is not roots[-1]:
                record[1] = len(records)
    return b"".join(_RECORD.pack(*record) for record in records)


class _Table(NamedTuple):
    """Examples as arrays, with a row for each."""

    features: NDArray[np.float32]
    is_right: NDArray[np.int8]
    weights: NDArray[np.float32]

    @classmethod
    def of(cls, examples: Iterable[Example]) -> "_Table":
        features, is_right, weights = array("f"), array("b"), array("f")
        for example in examples:
            features.extend(example.features)
            is_right.append(example.is_right)
            weights.append(example.weight)
        rows = np.frombuffer(features, np.float32).reshape(-1, len(NAMES))
        return cls(rows, np.frombuffer(is_right, np.int8), np.frombuffer(weights, np.float32))

    def followed_by(self, other: "_Table") -> "_Table":
        return _Table(
            np.concatenate([self.features, other.features]),
            np.concatenate([self.is_right, other.is_right]),
            np.concatenate([self.weights, other.weights]),
        )


def _intercept(log_odds: NDArray[np.float64], examples: _Table) -> float:
    """Return the constant that best calibrates the log-odds of some examples, by a search of the log loss."""
    signs = 2.0 * examples.is_right - 1
    losses = [examples.weights @ np.logaddexp(0, -signs * (log_odds + shift)) for shift in _INTERCEPTS]
    return float(_INTERCEPTS[np.argmin(losses)])


def _trees_of(booster: Any) -> list[dict[str, Any]]:
    return [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]


def _boosted(simulated: _Table, real: _Table) -> bytes:
    """Return trees that are fitted on the simulated examples, and then corrected by the real ones.

    An edit is more often right in real text than in simulated text. An intercept takes up that difference,
    so that the last trees need not tell the two kinds of text apart.
    """
    import lightgbm

    size, positives = len(simulated.is_right), int(simulated.is_right.sum())
    if min(positives, size - positives) < _MIN_EXAMPLES:
        raise InputError("the text is too short to fit a judge on; give 100,000 words of Urdu or more")
    settings = _BOOSTING | {"min_data_in_leaf": max(20, size // 3000)}
    first = lightgbm.train(settings, lightgbm.Dataset(simulated.features, simulated.is_right), _TREES)
    if not len(real.is_right):
        return packed(_trees_of(first))

    scaled = simulated._replace(weights=simulated.weights * (_SIMULATED_WEIGHT * len(real.is_right) / size))
    features, is_right, weights = scaled.followed_by(real)
    log_odds = first.predict(features, raw_score=True)
    kept = (np.abs(log_odds) < _SETTLED) | (np.arange(len(log_odds)) >= size)
    log_odds[size:] += (intercept := _intercept(log_odds[size:], real))
    examples = lightgbm.Dataset(
        features[kept], is_right[kept], weight=weights[kept], init_score=log_odds[kept]
    )
    last = lightgbm.train(_LAST_BOOSTING, examples, _LAST_TREES)
    return packed([*_trees_of(first), *_trees_of(last), {"leaf_value": intercept}])


class TrainingText(NamedTuple):
    lines: Sequence[str]
    names: Collection[str]  # that the model lacks
    labels: Mapping[str, LineLabels]  # of some of the lines' edits


def _fitted(model: Model, text: TrainingText, simulated_words: float) -> bytes:
    """Return new trees, from the text as the model's present trees repair it."""
    decoder, rng = Decoder(model, Options(level="written")), random.Random(0)
    repaired = list(repaired_lines(decoder, text.lines, text.labels))
    substitutes = Substitutes(model, text.names, [line.words for line in repaired], rng)
    copies = min(_MAX_COPIES, simulated_words / (1 + sum(len(line.words) for line in repaired)))
    copied = list(islice(cycle(repaired), round(copies * len(repaired))))
    return _boosted(
        _Table.of(simulated_examples(decoder, copied, substitutes, rng)),
        _Table.of(real_examples(decoder, text.lines, text.labels, rng)),
    )


def train_judge(model: Model, text: TrainingText, simulated_words: int, progress: Progress) -> bytes:
    """Return the contents of a model folder's file of trees. The trees of `model` are replaced meanwhile."""
    if importlib.util.find_spec("lightgbm") is None:
        raise WordsegError("fitting a judge needs LightGBM; install the extra: pip install '.[judge]'")
    refused, accepted = {"leaf_value": -9.0}, {"leaf_value": 9.0}
    gain = NAMES.index("gain")
    trees = packed(
        [{"split_feature": gain, "threshold": _OBVIOUS_GAIN, "left_child": refused, "right_child": accepted}]
    )
    for number, share in enumerate((_FIRST_ROUND_SHARE, 1.0), 1):
        progress.stage(f"Fitting the judge, round {number} of 2")
        model.trees = Trees(trees)
        trees = _fitted(model, text, share * simulated_words)
    return trees
