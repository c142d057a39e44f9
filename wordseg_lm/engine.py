"""Keeps the name under which release 0.1.0 pickled a segmenter's model, so that those pickles load."""

from wordseg_lm.model.model import Model as Engine

__all__ = ["Engine"]
