"""A back-off model from an ARPA file, a KenLM trie or a model folder."""

import os

from lm_build.backoff.normalising import normalise
from lm_build.formats.arpa_reader import read_arpa
from lm_build.formats.binary_reader import is_quantised, read_trie
from lm_build.formats.trie import Trie
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.opening import is_binary


def open_trie(given: str, progress: Progress) -> Trie:
    """Quantising leaves contexts that do not quite sum to 1, and that is put right."""
    path = folder.model_file(given)
    progress.stage(f"Reading {os.path.basename(given)}", stored_size([path]))
    if not is_binary(path):
        return read_arpa(path, None, progress.advance)
    NgramModel(path)  # refuses a damaged one
    trie = read_trie(path)
    if is_quantised(path):
        normalise(trie, keep_backoffs=True)
    return trie
