"""Lays words out as the minimal automaton that `wordseg_lm.model.supplement` reads."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np

from wordseg_lm.errors import InputError
from wordseg_lm.model.supplement import Supplement, log_probability_of, packed_cell, sources_of
from wordseg_lm.script.letters import ALPHABET

_MAX_CELLS = 1 << 20  # a cell has 20 bits for a base
_PLACE_BITS = 63
_LOOK_BACK = 300  # how far before the last cell room is sought for a state


class Entry(NamedTuple):
    sources: int = 0
    log_probability: float = 0.0


class _Layout:
    """Places states from the last letters back, so that states with the same transitions become one."""

    def __init__(self, entries: Mapping[str, Entry]) -> None:
        self._entries = entries
        self.cells = np.zeros(_MAX_CELLS + len(ALPHABET) + 1, "<u4")
        self._taken, self._is_base = bytearray(len(self.cells)), bytearray(len(self.cells))
        self._bases: dict[tuple[int, ...], int] = {(): 0}  # of each state, by its transitions
        self.size = len(ALPHABET) + 1

    def base_after(self, words: list[str], depth: int) -> int:
        """Return the base of the state after the first `depth` letters, which some sorted words share."""
        transitions = []
        for prefix, group in groupby(words, lambda word: word[: depth + 1]):
            if len(prefix) > depth:
                base = self.base_after(list(group), depth + 1)
                transitions.append(packed_cell(prefix[-1], *self._entries.get(prefix, Entry()), base))
        state = tuple(transitions)
        if state not in self._bases:
            self._bases[state] = self._place(state)
        return self._bases[state]

    def _place(self, transitions: tuple[int, ...]) -> int:
        """Write a state's transitions at the first base where they fit, and return that base."""
        first, *others = places = [cell & _PLACE_BITS for cell in transitions]
        index = self._taken.find(0, max(first + 1, self.size - _LOOK_BACK))
        while self._is_base[base := index - first] or any(self._taken[base + place] for place in others):
            index = self._taken.find(0, index + 1)
        if base >= _MAX_CELLS - _LOOK_BACK:
            raise InputError("there are too many words for a supplement; give shorter word lists")
        self._is_base[base] = 1
        for place, cell in zip(places, transitions):
            self._taken[base + place], self.cells[base + place] = 1, cell
        self.size = max(self.size, base + max(places) + 1)
        return base


def dawg(entries: Mapping[str, Entry]) -> bytes:
    """Return the file of some words, which are in Urdu's own letters."""
    layout = _Layout(entries)
    layout.cells[0] = packed_cell("", *Entry(), layout.base_after(sorted(entries), 0))
    return layout.cells[: layout.size].tobytes()


def entries_of(supplement: Supplement) -> Iterator[tuple[str, Entry]]:
    """Yield every word of a supplement, with its entry."""
    unvisited = [("", supplement.start)]
    while unvisited:
        prefix, cell = unvisited.pop()
        if sources := sources_of(cell):
            yield prefix, Entry(sources, log_probability_of(cell))
        for letter in ALPHABET:
            if following := supplement.follow(cell, ord(letter)):
                unvisited.append((prefix + letter, following))
