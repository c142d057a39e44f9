"""Repairing a corpus's spacing before it is counted, so that a model does not learn its errors."""

import itertools
import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial

from wordseg_lm import Segmenter
from wordseg_lm.jobs.pool import ordered_map

_BATCH = 400  # paragraphs


def _repair(segmenter: Segmenter, paragraphs: list[str]) -> list[str]:
    return list(map(segmenter.segment, paragraphs))


def repaired(paragraphs: Iterable[str], segmenter: Segmenter) -> Iterator[str]:
    """In order, on every core."""
    rest = filter(str.strip, paragraphs)
    batches = iter(lambda: list(itertools.islice(rest, _BATCH)), [])
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with closing(ordered_map(partial(_repair, segmenter), batches, cores)) as results:
        yield from itertools.chain.from_iterable(results)
