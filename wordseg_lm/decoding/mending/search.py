"""A beam search for the words that were misread as some letters and spaces.

It goes along the reading. A prefix is a place in the dictionary's trie, with the word model's state.
Until its word ends, it is scored as the commonest word that it could still become.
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
_LEAST_UNKNOWN = 2.0  # what an unknown word costs at least, besides 1 for each letter
_SHARPNESS, _MOST_AHEAD = 0.7, 20.0  # of the shares of rival words
_HOPE = 0.3  # how much the word model may give back, where a word ends
_SLACK = 0.3
_QUERIES = 4096
_NONE = -FORBIDDEN
_score = attrgetter("score")


class Found(NamedTuple):
    """A word of the best path, by its place in the reading."""

    start: int
    end: int
    word: str
    is_copy: bool
    has_comma: bool
    cost: float  # in the channel
    share: float


class Rule:
    """A truth's last letter. `cost` is that of the truth that ends here, and `least` of any below."""

    def __init__(self, letter: str, least: float) -> None:
        self.letter, self.code, self.bit = letter, ord(letter), LETTER_BITS.get(letter, 0)
        self.cost, self.least = FORBIDDEN, least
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
    cost: float  # the channel's share of that score
    is_copy: bool  # an unknown word or a fixed token, which is as it was read
    has_comma: bool  # one that was read as a letter follows it


class Prefix:
    """The start of a word, on a path."""

    word: Step  # the last whole one
    node: int
    score: float  # with the outlook of its node
    cost: float


class Search:
    """`penalties` has what an edit costs besides at each place, and `favoured` any letters likely there.

    `rules` is a `rules.Rules`.
    """

    def __init__(self, vocabulary: Vocabulary, rules: Any, model: Model, width: int) -> None:
        self.rules, self.width, weights = rules, width, model.weights
        self.lexicon, self.trie, self.ngrams = model.lexicon, model.lexicon.trie, model.words
        self.texts, self.costs = vocabulary.texts, vocabulary.costs
        self.outlooks, self.following = vocabulary.outlooks, vocabulary.following
        self.margin, self.word_cost = weights["mend.beam_margin"], weights["mend.word"]
        self.unknown_cost, self.unfavoured = weights["mend.unknown"], weights["mend.unlisted_letter"]
        self.space_copy, self.space_lost, self.copy_costs = (
            rules.space_kept,
            rules.space_lost,
            rules.copy_costs,
        )
        # By state and node: the word, with what it adds to a score. A new one takes an old one's place.
        self.queries: list[Step | None] = [None] * _QUERIES

    def run(
        self, reading: str, fixed: dict[int, str], penalties: list[float], favoured: list[str], state: Any
    ) -> list[Found]:
        """The words of the best path. `fixed` has the token that each FIXED stands for."""
        size = len(reading)
        self.reading, self.fixed, self.penalties, self.favoured = reading, fixed, penalties, favoured
        self.kept: list[list[Prefix]] = []  # the beam of each place so far, best first
        self.endings: list[list[Step]] = [[] for _ in range(size + 1)]  # the words that end at each place
        self.starts: list[Step | None] = [None] * (size + 1)  # the best of them
        first = Step.__new__(Step)
        first.text, first.end, first.before, first.state, first.state_hash = "", 0, None, state, hash(state)
        first.score, first.cost, first.is_copy, first.has_comma = 0.0, 0.0, True, False
        self.reach = self.margin
        for end in range(size + 1):
            self.beam: dict[int, Prefix] = {}  # by state and node, which paths must share to be merged
            self.end, self.floor, self.room = end, _NONE, self.width + self.width // 2
            if end == 0:
                self.add(first, ROOT, 0.0, 0.0)
            elif reading[end - 1] == FIXED:
                self.pass_fixed(end - 1)
            else:
                for start in range(end - 1, max(-1, end - LONGEST - 1), -1):  # the nearest set a high floor
                    self.extend(start, self.kept[start])
                self.keep_a_way()
                self.copy_unknown(end)
            self.extend(end, self.survivors())  # letters that were not read at all
            self.kept.append(kept := self.survivors())
            # A full beam is likely to be as shallow at the next place, and knowing that saves work.
            is_full = len(kept) == self.width
            self.reach = min(self.margin, kept[0].score - self.floor + _SLACK) if is_full else self.margin
            if end >= LONGEST:
                self.kept[end - LONGEST] = []
        path, last = [], max(self.closed(size), key=_score)
        while (before := last.before) is not None:
            cost, share = last.cost - before.cost, _share(self.endings[last.end], last)
            path.append(Found(before.end, last.end, last.text, last.is_copy, last.has_comma, cost, share))
            last = before
        return path[::-1]

    def survivors(self) -> list[Prefix]:
        """The best so far at the place in hand. Raises the floor to the worst of them."""
        found = []
        for prefix in self.beam.values():
            if prefix.score >= self.floor:
                found.append(prefix)
        found.sort(key=_score, reverse=True)
        if len(found) > self.width:
            del found[self.width :]
            prefix = found[-1]
            self.floor = prefix.score
        self.room = self.width // 2 + 1
        return found

    def add(self, word: Step, node: int, score: float, cost: float) -> None:
        prefix = self.beam.get(key := word.state_hash ^ node)
        if prefix is None:
            prefix = self.beam[key] = Prefix.__new__(Prefix)
        elif prefix.score >= score:
            return
        prefix.word, prefix.node, prefix.score, prefix.cost = word, node, score, cost
        if score - self.reach > self.floor:
            self.floor = score - self.reach
        self.room -= 1
        if not self.room:
            self.survivors()
        if node == ROOT:
            best = self.starts[self.end]
            if best is None or score > best.score:
                self.starts[self.end] = _step(word, word.before, word.end, score, cost)

    def extend(self, start: int, prefixes: list[Prefix]) -> None:
        """Take the reading from there to the place in hand, as each truth that it may stand for."""
        tree = self.rules.tree(self.reading[start : self.end])
        if tree is None:
            return
        self.start, place = start, start
        for other in range(start + 1, self.end):  # the word that the recogniser was surest of decides
            if self.reading[other] != " " and (
                self.reading[place] == " " or self.penalties[other] > self.penalties[place]
            ):
                place = other
        self.penalty, self.likely = self.penalties[place], self.favoured[place]
        for prefix in prefixes:
            if prefix.score - tree.least + _HOPE <= self.floor:
                break
            self.walk(tree, prefix.word, prefix.node, prefix.score, prefix.cost, 0)

    def walk(self, rule: Rule, word: Step, node: int, score: float, cost: float, letters: int) -> None:
        """Follow the tree of truths and the dictionary together. `letters` of the truth have been taken."""
        price = rule.cost if rule.is_copy else rule.cost + self.penalty
        if score - price > self.floor:
            self.add(word, node, score - price, cost + price)
        following = self.following[node]
        for child in rule.children:
            if score - child.least <= self.floor:
                break
            if following & child.bit:
                below = self.trie.child(node, child.code)
                reached = score + self.outlooks[below] - self.outlooks[node]
                if self.likely and child.letter not in self.likely:
                    reached -= self.unfavoured
                if reached - child.least > self.floor:
                    self.walk(child, word, below, reached, cost, letters + 1)
        for child in rule.endings:
            if score - child.least + (_HOPE if node != ROOT else 0.0) > self.floor:
                self.end_word(child, word, node, score, cost, letters)

    def end_word(self, rule: Rule, word: Step, node: int, score: float, cost: float, letters: int) -> None:
        if node != ROOT:
            end = self.end if not (rule.children or rule.endings) else self.after_letters(letters)
            ended = self.finished(word, node, end, score, cost, self.floor + rule.least)
            if ended is None:
                return
            word, score = ended, ended.score
            if rule.letter == COMMA:
                word = self.scored(word, atoms.COMMA, end, score, cost)
                word.text, word.before, word.has_comma, score = ended.text, ended.before, True, word.score
            self.endings[end].append(
                _step(word, word.before, word.end, score - rule.least, cost + rule.least)
            )
        elif rule.letter == COMMA:
            return
        self.walk(rule, word, ROOT, score, cost, letters)

    def after_letters(self, letters: int) -> int:
        """Where so many letters of the characters in hand end."""
        position = self.start
        while letters and position < self.end:
            letters -= self.reading[position] != " "
            position += 1
        return position

    def finished(
        self, word: Step, node: int, end: int, score: float, cost: float, least: float
    ) -> Step | None:
        """The word at a node, if there is one and its path scores more than `least`."""
        if self.costs[node] >= FORBIDDEN or end <= word.end:
            return None
        if end == word.end + 1 and self.reading[word.end] == " ":
            return None
        key = word.state_hash ^ node
        known = self.queries[key & _QUERIES - 1]
        if known is None or known.key != key:
            text = self.texts[node]
            price = self.outlooks[node] + self.word_cost + self.costs[node]
            known = self.scored(word, text, end, -price, 0.0)
            known.before, known.key = None, key
            self.queries[key & _QUERIES - 1] = known
        score += known.score
        return _step(known, word, end, score, cost) if score > least else None

    def scored(self, before: Step, text: str, end: int, score: float, cost: float) -> Step:
        word = _step(before, before, end, score, cost)
        word.text, word.state, word.is_copy, word.has_comma = text, State(), False, False
        probability = self.ngrams.score_word(before.state, text, word.state)
        if text == atoms.STOP:
            word.state = self.ngrams.sentence_start
        word.score, word.state_hash = score + probability, hash(word.state)
        return word

    def copy_unknown(self, end: int) -> None:
        """Add the unknown words that end here, each as it was read."""
        reading, lexicon = self.reading, self.lexicon
        if reading[end - 1] == " ":
            return
        is_spaced = end == len(reading) or reading[end] == " " or reading[end] == FIXED
        price = 0.0 if is_spaced else self.space_lost
        for start in range(end - 1, max(-1, end - _LONGEST_COPY - 1), -1):
            if reading[start] == FIXED:
                break
            price += self.copy_costs[reading[start : start + 1]]
            before = self.starts[start]
            if before is None or reading[start] == " ":
                continue
            key = reading[start:end].replace(" ", "")
            score = before.score - price - self.unknown_cost
            is_needed = self.starts[end] is None and (is_spaced or start == end - _LONGEST_COPY)
            if is_needed or score - len(key) - _LEAST_UNKNOWN > self.floor:
                found = lexicon.word(key)
                word = self.scored(
                    before, found.text, end, score - lexicon.search_cost(found), before.cost + price
                )
                word.is_copy = True
                self.endings[end].append(word)
                self.add(word, ROOT, word.score, word.cost)

    def keep_a_way(self) -> None:
        """A word may always start after a space, so that some path reaches the end."""
        best = self.starts[self.end - 1]
        if best is not None and self.reading[self.end - 1] == " ":
            self.add(best, ROOT, best.score - self.space_copy, best.cost + self.space_copy)

    def closed(self, position: int) -> list[Step]:
        """The words that end before a fixed token, or at the end of the line."""
        best = self.starts[position]
        ended = [] if best is None else [best]
        for prefix in self.kept[position]:
            word = self.finished(prefix.word, prefix.node, position, prefix.score, prefix.cost, _NONE)
            if word is not None:
                self.endings[position].append(word)
                ended.append(word)
        return ended

    def pass_fixed(self, position: int) -> None:
        token = self.fixed[position]
        for word in self.closed(position):
            after = self.scored(word, token, position + 1, word.score, word.cost)
            after.is_copy = True
            self.add(after, ROOT, after.score, after.cost)


def _step(like: Step, before: Step | None, end: int, score: float, cost: float) -> Step:
    """The same word and state, on another path or with more paid since it ended."""
    step = Step.__new__(Step)
    step.text, step.state, step.state_hash = like.text, like.state, like.state_hash
    step.is_copy, step.has_comma = like.is_copy, like.has_comma
    step.before, step.end, step.score, step.cost = before, end, score, cost
    return step


def _share(rivals: list[Step], word: Step) -> float:
    """Of the paths that end a word where it does, those that end with it."""
    own = others = 0.0
    for rival in rivals:
        weight = 10.0 ** min(_MOST_AHEAD, _SHARPNESS * (rival.score - word.score))
        own, others = (own + weight, others) if rival.text == word.text else (own, others + weight)
    return own / (own + others) if own else 1.0
