"""A beam search over the lattice of vocabulary words and unknown spans, scored by the word model."""

from operator import itemgetter
from typing import Any, NamedTuple

from kenlm import State

from wordseg_lm.gaps.costs import FORBIDDEN
from wordseg_lm.gaps.gap import Gap
from wordseg_lm.gaps.row import Row
from wordseg_lm.model.lexicon import COMMON
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import ARABIC_HEH, BARI_YE, YE

# A word that ends a path: the path's score, the KenLM state after it, its end, itself, the arc before.
Arc = tuple[float, Any, int, str, Any]
# For each gap of a stretch, the arcs that end there.
Lattice = list[list[Arc]]

LONGEST_UNKNOWN = 20  # letters
# An unknown word seldom costs less than this line, so a span that cannot win even then is not scored.
UNKNOWN_BASE, UNKNOWN_RATE = 3.0, 0.7
_SCORE = itemgetter(0)


class Beam(NamedTuple):
    """Margins are in log10."""

    width: int  # the most paths that go on from one gap
    margin: float  # how far such a path may be behind the best one at that gap
    lead: float  # how far it may be behind one that has already got further


NARROW = Beam(8, 2.0, 3.0)  # enough to find the best path
WIDE = Beam(8, 5.0, 5.0)  # for the paths behind it


def _survivors(arcs: list[Arc], least: float, width: int) -> list[Arc]:
    """The best arc into each KenLM state: nothing that follows can tell the others from it."""
    by_state: dict[Any, Arc] = {}
    for arc in sorted(arcs, key=_SCORE, reverse=True):
        if arc[0] < least or len(by_state) == width:
            break
        by_state.setdefault(arc[1], arc)
    return list(by_state.values())


def search(model: Model, row: Row, first: int, last: int, beam: Beam) -> Lattice:
    """The lattice of the units from `first` to `last`. Ends are counted from `first`.

    This loop is most of the program's running time, which is why so much is written out in it.
    """
    units, gaps, size = row.units[first:last], row.gaps[first : last + 1], last - first
    lexicon, score_word = model.lexicon, model.words.kenlm.BaseScore
    look_up = lexicon.loose_entries.__getitem__ if ARABIC_HEH in "".join(units) else lexicon.entries.get
    readings, (width, margin, lead) = lexicon.readings, beam
    opens = first == 0 or row.units[first - 1] == STOP
    lattice: Lattice = [[] for _ in gaps]
    lattice[0].append((0.0, model.words.sentence_start if opens else model.words.no_context, 0, "", None))
    best = [0.0] + [-FORBIDDEN] * size
    live: list[tuple[int, Arc]] = []  # the best arc at each gap that an unknown word could start from
    unknown, furthest = -FORBIDDEN, 0  # `unknown` bounds the score of being inside an unknown word
    for start, gap in enumerate(gaps):
        floor = max(best[start + 1 : furthest + 1]) - lead if furthest > start else -FORBIDDEN
        top = best[start]
        if unknown - gap.split > (top if top > floor else floor):
            top = _add_unknown(model, units, gaps, live, lattice[start], start, top, floor)
        if start == size:
            break
        if gap.join == FORBIDDEN:
            live, unknown = [], -FORBIDDEN
        else:
            unknown -= gap.join
        arcs = lattice[start]
        if arcs and top >= floor:
            if len(arcs) > 1:
                arcs = _survivors(arcs, max(top - margin, floor), width)
            live.append((start, arcs[0]))
            if top - UNKNOWN_BASE > unknown:
                unknown = top - UNKNOWN_BASE
            key, cost, end = units[start], 0.0, start + 1
            while (entry := look_up(key)) is not None:
                after = gaps[end]
                if entry and after.split != FORBIDDEN:
                    word, extra = key, cost + after.split
                    if entry != COMMON:
                        word, rarity = readings[key]
                        extra += rarity
                    for arc in arcs:
                        state = State()
                        score = arc[0] + score_word(arc[1], word, state) - extra
                        if score > best[end] - margin:
                            lattice[end].append((score, state, end, word, arc))
                            if score > best[end]:
                                best[end] = score
                    if end > furthest:
                        furthest = end
                if after.join:
                    if after.join == FORBIDDEN:
                        break
                    cost += after.join
                    if key[-1] == BARI_YE:
                        key = key[:-1] + YE
                if end == size:
                    break
                key += units[end]
                end += 1
        unknown -= UNKNOWN_RATE * len(units[start])
    return lattice


def _add_unknown(
    model: Model,
    units: Any,
    gaps: list[Gap],
    live: list[tuple[int, Arc]],
    arcs: list[Arc],
    end: int,
    top: float,
    floor: float,
) -> float:
    """Add the unknown words that end at a gap and may beat `top` there. Return the best score there."""
    entries, readings = model.lexicon.entries, model.lexicon.readings
    key, cost, position = "", gaps[end].split + gaps[end].unknown_edge, end
    for start, arc in reversed(live):
        while position > start:
            if position < end:
                cost += gaps[position].join
            position -= 1
            key = units[position] + key
        if len(key) > LONGEST_UNKNOWN and arcs:
            break
        before = arc[0] - cost - gaps[start].unknown_edge
        if before - UNKNOWN_BASE - UNKNOWN_RATE * len(key) > max(top, floor):
            word = key[:-1].replace(BARI_YE, YE) + key[-1]
            if entries.get(word):
                continue
            word, rarity = readings[word]
            state = State()
            score = before + model.words.kenlm.BaseScore(arc[1], word, state) - rarity
            arcs.append((score, state, end, word, arc))
            top = max(top, score)
    return top
