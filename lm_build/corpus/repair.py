"""Repairing a corpus's spacing before it is counted, so that a model does not learn its errors."""

import os
from collections.abc import Iterable, Iterator

from wordseg_lm import Segmenter


def repaired(paragraphs: Iterable[str], segmenter: Segmenter) -> Iterator[str]:
    """In order, on every core."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return segmenter.segment_many(filter(str.strip, paragraphs), cores)
