"""A beam search over the lattice of vocabulary words and unknown spans, scored by the word model."""

from typing import Any

from kenlm import State

from wordseg_lm.decoding.gaps.costs import FORBIDDEN, Costs
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.search.candidate import Candidate
from wordseg_lm.model.edges import OUTSIDE, SIDE
from wordseg_lm.model.entries import ABSENT, NOWHERE, PREFIX, ROOT
from wordseg_lm.model.lexicon import LooseTrie
from wordseg_lm.model.model import Model
from wordseg_lm.model.trie import Trie
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.letters import ARABIC_HEH, BARI_YE, YE

# In letters. Where nearly every gap calls for unknown words the text is noise, and not worth the time.
_LONGEST_UNKNOWN, _LONGEST_IN_NOISE = 20, 5
_BARI_YE = BARI_YE  # as one letter, which compiles to a number
_NONE = -FORBIDDEN
_SEVEN_BYTES = (1 << 56) - 1


class Beam:
    """Margins are in log10."""

    def __init__(self, width: int, margin: float, lead: float, reach: float) -> None:
        self.width = width  # the most paths that go on from one gap
        self.margin = margin  # how far such a path may be behind the best one at that gap
        self.lead = lead  # how far it may be behind one that has already got further
        self.reach = reach  # how far an unknown word may be behind either; below 0, it must be ahead

    @staticmethod
    def of(name: str, width: int, weights: Weights) -> "Beam":
        return Beam(
            width, weights[f"{name}.beam_margin"], weights[f"{name}.beam_lead"], weights[f"{name}.beam_reach"]
        )


class Arc:
    """A word that ends a path. Arcs are chained and used again, so that a search makes no objects."""

    __slots__ = ("before", "end", "next", "next_kept", "score", "share", "state", "total", "visits", "word")

    score: float  # of the best path that ends with it
    state: Any  # KenLM's, after it
    end: int  # its gap, counted from the start of the sentence
    word: str
    before: "Arc | None"
    next: "Arc | None"  # the next best that ends at the same gap
    next_kept: "Arc | None"  # the same, among those that the beam keeps
    share: float  # these three are for `paths.break_probabilities`
    total: float
    visits: float


class Node:
    """A gap of the sentence, with the arcs that end there."""

    __slots__ = ("arcs", "best", "join", "split", "top", "unknown_edge")

    split: float
    join: float
    unknown_edge: float
    best: float
    top: Arc | None  # the first of their chain
    arcs: list[Arc]  # the chain as a list, in a lattice that `Searcher.search` has returned


def _keep_survivors(top: Arc, least: float, width: int) -> None:
    """Chain the best arc into each KenLM state: nothing that follows can tell the others from it."""
    last, arc, count = top, top.next, 1
    top.next_kept = None
    while arc is not None and arc.score >= least and count < width:
        other: Arc | None = top
        while other is not None and other.state != arc.state:
            other = other.next_kept
        if other is None:
            last.next_kept, arc.next_kept = arc, None
            last, count = arc, count + 1
        arc = arc.next


class Searcher:
    """What every search with one model and one kind of input shares."""

    def __init__(self, model: Model, costs: Costs) -> None:
        self.lexicon, self.words, self.edges = model.lexicon, model.words, model.edges
        self.edge_weight, self.edge_bias = costs.edges, costs.edge_bias
        self.unknown_base = model.weights["search.unknown_base"]
        self.unknown_rate = model.weights["search.unknown_rate"]
        self.unknown_in_context = model.weights["search.unknown_in_context"]
        self._idle: list[_Search] = []  # a thread takes one for as long as it searches

    def best(self, row: Row, first: int, last: int, beam: Beam) -> Candidate:
        """The best words for the units from `first` to `last`."""
        try:
            search = self._idle.pop()
        except IndexError:
            search = _Search(self)
        search.run(row, first, last, beam)
        node = search.nodes[last - first]
        arc = node.top
        found = Candidate(0.0 if arc is None else arc.score, [], [])
        while arc is not None and arc.before is not None:
            found.ends.append(first + arc.end)
            found.words.append(arc.word)
            arc = arc.before
        found.ends.reverse()
        found.words.reverse()
        self._idle.append(search)
        return found

    def search(self, row: Row, first: int, last: int, beam: Beam) -> list[Node]:
        """Their whole lattice: a node for each gap."""
        search = _Search(self)
        search.run(row, first, last, beam)
        for node in search.nodes:
            node.arcs, arc = [], node.top
            while arc is not None:
                node.arcs.append(arc)
                arc = arc.next
        return search.nodes


class _Search:
    def __init__(self, shared: Searcher) -> None:
        self.shared = shared
        self.score_word = self.shared.words.score_word
        self.nodes: list[Node] = []
        self.arcs: list[Arc] = []
        self.live: list[Arc] = []  # the best arc at each gap that an unknown word could start from
        self.origin = Arc.__new__(Arc)
        self.origin.score, self.origin.end, self.origin.word = 0.0, 0, ""
        self.origin.before = self.origin.next = None

    def spare_arc(self) -> Arc:
        """One whose state may be written over. It stays spare unless it is given to `keep`."""
        if self.used < len(self.arcs):
            return self.arcs[self.used]
        arc = Arc.__new__(Arc)
        arc.state = State()
        self.arcs.append(arc)
        return arc

    def keep(self, arc: Arc, score: float, end: int, word: str, before: Arc) -> None:
        node = self.nodes[end]
        arc.score, arc.end, arc.word, arc.before = score, end, word, before
        self.used += 1
        above = node.top
        if above is None or above.score < score:
            arc.next, node.top = above, arc
            return
        while above.next is not None and above.next.score >= score:
            above = above.next
        arc.next, above.next = above.next, arc

    def lay_out(self, row: Row, first: int) -> None:
        """Give each gap its costs, with the opinion of the model of word edges added to them."""
        shared, units = self.shared, self.units
        pieces = []
        for unit in units:
            pieces.append(" " if unit[0] == "<" else unit)
        letters = "".join(pieces)
        self.trie: Trie = LooseTrie(shared.lexicon) if ARABIC_HEH in letters else shared.lexicon.trie
        while len(self.nodes) <= len(units):
            self.nodes.append(Node.__new__(Node))
        window, read, position = 0, 0, 0
        for _ in range(SIDE):
            window = window << 8 | OUTSIDE
        for index in range(len(units) + 1):
            gap, node = row.gaps[first + index], self.nodes[index]
            node.split = gap.split
            node.join = gap.join
            node.unknown_edge = gap.unknown_edge
            node.best = _NONE
            node.top = None
            if index == len(units):
                break
            while read < position + SIDE:
                code = ord(letters[read]) if read < len(letters) else 0
                window = (window & _SEVEN_BYTES) << 8 | (code & 0xFF if code > 0x620 else OUTSIDE)
                read += 1
            if index and gap.labelled and gap.split + gap.join < FORBIDDEN:
                lean = (shared.edges.odds(window) - shared.edge_bias) * shared.edge_weight
                if lean > 0:
                    node.join += lean
                else:
                    node.split -= lean
            unit = units[index]
            position += 1 if unit[0] == "<" else len(unit)

    def run(self, row: Row, first: int, last: int, beam: Beam) -> None:
        """`first` is the start of a sentence, or of the row."""
        shared, size = self.shared, last - first
        self.units: list[str] = row.units[first:last]
        self.beam: Beam = beam
        self.used: int = 0  # arcs
        self.leader: float = _NONE  # the best score beyond the gap in hand,
        self.leader_end: int = 0  # and where it is
        self.furthest: int = 0
        del self.live[:]
        self.lay_out(row, first)
        self.origin.state = shared.words.sentence_start if first or row.opening is None else row.opening
        node = self.nodes[0]
        node.best, node.top = 0.0, self.origin
        unknown, calls = _NONE, 0  # a bound on the score of being inside an unknown word; how often it won
        for start in range(size + 1):
            node = self.nodes[start]
            if start == self.leader_end:
                self.find_leader(start)
            top = node.best
            if unknown - node.split + beam.reach > (top if top > self.leader else self.leader):
                calls += 1
                is_noise = calls >= 2 * _LONGEST_UNKNOWN + 0.6 * start
                top = self.add_unknown_words(start, _LONGEST_IN_NOISE if is_noise else _LONGEST_UNKNOWN)
            if node.join == FORBIDDEN:
                del self.live[:]
                unknown = _NONE
            else:
                unknown -= node.join
            if start == size:
                break
            arc = node.top
            if arc is not None and top + beam.lead >= self.leader:
                _keep_survivors(arc, max(top - beam.margin, self.leader - beam.lead), beam.width)
                self.live.append(arc)
                unknown = max(unknown, top - shared.unknown_base)
                self.add_known_words(start, arc)
            unit = self.units[start]
            unknown -= shared.unknown_rate * len(unit)

    def find_leader(self, start: int) -> None:
        self.leader = _NONE
        for end in range(start + 1, self.furthest + 1):
            node = self.nodes[end]
            if node.best > self.leader:
                self.leader = node.best
                self.leader_end = end

    def add_known_words(self, start: int, top: Arc) -> None:
        """Walk the dictionary from a gap, and go on from its arcs with each word that is found."""
        trie, units = self.trie, self.units
        cost, place = 0.0, ROOT
        for end in range(start + 1, len(units) + 1):
            unit, node, previous = units[end - 1], self.nodes[end], place
            place = trie.step(previous, unit)
            if place == NOWHERE:
                break
            if trie.entry_at(place) > 0 and node.split != FORBIDDEN:
                self.add_word(start, end, place, cost + node.split, top)
            if node.join == FORBIDDEN:
                break
            if node.join:
                cost += node.join
                if unit[-1] == _BARI_YE:
                    place = trie.step(previous, unit[:-1] + YE)
                    if place == NOWHERE:
                        break

    def add_word(self, start: int, end: int, place: int, cost: float, top: Arc) -> None:
        lexicon, node = self.shared.lexicon, self.nodes[end]
        if self.trie is not lexicon.trie:
            meaning = lexicon.look_up(self.key(start, end))
        else:
            meaning = lexicon.at_node(place) or lexicon.keep_at(place, self.key(start, end))
        cost += meaning.cost
        arc: Arc | None = top
        # Past this bound, not even a certain word would do.
        while arc is not None and arc.score - cost > node.best - self.beam.margin:
            new = self.spare_arc()
            score = self.score_word(arc.state, meaning.word, new.state)
            score = arc.score + score - cost
            if score > node.best - self.beam.margin:
                self.keep(new, score, end, meaning.word, arc)
                if score > node.best:
                    node.best = score
                    if score > self.leader:
                        self.leader = score
                        self.leader_end = end
            arc = arc.next_kept
        if end > self.furthest:
            self.furthest = end

    def key(self, start: int, end: int) -> str:
        """ے cannot join a next letter, so inside a word it stands for ی."""
        key = self.units[start] if end == start + 1 else "".join(self.units[start:end])
        return key[:-1].replace(BARI_YE, YE) + key[-1] if key.find(BARI_YE, 0, -1) >= 0 else key

    def add_unknown_words(self, end: int, longest: int) -> float:
        """Add those that end at a gap and may be the best there. Return the best score there."""
        shared, last = self.shared, self.nodes[end]
        top, cost, position, length = last.best, last.split, end, 0
        first = last
        for index in range(len(self.live) - 1, -1, -1):
            arc = self.live[index]
            while position > arc.end:
                if position < end:
                    cost += first.join
                position -= 1
                first = self.nodes[position]
                unit = self.units[position]
                length += len(unit)
            if length > longest and (last.top is not None or self.leader > _NONE):
                break
            room = arc.score - cost + self.beam.reach - (top if top > self.leader else self.leader)
            # An unknown word seldom costs less than this, so a span that cannot win even so is not scored.
            if room <= shared.unknown_base + shared.unknown_rate * length:
                continue
            key = self.key(position, end)
            entry = shared.lexicon.trie.entry(key)
            is_unknown = entry in (ABSENT, PREFIX)
            edges = first.unknown_edge + last.unknown_edge if is_unknown else 0.0
            limit = room - edges - shared.unknown_in_context
            # With no limit there is no other path, and there must be one.
            if limit == FORBIDDEN or (shared.lexicon.may_cost_under(key, limit) if is_unknown else entry < 0):
                meaning, new = shared.lexicon.look_up(key), self.spare_arc()
                score = self.score_word(arc.state, meaning.word, new.state)
                score = arc.score + score - cost - edges - meaning.cost
                self.keep(new, score, end, meaning.word, arc)
                top = max(top, score)
        return top
