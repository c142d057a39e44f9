"""Fits the boundary model ("edges"), a logistic regression, on a corpus with its spaces taken out."""

import itertools
import random
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from lm_build.corpus.gold import Gold
from lm_build.ngrams.stream import TokenStream
from wordseg_lm.model.edges import FEATURES, OUTSIDE, PER_NAT, SIDE, letter_code

_PRIME = 1_048_573  # the size of the table into which n-grams are hashed
_MAX_SENTENCES, _CHUNK_SIZE = 400_000, 1 << 21  # the second is in letters
_BATCH, _LEARNING_RATE = 20_000, 0.4
_GOLD_WEIGHT = 3
_RARE = 3  # occurrences


def _sentences(corpus: TokenStream, names: Sequence[str]) -> Iterator[list[str]]:
    """Yield the sentences, and also the words round each rare word with a name in its place."""
    counts, rng = corpus.counts(), random.Random(0)
    step = 1 + len(corpus) // (25 * _MAX_SENTENCES)
    for words in itertools.islice(corpus.sentences(), 0, None, step):
        yield words
        for index, word in enumerate(words):
            if names and counts.get(word, _RARE + 1) <= _RARE:
                yield [*words[max(0, index - 2) : index], rng.choice(names), *words[index + 1 : index + 3]]


def _examples(sentences: Iterator[list[str]]) -> Iterator[tuple[NDArray[np.uint64], NDArray[np.bool_]]]:
    """Yield, in batches, the window of letters at each gap and whether a word ends there."""
    codes = str.maketrans({code: letter_code(code) for code in range(0x20, 0x900)})
    while True:
        words, size = [" " * SIDE], 0
        for sentence in sentences:
            words += [*(" " if word[0] == "<" else word for word in sentence), " " * SIDE]
            if (size := size + sum(map(len, sentence))) > _CHUNK_SIZE:
                break
        if not size:
            return
        data = np.frombuffer("".join(words).translate(codes).encode("latin-1", "replace"), np.uint8)
        ends = np.zeros(len(data) + 1, bool)
        ends[np.cumsum(list(map(len, words)))] = True
        gaps = np.flatnonzero((data[1:] != OUTSIDE) & (data[:-1] != OUTSIDE)) + 1
        windows = np.ndarray(len(data) - 2 * SIDE + 1, ">u8", data, strides=(1,))
        yield windows[gaps - SIDE].astype(np.uint64), ends[gaps]


def train_edges(corpus: TokenStream, gold: Gold, names: Sequence[str]) -> bytes:
    """Return the boundary model's file, after one pass of AdaGrad over the shuffled sentences."""
    sentences = [" ".join(words) for words in _sentences(corpus, names)]
    sentences += [" ".join(itertools.chain(*words)) for words in gold.sentences] * _GOLD_WEIGHT
    random.Random(0).shuffle(sentences)
    size = _PRIME + len(FEATURES)
    weights, squares = np.zeros(size), np.ones(size)
    for windows, ends in _examples(map(str.split, sentences)):
        for start in range(0, len(ends), _BATCH):
            batch = windows[start : start + _BATCH]
            indexes = np.stack(
                [
                    (batch >> np.uint64(shift) & np.uint64(mask)).astype(np.int64) % _PRIME + feature
                    for feature, (shift, mask) in enumerate(FEATURES)
                ]
            )
            errors = 1 / (1 + np.exp(-weights[indexes].sum(0))) - ends[start : start + _BATCH]
            gradient = np.bincount(indexes.ravel(), np.tile(errors, len(FEATURES)), size)
            touched = np.flatnonzero(gradient)
            squares[touched] += gradient[touched] ** 2
            weights[touched] -= _LEARNING_RATE * gradient[touched] / np.sqrt(squares[touched])
    return bytes(np.clip(np.rint(weights * PER_NAT), -127, 127).astype(np.int8).data)
