"""Reading a lattice: its best path, its n best, and the probability of a break at each gap."""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from typing import Any

from wordseg_lm.search.candidate import Candidate
from wordseg_lm.search.lattice import Lattice

_SCORE = itemgetter(0)


def best_path(lattice: Lattice, first: int) -> Candidate:
    arc = max(lattice[-1], key=_SCORE)
    score, ends, words = arc[0], [], []
    while arc[4] is not None:
        ends.append(first + arc[2])
        words.append(arc[3])
        arc = arc[4]
    return Candidate(score, ends[::-1], words[::-1])


def paths(lattice: Lattice, first: int) -> Iterator[Candidate]:
    """Every path, best first. Each arc holds the exact best score up to it, so this is A* from the end."""
    order = itertools.count()
    heap: list[tuple[float, int, Any, Any]] = [(-arc[0], -next(order), arc, None) for arc in lattice[-1]]
    heapq.heapify(heap)
    while heap:
        loss, _, arc, rest = heapq.heappop(heap)
        before = arc[4]
        if before is None:
            ends, words = [], []
            while rest:
                step, rest = rest
                ends.append(first + step[2])
                words.append(step[3])
            yield Candidate(-loss, ends, words)
            continue
        for other in lattice[before[2]]:
            if other[1] == before[1]:
                heapq.heappush(heap, (loss + (before[0] - other[0]), -next(order), other, (arc, rest)))


def break_probabilities(lattice: Lattice) -> list[float]:
    """Forward-backward. A node's sum is kept relative to its best path, so it cannot underflow."""
    tops: dict[tuple[int, Any], float] = {}
    sums: dict[tuple[int, Any], float] = defaultdict(float)
    shares: list[list[float]] = []
    for end, arcs in enumerate(lattice):
        for arc in sorted(arcs, key=_SCORE):
            tops[end, arc[1]] = arc[0]
        shares.append([])
        for score, state, _, _, before in arcs:
            shares[-1].append(
                (sums[before[2], before[1]] if before else 1.0) * 10 ** (score - tops[end, state])
            )
            sums[end, state] += shares[-1][-1]
    last = len(lattice) - 1
    top = max(map(_SCORE, lattice[last]))
    weights = {arc[1]: sums[last, arc[1]] * 10 ** (tops[last, arc[1]] - top) for arc in lattice[last]}
    visits = defaultdict(float, {(last, state): w / sum(weights.values()) for state, w in weights.items()})
    found = [1.0] + [0.0] * last
    for end in range(last, 0, -1):
        for (_, state, _, _, before), share in zip(lattice[end], shares[end]):
            probability = visits[end, state] * share / sums[end, state]
            visits[before[2], before[1]] += probability
            found[end] += probability
    return found
