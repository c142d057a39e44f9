"""Reading a lattice: its n best paths, and the probability of a break at each gap."""

import heapq
import itertools
from collections.abc import Iterator
from typing import Any

from wordseg_lm.decoding.search.candidate import Candidate
from wordseg_lm.decoding.search.lattice import Arc, Node


def _last_arcs(node: Node) -> list[tuple[Arc, float]]:
    found = []
    for arc in node.arcs:
        found.append((arc, -arc.score))
    return found


def _ways_in(lattice: list[Node], arc: Arc) -> list[tuple[Arc, float]]:
    """The arcs that could come before one, each with how much worse it is than the best."""
    before = arc.before
    if before is None:
        return []
    node, found = lattice[before.end], []
    for other in node.arcs:
        if other.state == before.state:
            found.append((other, before.score - other.score))
    return found


def _candidate(score: float, rest: Any, first: int) -> Candidate:
    found = Candidate(score, [], [])
    while rest:
        arc, rest = rest
        found.ends.append(first + arc.end)
        found.words.append(arc.word)
    return found


def paths(lattice: list[Node], first: int) -> Iterator[Candidate]:
    """Every path, best first. Each arc holds the exact best score up to it, so this is A* from the end."""
    order = itertools.count()
    heap: list[tuple[float, int, Any, Any]]
    heap = [(loss, -next(order), arc, None) for arc, loss in _last_arcs(lattice[-1])]
    heapq.heapify(heap)
    while heap:
        loss, _, arc, rest = heapq.heappop(heap)
        ways = _ways_in(lattice, arc)
        if not ways:
            yield _candidate(-loss, rest, first)
        for other, more in ways:
            heapq.heappush(heap, (loss + more, -next(order), other, (arc, rest)))


def _best_by_state(node: Node) -> list[Arc]:
    """For each arc of a node, the best one into the same state: the one that later arcs go on from."""
    if len(node.arcs) == 1:
        return node.arcs
    tops: dict[Any, Arc] = {}
    for arc in node.arcs:
        top = tops.setdefault(arc.state, arc)
        if arc.score > top.score:
            tops[arc.state] = arc
    found = []
    for arc in node.arcs:
        found.append(tops[arc.state])
    return found


def break_probabilities(lattice: list[Node]) -> list[float]:
    """Forward-backward. A state's total is kept relative to its best path, so it cannot underflow."""
    bests = []
    for node in lattice:
        tops = _best_by_state(node)
        bests.append(tops)
        for arc in node.arcs:
            arc.total = arc.visits = 0.0
        for index, arc in enumerate(node.arcs):
            top = tops[index]
            arc.share = (1.0 if arc.before is None else arc.before.total) * 10.0 ** (arc.score - top.score)
            top.total += arc.share
    node, whole = lattice[-1], 0.0
    top = node.arcs[0]
    for arc in node.arcs:
        arc.visits = arc.total * 10.0 ** (arc.score - top.score)
        whole += arc.visits
    found = [1.0] * len(lattice)
    for end in range(len(lattice) - 1, 0, -1):
        node, tops, visits = lattice[end], bests[end], 0.0
        for index, arc in enumerate(node.arcs):
            top = tops[index]
            if arc.before is not None:
                share = top.visits * arc.share / top.total
                arc.before.visits += share
                visits += share
        found[end] = visits / whole
    return found
