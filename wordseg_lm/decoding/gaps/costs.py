"""What a break and a join cost at a gap, for each kind of input. `model/weights.py` explains each cost."""

import math
from typing import NamedTuple

from wordseg_lm.decoding.gaps import sides
from wordseg_lm.decoding.kinds import LIGATURES, InputKind
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.letters import ZWNJ

FORBIDDEN = math.inf


class Costs(NamedTuple):
    kind: InputKind
    split: float
    split_joiner: float
    split_final: float
    join: float
    join_joiner: float
    never_first: float
    inner_bari_ye: float
    inner_nasal: float
    unknown_edge: float
    displaced: float
    edges: float
    edge_bias: float

    @classmethod
    def of(cls, kind: InputKind, weights: Weights) -> "Costs":
        """The judge needs no costs. For the search, what has no cost in the table cannot happen."""
        missing = 0.0 if kind.is_judged else FORBIDDEN
        return cls(kind, *(weights.get(f"{kind.name}.{name}", missing) for name in cls._fields[1:]))


def letter_costs(costs: Costs, before: str, separator: str, after: str) -> tuple[float, float, float]:
    """The cost of a break, of a join, and of an unknown word's edge, between two letters."""
    joins = before in (sides.JOINER, sides.JOINING_FORM) and after != sides.HAMZA
    if before == sides.JOINING_FORM and not separator:
        return FORBIDDEN, 0.0, 0.0
    if separator == ZWNJ and before != sides.FINAL_FORM:
        return 0.0, 0.0 if costs.kind.is_judged else FORBIDDEN, 0.0
    if ZWNJ in separator or (before == sides.FINAL_FORM and after != sides.HAMZA):
        return 0.0, FORBIDDEN, 0.0
    split, join, edge = 0.0, costs.join_joiner if joins else costs.join, 0.0
    if not separator or costs.kind.units == LIGATURES:
        final = before in (sides.NASAL, sides.BARI_YE)
        split = costs.split_final if final else costs.split_joiner if joins and not separator else costs.split
        join, edge = join if separator else 0.0, 0.0 if final else costs.unknown_edge
    if after == sides.STRAY:
        join *= costs.displaced
    elif after == sides.DISPLACED:
        split *= costs.displaced
    elif after in (sides.NEVER_FIRST, sides.HAMZA) and join < FORBIDDEN:
        split += costs.never_first
    join += {sides.BARI_YE: costs.inner_bari_ye, sides.NASAL: costs.inner_nasal}.get(before, 0.0)
    return split, join, edge
