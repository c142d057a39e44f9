# cython: boundscheck=False
"""Finds word breaks by beam search over a lattice of words, scored by the n-gram word model.

The arcs are words of the dictionary, words of the supplementary lexicon, and out-of-vocabulary ("unknown")
spans, which the spelling models score. Each break and join adds its cost from `gaps.py`, and the log-odds of
the boundary model (`model/edges.py`). Each pair of words adds the weighted PMI of their clusters. Paths are
recombined if they have the same state, which is KenLM's state and the clusters of the last word.
"""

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
_MAX_FORCED_JOIN_COST = 1.0  # the most that a join may cost, for the boundary model to force it
_NO_PATH = -FORBIDDEN
_SEVEN_BYTES = 0xFFFFFFFFFFFFFF
_PADDING, _NO_LETTERS = " " * SIDE, int.from_bytes(bytes([OUTSIDE]) * SIDE, "big")


class Candidate(NamedTuple):
    """One segmentation of a line or a sentence."""

    score: float
    ends: list[int]  # the gap after each word
    words: list[Word]
    bound: frozenset[int] = frozenset()  # the ends that the search itself took for a ZWNJ


class Beam:
    """The pruning thresholds of a search, as differences of log10 probability."""

    def __init__(
        self,
        width: int,
        margin: float,
        lookahead_margin: float,
        unknown_margin: float,
        boundary_cutoff: float = FORBIDDEN,
    ) -> None:
        self.width = width  # the most paths that go on from one gap
        self.margin = margin  # how far such a path may be behind the best one at that gap
        self.lookahead_margin = lookahead_margin  # how far it may be behind one that has already got further
        # How far an unknown word may be behind either; if negative, it must be ahead.
        self.unknown_margin = unknown_margin
        # No word ends where the boundary model has such odds against it.
        self.boundary_cutoff = boundary_cutoff

    @staticmethod
    def of(name: str, width: int, weights: Weights) -> "Beam":
        """Return the beam that the weights give a kind of input, or the one named "wide"."""
        thresholds = ("margin", "lookahead_margin", "unknown_margin", "boundary_cutoff")
        return Beam(width, *[weights[f"{name}.beam_{threshold}"] for threshold in thresholds])


class Arc:
    """A word that ends a path. Arcs are linked and reused, so that a search allocates nothing."""

    score: float  # of the best path that ends with it
    state: Any  # KenLM's, after it
    clusters: int  # of its word
    end: int  # its gap, counted from the start of the sentence
    word: Word
    before: "Arc | None"
    next: "Arc | None"  # the next best that ends at the same gap
    next_kept: "Arc | None"  # the same, among those that the beam keeps
    # For `break_probabilities`. The first two are in log10, relative to the best path into its state.
    forward: float  # the forward probability of the paths that end with this arc
    state_forward: float  # on the best arc into a state, that of all the paths into the state
    posterior: float  # on the same arc, the state's posterior probability

    def has_state_of(self, other: "Arc") -> bool:
        """Return whether every word would score the same after both arcs."""
        return self.clusters == other.clusters and self.state == other.state


def _keep_survivors(best: Arc, min_score: float, width: int) -> None:
    """Link the arcs that stay in the beam: the best into each state, up to `width` of them."""
    last, arc, count = best, best.next, 1
    best.next_kept = None
    while arc is not None and arc.score >= min_score and count < width:
        other: Arc | None = best
        while other is not None and not other.has_state_of(arc):
            other = other.next_kept
        if other is None:
            last.next_kept, arc.next_kept = arc, None
            last, count = arc, count + 1
        arc = arc.next


class Searcher:
    """Searches the lines of one kind of input with one model. Threads may share it."""

    def __init__(self, model: Model, kind: InputKind) -> None:
        weights = model.weights
        self.lexicon, self.ngrams, self.edges = model.lexicon, model.words, Edges(model.edges)
        self.edge_weight = weights.get(f"{kind.name}.edges", 0.0)
        self.edge_bias = weights.get(f"{kind.name}.edge_bias", 0.0)
        self.clusters, self.cluster_weight = model.clusters, weights.get(f"{kind.name}.clusters", 0.0)
        self.unknown_base, self.unknown_rate = weights["search.unknown_base"], weights["search.unknown_rate"]
        self.unknown_in_context = weights["search.unknown_in_context"]
        self.supplement_margin = weights["search.supplement_margin"] - weights["word.supplement"]
        self.prunes_by_boundary = not model.own.words  # the boundary model does not know a user's own words
        self._idle: list[_Search] = []  # a thread takes one for as long as it searches

    def best(self, line: Line, beam: Beam) -> Candidate:
        """Return the best segmentation of a line, which is searched one sentence at a time."""
        try:
            search = self._idle.pop()
        except IndexError:
            search = _Search(self)
        score, ends, words = 0.0, [], []
        for first, last in reversed(line.sentences(len(line.letters))):
            search.run(line, first, last, beam)
            arc = search.best_arcs[last - first]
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
        """Return the lattice of one sentence: for each gap, the arcs that end there, best first."""
        search, arcs_by_gap = _Search(self), []
        search.run(line, first, last, beam)
        for arc in search.best_arcs:
            arcs = []
            while arc is not None:
                arcs.append(arc)
                arc = arc.next
            arcs_by_gap.append(arcs)
        return arcs_by_gap


class _Search:
    """The search of one sentence. Its arrays have an item for each gap, counted from the sentence's start."""

    def __init__(self, shared: Searcher) -> None:
        self.shared = shared
        self.lexicon, self.trie = self.shared.lexicon, self.shared.lexicon.trie
        self.supplement = self.shared.lexicon.supplement
        self.score_word = self.shared.ngrams.score_word
        self.arcs: list[Arc] = []
        self.origin = Arc.__new__(Arc)
        self.origin.score, self.origin.end, self.origin.clusters = 0.0, 0, 0
        self.origin.before = self.origin.next = None
        self.allocate(0)

    def allocate(self, size: int) -> None:
        """Allocate the arrays for a sentence of `size` gaps."""
        self.codes = array("I", [0]) * size  # of the letter after the gap
        self.split_costs, self.join_costs = array("d", [0]) * size, array("d", [0]) * size
        # The best score of a word of the dictionary that ends there.
        self.best_scores = array("d", [0]) * size
        # The least that an unknown word from there costs by itself.
        self.unknown_floors = array("d", [0]) * size
        # The score out of context of the supplement's best word that ends there, and its start. The score
        # becomes FORBIDDEN once that word has been added.
        self.supplement_scores, self.supplement_starts = array("d", [0]) * size, array("I", [0]) * size

    def spare_arc(self) -> Arc:
        """Return an arc whose state may be overwritten. It stays spare unless it is given to `keep`."""
        if self.used < len(self.arcs):
            return self.arcs[self.used]
        arc = Arc.__new__(Arc)
        arc.state = State()
        self.arcs.append(arc)
        return arc

    def score_after(self, arc: Arc, word: Word, new: Arc) -> float:
        """Return the score of a path that goes on from `arc` with a word, and put its state into `new`."""
        score: float = self.score_word(arc.state, word.text, new.state)
        new.clusters = self.lexicon.clusters_of(word)
        if arc is not self.origin:
            score += self.shared.cluster_weight * self.shared.clusters.pmi(arc.clusters, new.clusters)
        return arc.score + score

    def keep(self, arc: Arc, score: float, end: int, word: Word, before: Arc) -> None:
        """Add an arc to those that end at a gap, which are kept in order of score."""
        arc.score, arc.end, arc.word, arc.before = score, end, word, before
        self.used += 1
        above = self.best_arcs[end]
        if above is None or above.score < score:
            arc.next, self.best_arcs[end] = above, arc
            return
        while above.next is not None and above.next.score >= score:
            above = above.next
        arc.next, above.next = above.next, arc

    def set_gap_costs(self) -> None:
        """Set the costs of a break and a join at each gap, with the boundary model's log-odds added."""
        shared, size = self.shared, len(self.letters)
        if len(self.codes) < size + SIDE:
            self.allocate(size + SIDE)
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
                for_break = (odds - shared.edge_bias) * shared.edge_weight
                if (
                    odds < -self.beam.boundary_cutoff
                    and shared.prunes_by_boundary
                    and join <= _MAX_FORCED_JOIN_COST
                ):
                    split = FORBIDDEN
                elif for_break > 0:
                    join += for_break
                else:
                    split -= for_break
            self.split_costs[index], self.join_costs[index] = split, join
            self.best_scores[index] = self.supplement_scores[index] = _NO_PATH

    def run(self, line: Line, first: int, last: int, beam: Beam) -> None:
        """Build the lattice between two gaps. `first` is the start of a sentence, or of the line."""
        shared, size = self.shared, last - first
        self.letters: str = line.letters[first:last]
        self.gaps: list[Gap] = line.gaps[first : last + 1] if first else line.gaps
        self.best_arcs: list[Arc | None] = [None] * (size + 1)  # the best of the arcs that end at each gap
        self.beam: Beam = beam
        self.used: int = 0  # arcs
        self.best_ahead: float = _NO_PATH  # the best score beyond the current gap,
        self.best_ahead_at: int = 0  # and where it is
        self.furthest: int = 0
        self.set_gap_costs()
        self.origin.state = (
            shared.ngrams.sentence_start if first or line.start_state is None else line.start_state
        )
        self.best_scores[0], self.best_arcs[0] = 0.0, self.origin
        # An upper bound on the score of a path inside an unknown word, and how often it has called for one to
        # be scored.
        unknown_bound, unknown_tries = _NO_PATH, 0
        for start in range(size + 1):
            if start == self.best_ahead_at:
                self.find_best_ahead(start)
            if self.supplement_scores[start] + shared.supplement_margin > max(
                self.best_scores[start], self.best_ahead
            ):
                self.add_supplement_word(start)
            best = self.best_scores[start]
            if unknown_bound - self.split_costs[start] + beam.unknown_margin > max(best, self.best_ahead):
                unknown_tries += 1
                is_noise = unknown_tries >= 2 * _LONGEST_UNKNOWN + 0.6 * start
                best = self.add_unknown_words(start, _LONGEST_IN_NOISE if is_noise else _LONGEST_UNKNOWN)
            unknown_bound -= self.join_costs[start]
            # From here on, it says whether an unknown word may start there.
            self.best_scores[start] = _NO_PATH
            if best > _NO_PATH and best + beam.lookahead_margin >= self.best_ahead and start < size:
                arc = self.best_arcs[start]
                assert arc is not None
                _keep_survivors(
                    arc, max(best - beam.margin, self.best_ahead - beam.lookahead_margin), beam.width
                )
                if self.codes[start] < _ASCII:
                    self.add_word(start + 1, self.lexicon.word(CLASSES[chr(self.codes[start])]), 0.0, arc)
                else:
                    self.best_scores[start], unknown_bound = (
                        best,
                        max(unknown_bound, best - shared.unknown_base),
                    )
                    self.unknown_floors[start] = shared.unknown_base
                    self.add_known_words(start, arc)
                    self.find_supplement_words(start, best)
            unknown_bound -= shared.unknown_rate

    def find_best_ahead(self, start: int) -> None:
        """Find the best score at any gap after `start`."""
        self.best_ahead = _NO_PATH
        for end in range(start + 1, self.furthest + 1):
            if self.best_scores[end] > self.best_ahead:
                self.best_ahead, self.best_ahead_at = self.best_scores[end], end

    def add_known_words(self, start: int, top: Arc) -> None:
        """Walk the dictionary from a gap, and extend the paths that end there with each word found."""
        trie, lexicon = self.trie, self.lexicon
        cost, node, has_heh = 0.0, ROOT, False
        for end in range(start + 1, len(self.letters) + 1):
            code, previous, join = self.codes[end - 1], node, self.join_costs[end]
            has_heh = has_heh or code == _HEH_CODE
            if has_heh:  # the trie has no ه, so each spelling is looked up
                entry = lexicon.loose_entry(self.key(start, end))
            else:
                node = trie.child(previous, code)
                entry = trie.entry_at(node)
            if entry == ABSENT:
                break
            if entry > 0 and self.split_costs[end] != FORBIDDEN:
                word = None if has_heh else lexicon.cached_word(node)
                if word is None:
                    word = lexicon.word(self.key(start, end))
                self.add_word(end, word, cost + self.split_costs[end], top)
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
                estimate = score + log_probability_of(cell) - self.split_costs[end]
                if estimate > self.supplement_scores[end]:
                    self.supplement_scores[end], self.supplement_starts[end] = estimate, start
            if self.join_costs[end] == FORBIDDEN:
                break
            score -= self.join_costs[end]

    def add_supplement_word(self, end: int) -> None:
        """Add the best of the supplement's words that end at a gap, unless the dictionary has it."""
        start = self.supplement_starts[end]
        key, arc, cost = self.key(start, end), self.best_arcs[start], self.split_costs[end]
        if arc is None or self.lexicon.in_dictionary(key):
            self.supplement_scores[end] = _NO_PATH
            return
        for gap in range(start + 1, end):
            cost += self.join_costs[gap]
        word, new = self.lexicon.word(key), self.spare_arc()
        score = self.score_after(arc, word, new) - cost - self.lexicon.search_cost(word)
        self.keep(new, score, end, word, arc)
        self.best_scores[end], self.supplement_scores[end] = max(self.best_scores[end], score), FORBIDDEN

    def add_word(self, end: int, word: Word, cost: float, top: Arc) -> None:
        """Extend each surviving path, from `top` down, with a word that ends at the gap `end`."""
        cost += self.lexicon.search_cost(word)
        arc: Arc | None = top
        # Past this bound, not even a certain word would do.
        while arc is not None and arc.score - cost > self.best_scores[end] - self.beam.margin:
            new = self.spare_arc()
            score = self.score_after(arc, word, new) - cost
            if score > self.best_scores[end] - self.beam.margin:
                self.keep(new, score, end, word, arc)
                self.best_scores[end] = max(self.best_scores[end], score)
                if score > self.best_ahead:
                    self.best_ahead, self.best_ahead_at = score, end
            arc = arc.next_kept
        self.furthest = max(self.furthest, end)

    def key(self, start: int, end: int) -> str:
        """Return the letters between two gaps as the dictionary spells them, with ی for an inner ے."""
        for at in range(start, end - 1):
            if self.codes[at] == _BARI_YE_CODE:
                return with_inner_ye(self.letters[start:end])
        return self.letters[start:end]

    def add_unknown_words(self, end: int, longest: int) -> float:
        """Add the unknown words that end at a gap and may be the best there. Return the best score there."""
        shared, lexicon, last = self.shared, self.lexicon, self.gaps[end]
        best, cost = self.best_scores[end], self.split_costs[end]
        for start in range(end - 1, -1, -1):
            if start + 1 < end:
                cost += self.join_costs[start + 1]
            if cost == FORBIDDEN or (end - start > longest and max(best, self.best_ahead) > _NO_PATH):
                break
            budget = self.best_scores[start] - cost + self.beam.unknown_margin - max(best, self.best_ahead)
            length_cost = shared.unknown_rate * (end - start)
            # An unknown word seldom costs less than this, so a span that cannot win even so is not scored.
            if self.best_scores[start] == _NO_PATH or budget <= self.unknown_floors[start] + length_cost:
                continue
            if self.supplement_scores[end] == FORBIDDEN and self.supplement_starts[end] == start:
                continue  # it was added as a word of the supplement
            key, first, arc = self.key(start, end), self.gaps[start], self.best_arcs[start]
            entry = self.trie.entry(key)
            is_unknown = entry in (ABSENT, PREFIX)
            boundary_cost = first.unknown_edge + last.unknown_edge if is_unknown else 0.0
            limit = budget - boundary_cost - shared.unknown_in_context
            # With no limit there is no other path, and there must be one.
            if arc and (
                limit == FORBIDDEN or (lexicon.may_cost_under(key, limit) if is_unknown else entry < 0)
            ):
                word, new = lexicon.word(key), self.spare_arc()
                score = self.score_after(arc, word, new) - cost - boundary_cost - lexicon.search_cost(word)
                self.keep(new, score, end, word, arc)
                best = max(best, score)
            elif is_unknown:  # its letters are too unlikely, and a longer word from there has them too
                self.unknown_floors[start] = max(
                    self.unknown_floors[start], lexicon.rough_cost(key) - length_cost - _SLACK
                )
        return best


def _log_add(first: float, second: float) -> float:
    """Return the log10 of the sum of two probabilities, which are given in log10."""
    larger, smaller = max(first, second), min(first, second)
    return larger if smaller == _NO_PATH else larger + log10(1.0 + 10.0 ** (smaller - larger))


def break_probabilities(lattice: list[list[Arc]]) -> list[float]:
    """Return the posterior probability of a break at each gap, by the forward-backward algorithm.

    A state's total is the log10 of its paths' probability over that of its best path, so it stays in range.
    """
    state_arcs_by_gap = []
    for arcs in lattice:
        by_state: dict[Any, Arc] = {}  # the best arc into each state, from which later arcs go on
        tops = arcs
        if len(arcs) > 1:
            tops = [by_state.setdefault((arc.state, arc.clusters), arc) for arc in arcs]
        state_arcs_by_gap.append(tops)
        for index, arc in enumerate(arcs):
            top = tops[index]
            arc.posterior = 0.0
            arc.forward = (0.0 if arc.before is None else arc.before.state_forward) + arc.score - top.score
            arc.state_forward = arc.forward if arc is top else _NO_PATH
            if arc is not top:
                top.state_forward = _log_add(top.state_forward, arc.forward)
    log_normaliser = _NO_PATH
    for arc in lattice[-1]:
        log_normaliser = _log_add(log_normaliser, arc.state_forward + arc.score)
    for arc in lattice[-1]:
        arc.posterior = 10.0 ** (arc.state_forward + arc.score - log_normaliser)
    probabilities = [1.0] * len(lattice)
    for end in range(len(lattice) - 1, 0, -1):
        arcs, tops, at_gap = lattice[end], state_arcs_by_gap[end], 0.0
        for index, arc in enumerate(arcs):
            top = tops[index]
            if arc.before is not None:
                flow = top.posterior * 10.0 ** (arc.forward - top.state_forward)
                arc.before.posterior += flow
                at_gap += flow
        probabilities[end] = min(at_gap, 1.0)
    return probabilities
