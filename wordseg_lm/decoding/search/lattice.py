"""A beam search over the lattice of dictionary words and unknown spans, scored by the word model."""

from array import array
from math import log10
from typing import Any, NamedTuple

from kenlm import State

from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.line import CLASSES, FORBIDDEN, Gap, Line
from wordseg_lm.model.edges import OUTSIDE, SIDE, Edges, letter_code
from wordseg_lm.model.entries import ABSENT, NOWHERE, PREFIX, ROOT
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import log_probability_of, sources_of
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.letters import ARABIC_HEH, BARI_YE, YE, with_inner_ye

# In letters. Where nearly every gap calls for unknown words the text is noise, and not worth the time.
_LONGEST_UNKNOWN, _LONGEST_IN_NOISE = 20, 5
_SLACK = 2.0  # log10; how much likelier a string can become, for its length, when more letters are added
_HEH_CODE, _BARI_YE_CODE, _YE_CODE = ord(ARABIC_HEH), ord(BARI_YE), ord(YE)
_ASCII = 128  # a letter below this is a stand-in
_CHEAP = 1.0  # the most that a join may cost, for the model of word edges to force it
_NONE = -FORBIDDEN
_SEVEN_BYTES = 0xFFFFFFFFFFFFFF
_PADDING, _NO_LETTERS = " " * SIDE, int.from_bytes(bytes([OUTSIDE]) * SIDE, "big")


class Candidate(NamedTuple):
    """One way to segment a stretch of a line."""

    score: float
    ends: list[int]  # the gap after each word
    words: list[Word]
    bound: frozenset[int] = frozenset()  # the ends that the search itself took for a ZWNJ


class Beam:
    """Margins are in log10."""

    def __init__(self, width: int, margin: float, lead: float, reach: float, sure: float = FORBIDDEN) -> None:
        self.width = width  # the most paths that go on from one gap
        self.margin = margin  # how far such a path may be behind the best one at that gap
        self.lead = lead  # how far it may be behind one that has already got further
        self.reach = reach  # how far an unknown word may be behind either; below 0, it must be ahead
        self.sure = sure  # no word ends where the model of word edges has such odds against it

    @staticmethod
    def of(name: str, width: int, weights: Weights) -> "Beam":
        return Beam(width, *[weights[f"{name}.beam_{part}"] for part in ("margin", "lead", "reach", "sure")])


class Arc:
    """A word that ends a path. Arcs are chained and used again, so that a search makes no objects."""

    score: float  # of the best path that ends with it
    state: Any  # KenLM's, after it
    end: int  # its gap, counted from the start of the sentence
    word: Word
    before: "Arc | None"
    next: "Arc | None"  # the next best that ends at the same gap
    next_kept: "Arc | None"  # the same, among those that the beam keeps
    share: float  # these three are for `break_probabilities`
    total: float
    visits: float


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

    def __init__(self, model: Model, kind: InputKind) -> None:
        weights = model.weights
        self.lexicon, self.ngrams, self.edges = model.lexicon, model.words, Edges(model.edges)
        self.edge_weight = weights.get(f"{kind.name}.edges", 0.0)
        self.edge_bias = weights.get(f"{kind.name}.edge_bias", 0.0)
        self.unknown_base, self.unknown_rate = weights["search.unknown_base"], weights["search.unknown_rate"]
        self.unknown_in_context = weights["search.unknown_in_context"]
        self.supplement_margin = weights["search.supplement_margin"] - weights["word.supplement"]
        self.prunes = not model.own.words  # the model of word edges does not know a user's own words
        self._idle: list[_Search] = []  # a thread takes one for as long as it searches

    def best(self, line: Line, beam: Beam) -> Candidate:
        """The best words of each sentence of a line."""
        try:
            search = self._idle.pop()
        except IndexError:
            search = _Search(self)
        score, ends, words = 0.0, [], []
        for first, last in reversed(line.sentences(len(line.letters))):
            search.run(line, first, last, beam)
            arc = search.tops[last - first]
            score += 0.0 if arc is None else arc.score
            while arc is not None and arc.before is not None:
                ends.append(first + arc.end)
                words.append(arc.word)
                arc = arc.before
        self._idle.append(search)
        ends.reverse()
        words.reverse()
        return Candidate(score, ends, words)

    def lattice(self, line: Line, first: int, last: int, beam: Beam) -> list[list[Arc]]:
        """For each gap of one sentence, the arcs that end there, best first."""
        search, found = _Search(self), []
        search.run(line, first, last, beam)
        for arc in search.tops:
            arcs = []
            while arc is not None:
                arcs.append(arc)
                arc = arc.next
            found.append(arcs)
        return found


class _Search:
    """The search of one sentence. Its arrays have an item for each gap, counted from the sentence's start."""

    def __init__(self, shared: Searcher) -> None:
        self.shared = shared
        self.lexicon, self.trie = self.shared.lexicon, self.shared.lexicon.trie
        self.supplement = self.shared.lexicon.supplement
        self.score_word = self.shared.ngrams.score_word
        self.arcs: list[Arc] = []
        self.origin = Arc.__new__(Arc)
        self.origin.score, self.origin.end = 0.0, 0
        self.origin.before = self.origin.next = None
        self.make_room(0)

    def make_room(self, size: int) -> None:
        self.codes = array("I", [0]) * size  # of the letter after the gap
        self.splits, self.joins = array("d", [0]) * size, array("d", [0]) * size  # their costs
        self.bests = array("d", [0]) * size  # the best score of a word of the dictionary that ends there
        self.bases = array("d", [0]) * size  # the least that an unknown word from there costs by itself
        # Of the supplement's words that end there, the one with the best score out of context, and its start.
        self.guesses, self.guess_starts = array("d", [0]) * size, array("I", [0]) * size

    def spare_arc(self) -> Arc:
        """One whose state may be written over. It stays spare unless it is given to `keep`."""
        if self.used < len(self.arcs):
            return self.arcs[self.used]
        arc = Arc.__new__(Arc)
        arc.state = State()
        self.arcs.append(arc)
        return arc

    def keep(self, arc: Arc, score: float, end: int, word: Word, before: Arc) -> None:
        arc.score, arc.end, arc.word, arc.before = score, end, word, before
        self.used += 1
        above = self.tops[end]
        if above is None or above.score < score:
            arc.next, self.tops[end] = above, arc
            return
        while above.next is not None and above.next.score >= score:
            above = above.next
        arc.next, above.next = above.next, arc

    def lay_out(self) -> None:
        """Give each gap its costs, with the opinion of the model of word edges added to them."""
        shared, size = self.shared, len(self.letters)
        if len(self.codes) < size + SIDE:
            self.make_room(size + SIDE)
        window, index = _NO_LETTERS, -SIDE  # the letters round a gap, as `Edges` takes them
        for letter in self.letters + _PADDING:
            self.codes[index + SIDE] = code = ord(letter)
            window = (window & _SEVEN_BYTES) << 8 | letter_code(code)
            index += 1
            if index < 0:
                continue
            gap = self.gaps[index]
            split, join = gap.split, gap.join
            if split + join < FORBIDDEN and 0 < index < size:
                odds = shared.edges.odds(window)
                lean = (odds - shared.edge_bias) * shared.edge_weight
                if odds < -self.beam.sure and shared.prunes and join <= _CHEAP:
                    split = FORBIDDEN
                elif lean > 0:
                    join += lean
                else:
                    split -= lean
            self.splits[index], self.joins[index] = split, join
            self.bests[index] = self.guesses[index] = _NONE

    def run(self, line: Line, first: int, last: int, beam: Beam) -> None:
        """`first` is the start of a sentence, or of the line."""
        shared, size = self.shared, last - first
        self.letters: str = line.letters[first:last]
        self.gaps: list[Gap] = line.gaps[first : last + 1] if first else line.gaps
        self.tops: list[Arc | None] = [None] * (size + 1)  # the best of the arcs that end at each gap
        self.beam: Beam = beam
        self.used: int = 0  # arcs
        self.leader: float = _NONE  # the best score beyond the gap in hand,
        self.leader_end: int = 0  # and where it is
        self.furthest: int = 0
        self.lay_out()
        self.origin.state = shared.ngrams.sentence_start if first or line.opening is None else line.opening
        self.bests[0], self.tops[0] = 0.0, self.origin
        unknown, calls = _NONE, 0  # a bound on the score of being inside an unknown word; how often it won
        for start in range(size + 1):
            if start == self.leader_end:
                self.find_leader(start)
            if self.guesses[start] + shared.supplement_margin > max(self.bests[start], self.leader):
                self.add_supplement_word(start)
            top = self.bests[start]
            if unknown - self.splits[start] + beam.reach > max(top, self.leader):
                calls += 1
                is_noise = calls >= 2 * _LONGEST_UNKNOWN + 0.6 * start
                top = self.add_unknown_words(start, _LONGEST_IN_NOISE if is_noise else _LONGEST_UNKNOWN)
            unknown -= self.joins[start]
            self.bests[start] = _NONE  # from here on, it says whether an unknown word may start there
            if top > _NONE and top + beam.lead >= self.leader and start < size:
                arc = self.tops[start]
                assert arc is not None
                _keep_survivors(arc, max(top - beam.margin, self.leader - beam.lead), beam.width)
                if self.codes[start] < _ASCII:
                    self.add_word(start + 1, self.lexicon.word(CLASSES[chr(self.codes[start])]), 0.0, arc)
                else:
                    self.bests[start], unknown = top, max(unknown, top - shared.unknown_base)
                    self.bases[start] = shared.unknown_base
                    self.add_known_words(start, arc)
                    self.find_supplement_words(start, top)
            unknown -= shared.unknown_rate

    def find_leader(self, start: int) -> None:
        self.leader = _NONE
        for end in range(start + 1, self.furthest + 1):
            if self.bests[end] > self.leader:
                self.leader, self.leader_end = self.bests[end], end

    def add_known_words(self, start: int, top: Arc) -> None:
        """Walk the dictionary from a gap, and go on from its arcs with each word that is found."""
        trie, lexicon = self.trie, self.lexicon
        cost, node, has_heh = 0.0, ROOT, False
        for end in range(start + 1, len(self.letters) + 1):
            code, previous, join = self.codes[end - 1], node, self.joins[end]
            has_heh = has_heh or code == _HEH_CODE
            if has_heh:  # the trie has no ه, so each spelling is looked up
                entry = lexicon.loose_entry(self.key(start, end))
            else:
                node = trie.child(previous, code)
                entry = trie.entry_at(node)
            if entry == ABSENT:
                break
            if entry > 0 and self.splits[end] != FORBIDDEN:
                word = None if has_heh else lexicon.met(node)
                if word is None:
                    word = lexicon.word(self.key(start, end))
                self.add_word(end, word, cost + self.splits[end], top)
            if join == FORBIDDEN:
                break
            cost += join
            if code == _BARI_YE_CODE and join and not has_heh:
                node = trie.child(previous, _YE_CODE)
                if node == NOWHERE:
                    break

    def find_supplement_words(self, start: int, score: float) -> None:
        """Walk the supplement from a gap that a path reaches with `score`, and note each word at its end.

        Few of them will prove better than the dictionary's words, so none is scored in context yet.
        """
        cell = self.supplement.start
        for end in range(start + 1, len(self.letters) + 1):
            cell = self.supplement.follow(cell, self.codes[end - 1])
            if not cell:
                break
            if sources_of(cell):
                guess = score + log_probability_of(cell) - self.splits[end]
                if guess > self.guesses[end]:
                    self.guesses[end], self.guess_starts[end] = guess, start
            score -= self.joins[end]

    def add_supplement_word(self, end: int) -> None:
        """Add the best of the supplement's words that end at a gap, unless the dictionary has it."""
        start = self.guess_starts[end]
        key, arc, cost = self.key(start, end), self.tops[start], self.splits[end]
        if arc is None or self.lexicon.lists(key):
            self.guesses[end] = _NONE
            return
        for gap in range(start + 1, end):
            cost += self.joins[gap]
        word, new = self.lexicon.word(key), self.spare_arc()
        score = self.score_word(arc.state, word.text, new.state)
        score = arc.score + score - cost - self.lexicon.search_cost(word)
        self.keep(new, score, end, word, arc)
        self.bests[end], self.guesses[end] = max(self.bests[end], score), FORBIDDEN

    def add_word(self, end: int, word: Word, cost: float, top: Arc) -> None:
        cost += self.lexicon.search_cost(word)
        arc: Arc | None = top
        # Past this bound, not even a certain word would do.
        while arc is not None and arc.score - cost > self.bests[end] - self.beam.margin:
            new = self.spare_arc()
            score = self.score_word(arc.state, word.text, new.state)
            score = arc.score + score - cost
            if score > self.bests[end] - self.beam.margin:
                self.keep(new, score, end, word, arc)
                self.bests[end] = max(self.bests[end], score)
                if score > self.leader:
                    self.leader, self.leader_end = score, end
            arc = arc.next_kept
        self.furthest = max(self.furthest, end)

    def key(self, start: int, end: int) -> str:
        for at in range(start, end - 1):
            if self.codes[at] == _BARI_YE_CODE:
                return with_inner_ye(self.letters[start:end])
        return self.letters[start:end]

    def add_unknown_words(self, end: int, longest: int) -> float:
        """Add those that end at a gap and may be the best there. Return the best score there."""
        shared, lexicon, last = self.shared, self.lexicon, self.gaps[end]
        top, cost = self.bests[end], self.splits[end]
        for start in range(end - 1, -1, -1):
            if start + 1 < end:
                cost += self.joins[start + 1]
            if cost == FORBIDDEN or (end - start > longest and max(top, self.leader) > _NONE):
                break
            room = self.bests[start] - cost + self.beam.reach - max(top, self.leader)
            for_length = shared.unknown_rate * (end - start)
            # An unknown word seldom costs less than this, so a span that cannot win even so is not scored.
            if self.bests[start] == _NONE or room <= self.bases[start] + for_length:
                continue
            if self.guesses[end] == FORBIDDEN and self.guess_starts[end] == start:
                continue  # it was added as a word of the supplement
            key, first, arc = self.key(start, end), self.gaps[start], self.tops[start]
            entry = self.trie.entry(key)
            is_unknown = entry in (ABSENT, PREFIX)
            edges = first.unknown_edge + last.unknown_edge if is_unknown else 0.0
            limit = room - edges - shared.unknown_in_context
            # With no limit there is no other path, and there must be one.
            if arc and (
                limit == FORBIDDEN or (lexicon.may_cost_under(key, limit) if is_unknown else entry < 0)
            ):
                word, new = lexicon.word(key), self.spare_arc()
                score = self.score_word(arc.state, word.text, new.state)
                score = arc.score + score - cost - edges - lexicon.search_cost(word)
                self.keep(new, score, end, word, arc)
                top = max(top, score)
            elif is_unknown:  # its letters are too unlikely, and a longer word from there has them too
                self.bases[start] = max(self.bases[start], lexicon.rough_cost(key) - for_length - _SLACK)
        return top


def _log_add(first: float, second: float) -> float:
    """Return the log10 of the sum of two probabilities, which are given in log10."""
    larger, smaller = max(first, second), min(first, second)
    return larger if smaller == _NONE else larger + log10(1.0 + 10.0 ** (smaller - larger))


def break_probabilities(lattice: list[list[Arc]]) -> list[float]:
    """Return the posterior probability of a break at each gap, by the forward-backward algorithm.

    A state's total is the log10 of its paths' probability over that of its best path, so it stays in range.
    """
    bests = []
    for arcs in lattice:
        by_state: dict[Any, Arc] = {}  # the best arc into each state, from which later arcs go on
        tops = [by_state.setdefault(arc.state, arc) for arc in arcs] if len(arcs) > 1 else arcs
        bests.append(tops)
        for index, arc in enumerate(arcs):
            top = tops[index]
            arc.visits = 0.0
            arc.share = (0.0 if arc.before is None else arc.before.total) + arc.score - top.score
            arc.total = arc.share if arc is top else _NONE
            if arc is not top:
                top.total = _log_add(top.total, arc.share)
    whole = _NONE
    for arc in lattice[-1]:
        whole = _log_add(whole, arc.total + arc.score)
    for arc in lattice[-1]:
        arc.visits = 10.0 ** (arc.total + arc.score - whole)
    found = [1.0] * len(lattice)
    for end in range(len(lattice) - 1, 0, -1):
        arcs, tops, visits = lattice[end], bests[end], 0.0
        for index, arc in enumerate(arcs):
            top = tops[index]
            if arc.before is not None:
                share = top.visits * 10.0 ** (arc.share - top.total)
                arc.before.visits += share
                visits += share
        found[end] = min(visits, 1.0)
    return found
