"""Finds the words that were misread as some letters and spaces, by beam search under a noisy channel.

The search moves along the reading. A hypothesis is a node of the dictionary's trie, with the word model's
state after the last whole word. Until its word ends, it is scored as the commonest word that it could still
become.
"""

from operator import attrgetter
from typing import Any, NamedTuple

from kenlm import State

from wordseg_lm.decoding.line import FORBIDDEN
from wordseg_lm.decoding.mending.vocabulary import Vocabulary
from wordseg_lm.model.channel import COMMA, LONGEST
from wordseg_lm.model.entries import LETTER_BITS, ROOT
from wordseg_lm.model.model import Model
from wordseg_lm.script import atoms

FIXED = "#"  # stands in the reading for a token that is not to be changed
_LONGEST_COPY = 14  # letters in an unknown word
_MIN_UNKNOWN_COST = 2.0  # what an unknown word costs at least, besides 1 for each letter
_POSTERIOR_SCALE = 0.7  # scores are flattened by this factor before they give a posterior
_MAX_EXPONENT = 20.0  # against overflow
_CONTEXT_BONUS = 0.3  # log10; how much context may add to the look-ahead where a word ends
_SLACK = 0.3  # log10; added to the depth of a full beam, to give the margin at the next position
_CACHE_SLOTS = 4096  # slots in the cache of the word model's scores
_NO_PATH = -FORBIDDEN
_score = attrgetter("score")


class DecodedWord(NamedTuple):
    """A word of the best path, with its span in the reading."""

    start: int
    end: int
    word: str
    is_copy: bool  # these two are as in `Step`
    has_comma: bool
    cost: float  # in the channel
    posterior: float  # among the paths that end a word where it ends


class Rule:
    """A node in a trie of truths. `cost` is of the truth that ends here, and `min_cost` the least below."""

    def __init__(self, letter: str, min_cost: float) -> None:
        self.letter, self.code, self.bit = letter, ord(letter), LETTER_BITS.get(letter, 0)
        self.cost, self.min_cost = FORBIDDEN, min_cost
        self.is_copy = False  # whether only spaces differ between this truth and the reading
        self.children: list[Rule] = []
        self.endings: list[Rule] = []  # those that end a word: a space or a comma

    def add(self, truth: str, cost: float, is_copy: bool) -> None:
        """Add a truth below this root. Give the cheapest first, to keep each node's children in order."""
        rule = self
        for letter in truth:
            siblings = rule.endings if letter == " " or letter == COMMA else rule.children
            for rule in siblings:
                if rule.code == ord(letter):
                    break
            else:
                rule = Rule(letter, cost)
                siblings.append(rule)
        rule.cost, rule.is_copy = cost, is_copy


class Step:
    """A word on a path. It stands for the reading from the end of the word before, up to `end`."""

    text: str
    end: int
    before: "Step | None"
    state: Any
    state_hash: int
    key: int  # in the cache of queries
    score: float  # of its path
    cost: float  # the channel's cost, which that score includes
    is_copy: bool  # an unknown word or a fixed token, which is as it was read
    has_comma: bool  # a comma that was misread as a letter follows it


class Prefix:
    """A hypothesis: a path of whole words, and then the start of a word."""

    word: Step  # the last whole word
    node: int
    score: float  # with the look-ahead of its node
    cost: float


class Search:
    """The search of one line, with a beam of `width` hypotheses. `rules` is a `rules.Rules`."""

    def __init__(self, vocabulary: Vocabulary, rules: Any, model: Model, width: int) -> None:
        self.rules, self.width, weights = rules, width, model.weights
        self.lexicon, self.trie, self.ngrams = model.lexicon, model.lexicon.trie, model.words
        self.texts, self.costs = vocabulary.texts, vocabulary.costs
        self.lookaheads, self.next_letters = vocabulary.lookaheads, vocabulary.next_letters
        self.margin, self.word_cost = weights["mend.beam_margin"], weights["mend.word"]
        self.unknown_cost, self.unfavoured_cost = weights["mend.unknown"], weights["mend.unlisted_letter"]
        self.space_copy, self.space_lost, self.copy_costs = (
            rules.space_kept,
            rules.space_lost,
            rules.copy_costs,
        )
        # A direct-mapped cache, by state and node, of each word and what it adds to a score.
        self.score_cache: list[Step | None] = [None] * _CACHE_SLOTS

    def run(
        self, reading: str, fixed: dict[int, str], penalties: list[float], favoured: list[str], state: Any
    ) -> list[DecodedWord]:
        """Return the words of the best path.

        `fixed` has the token that each FIXED stands for. For each position, `penalties` has the extra cost of
        an edit, and `favoured` any letters that the recogniser thought likely. `state` is KenLM's.
        """
        size = len(reading)
        self.reading, self.fixed, self.penalties, self.favoured = reading, fixed, penalties, favoured
        self.kept: list[list[Prefix]] = []  # the beam at each position so far, best first
        self.endings: list[list[Step]] = [[] for _ in range(size + 1)]  # the words that end at each position
        self.starts: list[Step | None] = [None] * (size + 1)  # the best of them
        first = Step.__new__(Step)
        first.text, first.end, first.before, first.state, first.state_hash = "", 0, None, state, hash(state)
        first.score, first.cost, first.is_copy, first.has_comma = 0.0, 0.0, True, False
        self.current_margin = self.margin
        for end in range(size + 1):
            self.beam: dict[int, Prefix] = {}  # by state and node, which paths must share to be merged
            self.end, self.floor, self.adds_until_pruning = end, _NO_PATH, self.width + self.width // 2
            if end == 0:
                self.add(first, ROOT, 0.0, 0.0)
            elif reading[end - 1] == FIXED:
                self.pass_fixed(end - 1)
            else:
                # Nearest first, to raise the floor early.
                for start in range(end - 1, max(-1, end - LONGEST - 1), -1):
                    self.extend(start, self.kept[start])
                self.ensure_a_path()
                self.copy_unknown(end)
            self.extend(end, self.survivors())  # letters that were not read at all
            self.kept.append(kept := self.survivors())
            # A full beam is likely to be as shallow at the next position, and knowing that saves work.
            is_full = len(kept) == self.width
            self.current_margin = (
                min(self.margin, kept[0].score - self.floor + _SLACK) if is_full else self.margin
            )
            if end >= LONGEST:
                self.kept[end - LONGEST] = []
        path, last = [], max(self.words_ending_at(size), key=_score)
        while (before := last.before) is not None:
            cost, posterior = last.cost - before.cost, _posterior(self.endings[last.end], last)
            path.append(
                DecodedWord(before.end, last.end, last.text, last.is_copy, last.has_comma, cost, posterior)
            )
            last = before
        return path[::-1]

    def survivors(self) -> list[Prefix]:
        """Return the best hypotheses at the current position, and raise the floor to the worst of them."""
        best = []
        for prefix in self.beam.values():
            if prefix.score >= self.floor:
                best.append(prefix)
        best.sort(key=_score, reverse=True)
        if len(best) > self.width:
            del best[self.width :]
            prefix = best[-1]
            self.floor = prefix.score
        self.adds_until_pruning = self.width // 2 + 1
        return best

    def add(self, word: Step, node: int, score: float, cost: float) -> None:
        """Add a hypothesis at the current position, unless a better one has the same state and node."""
        prefix = self.beam.get(key := word.state_hash ^ node)
        if prefix is None:
            prefix = self.beam[key] = Prefix.__new__(Prefix)
        elif prefix.score >= score:
            return
        prefix.word, prefix.node, prefix.score, prefix.cost = word, node, score, cost
        if score - self.current_margin > self.floor:
            self.floor = score - self.current_margin
        self.adds_until_pruning -= 1
        if not self.adds_until_pruning:
            self.survivors()
        if node == ROOT:
            best = self.starts[self.end]
            if best is None or score > best.score:
                self.starts[self.end] = _step(word, word.before, word.end, score, cost)

    def extend(self, start: int, prefixes: list[Prefix]) -> None:
        """Extend hypotheses by each truth for the reading from `start` to the current position."""
        tree = self.rules.tree(self.reading[start : self.end])
        if tree is None:
            return
        self.start, place = start, start
        for other in range(start + 1, self.end):  # the word that the recogniser was surest of decides
            if self.reading[other] != " " and (
                self.reading[place] == " " or self.penalties[other] > self.penalties[place]
            ):
                place = other
        self.penalty, self.favoured_here = self.penalties[place], self.favoured[place]
        for prefix in prefixes:
            if prefix.score - tree.min_cost + _CONTEXT_BONUS <= self.floor:
                break
            self.walk(tree, prefix.word, prefix.node, prefix.score, prefix.cost, 0)

    def walk(self, rule: Rule, word: Step, node: int, score: float, cost: float, letters: int) -> None:
        """Follow the trie of truths and the dictionary together. `letters` of the truth have been taken."""
        step_cost = rule.cost if rule.is_copy else rule.cost + self.penalty
        if score - step_cost > self.floor:
            self.add(word, node, score - step_cost, cost + step_cost)
        next_letters = self.next_letters[node]
        for child in rule.children:
            if score - child.min_cost <= self.floor:
                break
            if next_letters & child.bit:
                below = self.trie.child(node, child.code)
                reached = score + self.lookaheads[below] - self.lookaheads[node]
                if self.favoured_here and child.letter not in self.favoured_here:
                    reached -= self.unfavoured_cost
                if reached - child.min_cost > self.floor:
                    self.walk(child, word, below, reached, cost, letters + 1)
        for child in rule.endings:
            if score - child.min_cost + (_CONTEXT_BONUS if node != ROOT else 0.0) > self.floor:
                self.end_word(child, word, node, score, cost, letters)

    def end_word(self, rule: Rule, word: Step, node: int, score: float, cost: float, letters: int) -> None:
        """End a hypothesis's word at a space or a comma of the truth, and go on with the rest."""
        if node != ROOT:
            end = self.end if not (rule.children or rule.endings) else self.after_letters(letters)
            ended = self.finished_word(word, node, end, score, cost, self.floor + rule.min_cost)
            if ended is None:
                return
            word, score = ended, ended.score
            if rule.letter == COMMA:
                word = self.scored_step(word, atoms.COMMA, end, score, cost)
                word.text, word.before, word.has_comma, score = ended.text, ended.before, True, word.score
            self.endings[end].append(
                _step(word, word.before, word.end, score - rule.min_cost, cost + rule.min_cost)
            )
        elif rule.letter == COMMA:
            return
        self.walk(rule, word, ROOT, score, cost, letters)

    def after_letters(self, letters: int) -> int:
        """Return the position after so many letters of the part of the reading that is being matched."""
        position = self.start
        while letters and position < self.end:
            letters -= self.reading[position] != " "
            position += 1
        return position

    def finished_word(
        self, word: Step, node: int, end: int, score: float, cost: float, min_score: float
    ) -> Step | None:
        """Return the word at a node, if there is one and its path scores more than `min_score`."""
        if self.costs[node] >= FORBIDDEN or end <= word.end:
            return None
        if end == word.end + 1 and self.reading[word.end] == " ":
            return None
        key = word.state_hash ^ node
        cached = self.score_cache[key & _CACHE_SLOTS - 1]
        if cached is None or cached.key != key:
            text = self.texts[node]
            step_cost = self.lookaheads[node] + self.word_cost + self.costs[node]
            cached = self.scored_step(word, text, end, -step_cost, 0.0)
            cached.before, cached.key = None, key
            self.score_cache[key & _CACHE_SLOTS - 1] = cached
        score += cached.score
        return _step(cached, word, end, score, cost) if score > min_score else None

    def scored_step(self, before: Step, text: str, end: int, score: float, cost: float) -> Step:
        """Return a new step for a word after `before`, with the word model's score added to `score`."""
        word = _step(before, before, end, score, cost)
        word.text, word.state, word.is_copy, word.has_comma = text, State(), False, False
        log_probability = self.ngrams.score_word(before.state, text, word.state)
        if text == atoms.STOP:
            word.state = self.ngrams.sentence_start
        word.score, word.state_hash = score + log_probability, hash(word.state)
        return word

    def copy_unknown(self, end: int) -> None:
        """Add the out-of-vocabulary words that end at `end`, each spelt as it was read."""
        reading, lexicon = self.reading, self.lexicon
        if reading[end - 1] == " ":
            return
        is_spaced = end == len(reading) or reading[end] == " " or reading[end] == FIXED
        step_cost = 0.0 if is_spaced else self.space_lost
        for start in range(end - 1, max(-1, end - _LONGEST_COPY - 1), -1):
            if reading[start] == FIXED:
                break
            step_cost += self.copy_costs[reading[start : start + 1]]
            before = self.starts[start]
            if before is None or reading[start] == " ":
                continue
            key = reading[start:end].replace(" ", "")
            score = before.score - step_cost - self.unknown_cost
            is_needed = self.starts[end] is None and (is_spaced or start == end - _LONGEST_COPY)
            if is_needed or score - len(key) - _MIN_UNKNOWN_COST > self.floor:
                entry = lexicon.word(key)
                word = self.scored_step(
                    before, entry.text, end, score - lexicon.search_cost(entry), before.cost + step_cost
                )
                word.is_copy = True
                self.endings[end].append(word)
                self.add(word, ROOT, word.score, word.cost)

    def ensure_a_path(self) -> None:
        """Let a word start after any space, so that some path always reaches the end."""
        best = self.starts[self.end - 1]
        if best is not None and self.reading[self.end - 1] == " ":
            self.add(best, ROOT, best.score - self.space_copy, best.cost + self.space_copy)

    def words_ending_at(self, position: int) -> list[Step]:
        """Return the words that end before a fixed token, or at the end of the line."""
        best = self.starts[position]
        ended = [] if best is None else [best]
        for prefix in self.kept[position]:
            word = self.finished_word(prefix.word, prefix.node, position, prefix.score, prefix.cost, _NO_PATH)
            if word is not None:
                self.endings[position].append(word)
                ended.append(word)
        return ended

    def pass_fixed(self, position: int) -> None:
        """Extend every path over the fixed token at a position."""
        token = self.fixed[position]
        for word in self.words_ending_at(position):
            after = self.scored_step(word, token, position + 1, word.score, word.cost)
            after.is_copy = True
            self.add(after, ROOT, after.score, after.cost)


def _step(like: Step, before: Step | None, end: int, score: float, cost: float) -> Step:
    """Return the word and state of `like`, on another path or with more paid since it ended."""
    step = Step.__new__(Step)
    step.text, step.state, step.state_hash = like.text, like.state, like.state_hash
    step.is_copy, step.has_comma = like.is_copy, like.has_comma
    step.before, step.end, step.score, step.cost = before, end, score, cost
    return step


def _posterior(rivals: list[Step], word: Step) -> float:
    """Return the posterior probability of a word, among the paths that end a word where it ends."""
    own = others = 0.0
    for rival in rivals:
        weight = 10.0 ** min(_MAX_EXPONENT, _POSTERIOR_SCALE * (rival.score - word.score))
        own, others = (own + weight, others) if rival.text == word.text else (own, others + weight)
    return own / (own + others) if own else 1.0
