"""Reads a back-off model from an ARPA file, a KenLM trie or a model folder."""

import os

import numpy as np

from lm_build.backoff.normalising import marker_id, normalise
from lm_build.formats.arpa_reader import read_arpa
from lm_build.formats.binary_reader import packing_of, read_trie
from lm_build.formats.trie import NgramTrie
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.model import folder
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.ngrams import NgramModel


def _with_valid_end_probability(trie: NgramTrie) -> NgramTrie:
    """Give </s> the probability that the other unigrams leave, if the file gives it 1.

    Hugging Face's wav2vec2 tutorial makes such files, by copying the line of <s>.
    """
    unigrams, start, end = trie.levels[0].probabilities, marker_id(trie, b"<s>"), marker_id(trie, b"</s>")
    if end and unigrams[end] == 0:
        word_mass = np.delete(10 ** unigrams.astype(float), [start, end] if start else [end]).sum()
        unigrams[end] = np.log10(max(1 - word_mass, 1e-9))
    return trie


def open_trie(given: str, progress: Progress) -> NgramTrie:
    """Read a model of any of these kinds. A quantised one is renormalised, to undo its rounding."""
    path = folder.model_file(given)
    progress.stage(f"Reading {os.path.basename(given)}", stored_size([path]))
    if not is_binary(path):
        return _with_valid_end_probability(read_arpa(path, None, progress.advance))
    NgramModel(path)  # refuses a damaged one
    trie = _with_valid_end_probability(read_trie(path))
    if packing_of(path).bits:
        normalise(trie, keep_backoffs=True)
    return trie
