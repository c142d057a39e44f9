"""A back-off model from an ARPA file, a KenLM trie or a model folder."""

import os

import numpy as np

from lm_build.backoff.normalising import marker, normalise
from lm_build.formats.arpa_reader import read_arpa
from lm_build.formats.binary_reader import packing_of, read_trie
from lm_build.formats.trie import NgramTrie
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.model import folder
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.ngrams import NgramModel


def _with_real_end(trie: NgramTrie) -> NgramTrie:
    """The wav2vec2 tutorial adds a </s> with the probability 1 of <s>.

    It gets what the words leave instead.
    """
    unigrams, start, end = trie.levels[0].probabilities, marker(trie, b"<s>"), marker(trie, b"</s>")
    if end and unigrams[end] == 0:
        others = np.delete(10 ** unigrams.astype(float), [start, end] if start else [end]).sum()
        unigrams[end] = np.log10(max(1 - others, 1e-9))
    return trie


def open_trie(given: str, progress: Progress) -> NgramTrie:
    """Quantising leaves contexts that do not quite sum to 1, and that is put right."""
    path = folder.model_file(given)
    progress.stage(f"Reading {os.path.basename(given)}", stored_size([path]))
    if not is_binary(path):
        return _with_real_end(read_arpa(path, None, progress.advance))
    NgramModel(path)  # refuses a damaged one
    trie = _with_real_end(read_trie(path))
    if packing_of(path).bits:
        normalise(trie, keep_backoffs=True)
    return trie
