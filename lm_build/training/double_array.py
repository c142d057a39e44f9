"""Lays a dictionary out as the double-array trie that `wordseg_lm.model.trie` reads."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from wordseg_lm.model.entries import NOWHERE, PREFIX, ROOT, prefixes

_LOOK_BACK = 400  # how far before the last node a place is sought for several children


def double_array(entries: Mapping[str, int]) -> bytes:
    """Return the file of a trie that has some words, each with its kind of entry.

    Words are laid out in the order given. With the commonest first, those share the processor's cache.
    """
    children = defaultdict(list)
    for key in sorted({*entries, *(start for word in entries for start in prefixes(word))}):
        children[key[:-1]].append(ord(key[-1]))
    taken, nodes, bases = bytearray(b"\1"), {"": ROOT}, {}
    starts = dict.fromkeys(word[:end] for word in entries for end in range(len(word) + 1))
    hole = last = 0  # an only child fills the first hole
    for key in filter(children.__contains__, starts):
        codes = children[key]
        taken += bytes(max(0, last + codes[-1] - codes[0] + 2 - len(taken)))
        place = hole = taken.find(0, hole)
        if len(codes) > 1:
            place = taken.find(0, max(hole, last - _LOOK_BACK))
            while any(taken[place + code - codes[0]] for code in codes):
                place = taken.find(0, place + 1)
        bases[key] = place - codes[0]
        last = max(last, bases[key] + codes[-1])
        for code in codes:
            taken[bases[key] + code] = 1
            nodes[key + chr(code)] = bases[key] + code
    cells = np.full((last + 1, 2), (PREFIX + 4, NOWHERE), "<i4")
    for key, node in nodes.items():
        cells[node] = (
            bases.get(key, 0) * 8 + entries.get(key, PREFIX) + 4,
            nodes[key[:-1]] if key else NOWHERE,
        )
    return cells.tobytes()
