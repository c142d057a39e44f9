"""Enumerates the n best paths of a lattice."""

import heapq
import itertools
from collections.abc import Iterator
from typing import Any

from wordseg_lm.decoding.search.lattice import Arc, Candidate


def _candidate(score: float, rest: Any, first: int) -> Candidate:
    """Return the candidate for a linked list of arcs, in a sentence that starts at the gap `first`."""
    candidate = Candidate(score, [], [])
    while rest:
        arc, rest = rest
        candidate.ends.append(first + arc.end)
        candidate.words.append(arc.word)
    return candidate


def paths(lattice: list[list[Arc]], first: int) -> Iterator[Candidate]:
    """Yield every path, best first. Each arc has the exact best score up to it, so this is backward A*."""
    order = itertools.count()
    heap: list[tuple[float, int, Arc, Any]] = [(-arc.score, -next(order), arc, None) for arc in lattice[-1]]
    heapq.heapify(heap)
    while heap:
        loss, _, arc, rest = heapq.heappop(heap)
        if (best := arc.before) is None:
            yield _candidate(-loss, rest, first)
            continue
        for other in lattice[best.end]:
            if other.has_state_of(best):
                heapq.heappush(heap, (loss + (best.score - other.score), -next(order), other, (arc, rest)))
