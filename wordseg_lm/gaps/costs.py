"""What a break and a join cost at a gap, for each kind of input.

A cost is minus a log10 probability. The values were tuned on the development sets.
"""

import math
from dataclasses import dataclass

from wordseg_lm.gaps import sides
from wordseg_lm.script.letters import ZWNJ

FORBIDDEN = math.inf


@dataclass(frozen=True)
class Costs:
    # A break where the input has no space:
    split: float  # after a non-joiner
    split_joiner: float
    split_final: float  # after ے or ں, which end words
    # A join where the input has a space:
    join: float  # after a non-joiner
    join_joiner: float
    # Added to those:
    never_first: float  # a word that starts with a letter such as ں or ئ
    inner_bari_ye: float  # ے typed for ی
    inner_nasal: float  # ں inside a word
    unknown_edge: float  # an unknown word that starts or ends where the input has no space
    displaced: float = 0.0  # the share of the cost that is left where a space may be one letter early


COSTS = {
    "typed": Costs(2.1, 3.3, 0.0, 4.5, FORBIDDEN, 4.0, 1.0, 1.0, 0.8),
    "ocr": Costs(0.4, 2.0, 0.0, 1.8, 3.0, 2.0, 3.0, 2.0, 0.0, 0.1),
    "ligatures": Costs(0.1, FORBIDDEN, 0.0, 0.0, FORBIDDEN, 3.0, 3.0, 2.0, 0.0),
    "unspaced": Costs(0.2, 0.2, 0.0, 4.0, FORBIDDEN, 3.0, 4.0, 2.0, 0.0),
}
INPUTS = tuple(COSTS)


def letter_costs(kind: str, before: str, separator: str, after: str) -> tuple[float, float, float]:
    """The cost of a break, of a join, and of an unknown word's edge, between two letters."""
    costs = COSTS[kind]
    joins = before == sides.JOINER and after != sides.HAMZA
    if ZWNJ in separator or (before == sides.FINAL_FORM and after != sides.HAMZA):
        return 0.0, FORBIDDEN, 0.0
    split, join, edge = 0.0, costs.join_joiner if joins else costs.join, 0.0
    if not separator or kind == "ligatures":
        final = before in (sides.NASAL, sides.BARI_YE)
        split = costs.split_final if final else costs.split_joiner if joins and not separator else costs.split
        join, edge = join if separator else 0.0, 0.0 if final else costs.unknown_edge
    if after == sides.STRAY:
        join *= costs.displaced
    elif after == sides.DISPLACED:
        split *= costs.displaced
    elif after in (sides.NEVER_FIRST, sides.HAMZA) and join < FORBIDDEN:
        if kind == "typed" and separator:
            return 0.0, 0.0, 0.0
        split += costs.never_first
    join += {sides.BARI_YE: costs.inner_bari_ye, sides.NASAL: costs.inner_nasal}.get(before, 0.0)
    return split, join, edge
