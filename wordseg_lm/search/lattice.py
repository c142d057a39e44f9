"""A beam search over the lattice of vocabulary words and unknown spans, scored by the word model."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from kenlm import State

from wordseg_lm.gaps.costs import FORBIDDEN, Costs
from wordseg_lm.gaps.gap import Gap
from wordseg_lm.gaps.row import Row
from wordseg_lm.model.lexicon import COMMON
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import BARI_YE, YE

# A word that ends a path: the path's score, the KenLM state after it, its end, itself, the arc before.
Arc = tuple[float, Any, int, str, Any]
# For each gap of a stretch, the arcs that end there.
Lattice = list[list[Arc]]

# In letters. Where nearly every gap calls for unknown words the text is noise, and not worth the time.
LONGEST_UNKNOWN, _LONGEST_IN_NOISE = 20, 5
# An unknown word seldom costs less than this line, so a span that cannot win even then is not scored.
UNKNOWN_BASE, UNKNOWN_RATE = 2.4, 1.05
_UNKNOWN_IN_CONTEXT = 1.2  # the least that the word model charges for <unk>, as a rule
_NONE = -FORBIDDEN
_SCORE = itemgetter(0)


class Beam(NamedTuple):
    """Margins are in log10."""

    width: int  # the most paths that go on from one gap
    margin: float  # how far such a path may be behind the best one at that gap
    lead: float  # how far it may be behind one that has already got further
    reach: float  # how far an unknown word may be behind either; below 0, it must be ahead


NARROW = Beam(10, 1.0, 0.8, 0.5)  # enough to find the best path over ligatures
OVER_LETTERS = Beam(10, 1.2, 1.6, -0.4)  # here the leading path has often taken a letter from the next word
TYPED = Beam(10, 1.2, 1.6, 3.0)  # a token as it was typed is always weighed
WIDE = Beam(10, 5.0, 5.0, 3.0)  # for the paths behind the best
WIDEST = Beam(30, 20.0, 20.0, 20.0)  # where that leaves too few


def _survivors(arcs: list[Arc], least: float, width: int) -> list[Arc]:
    """The best arc into each KenLM state: nothing that follows can tell the others from it."""
    by_state: dict[Any, Arc] = {}
    for arc in sorted(arcs, key=_SCORE, reverse=True):
        if arc[0] < least or len(by_state) == width:
            break
        by_state.setdefault(arc[1], arc)
    return list(by_state.values())


def search(model: Model, costs: Costs, row: Row, first: int, last: int, beam: Beam) -> Lattice:
    """The lattice of the units from `first` to `last`. Ends are counted from `first`.

    This loop is most of the program's running time, which is why so much is written out in it.
    """
    units, gaps, size = row.units[first:last], row.gaps[first : last + 1], last - first
    leans = [(odds - costs.edge_bias) * costs.edges for odds in model.edges.odds(units)]
    gaps = [
        Gap("", "", "", "", "", g.split + max(0.0, -lean), g.join + max(0.0, lean), g.unknown_edge)
        if g.labelled and g.split + g.join < FORBIDDEN
        else g
        for g, lean in zip(gaps, leans)
    ]
    lexicon, score_word = model.lexicon, model.words.kenlm.BaseScore
    look_up = lexicon.look_up_for("".join(units))
    readings, (width, margin, lead, reach) = lexicon.readings, beam
    opens = first == 0 or row.units[first - 1] == STOP
    lattice: Lattice = [[] for _ in gaps]
    lattice[0].append((0.0, model.words.sentence_start if opens else model.words.no_context, 0, "", None))
    best = [0.0] + [_NONE] * size
    live: list[Arc] = []  # the best arc at each gap that an unknown word could start from
    unknown, calls = _NONE, 0  # a bound on the score of being inside an unknown word; how often it won
    leader, leader_end, furthest = _NONE, 0, 0  # the best score beyond this gap, and where it is
    for start, gap in enumerate(gaps):
        if start == leader_end:
            leader = _NONE
            if furthest > start:
                leader = max(best[start + 1 : furthest + 1])
                leader_end = best.index(leader, start + 1)
        top, arcs = best[start], lattice[start]
        if unknown - gap.split + reach > (top if top > leader else leader):
            calls += 1
            longest = LONGEST_UNKNOWN if calls < 2 * LONGEST_UNKNOWN + 0.6 * start else _LONGEST_IN_NOISE
            top = _add_unknown(model, units, gaps, live, arcs, start, top, leader, reach, longest)
        if gap.join == FORBIDDEN:
            live, unknown = [], _NONE
        else:
            unknown -= gap.join
        if start == size:
            break
        key = units[start]
        if top + lead < leader or not arcs:
            unknown -= UNKNOWN_RATE * len(key)
            continue
        if len(arcs) > 1:
            arcs = _survivors(arcs, max(top - margin, leader - lead), width)
        live.append(arcs[0])
        if top - UNKNOWN_BASE > unknown:
            unknown = top - UNKNOWN_BASE
        unknown -= UNKNOWN_RATE * len(key)
        cost, end = 0.0, start + 1
        while (entry := look_up(key)) is not None:
            after = gaps[end]
            if entry > 0 and after.split != FORBIDDEN:
                word, extra = key, cost + after.split
                if entry != COMMON:
                    word, rarity = readings[key]
                    extra += rarity
                for arc in arcs:
                    state = State()
                    score = arc[0] + score_word(arc[1], word, state) - extra
                    if score > best[end]:
                        best[end] = score
                        lattice[end].append((score, state, end, word, arc))
                        if score > leader:
                            leader, leader_end = score, end
                    elif score > best[end] - margin:
                        lattice[end].append((score, state, end, word, arc))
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
    return lattice


def _add_unknown(
    model: Model,
    units: Sequence[str],
    gaps: list[Gap],
    live: list[Arc],
    arcs: list[Arc],
    end: int,
    top: float,
    leader: float,
    reach: float,
    longest: int,
) -> float:
    """Add the unknown words that end at a gap and may be the best there. Return the best score there."""
    lexicon = model.lexicon
    key, cost, position = "", gaps[end].split, end
    for arc in reversed(live):
        while position > arc[2]:
            if position < end:
                cost += gaps[position].join
            position -= 1
            key = units[position] + key
        if len(key) > longest and (arcs or leader > _NONE):
            break
        room = arc[0] - cost + reach - (top if top > leader else leader)
        if room > UNKNOWN_BASE + UNKNOWN_RATE * len(key):
            word = key[:-1].replace(BARI_YE, YE) + key[-1]
            entry = lexicon.entries.get(word, 0)
            edges = 0.0 if entry else gaps[position].unknown_edge + gaps[end].unknown_edge
            limit = room - edges - _UNKNOWN_IN_CONTEXT
            # With no limit there is no other path, and there must be one.
            if entry < 0 or limit == FORBIDDEN or (not entry and lexicon.may_cost_under(word, limit)):
                word, rarity = lexicon.readings[word]
                state = State()
                score = arc[0] + model.words.kenlm.BaseScore(arc[1], word, state) - cost - edges - rarity
                arcs.append((score, state, end, word, arc))
                top = max(top, score)
    return top
