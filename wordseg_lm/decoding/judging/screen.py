"""The loops over every word of a typed line. They find the few places that need a closer look.

An edit that is worth judging cuts a token, joins tokens, or moves the space between two.
"""

from collections.abc import Sequence
from typing import Any

from kenlm import State

from wordseg_lm.decoding.line import COLON, STOP, SYMBOL, Gap, Line
from wordseg_lm.decoding.search.plain import PlainSearch
from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import COMMON, FURTHEST_MOVE, NOWHERE, PREFIX
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.model.weights import Weights
from wordseg_lm.script import atoms
from wordseg_lm.script.function_words import OF_OTHER_LANGUAGES
from wordseg_lm.script.letters import OPEN_ENDED

EDGES = STOP + COLON + SYMBOL  # another language may begin at these; quotes and brackets are symbols
_CONTEXT = 2  # words on each side of an edit, which is all that a trigram model sees
_CONTEXT_CAN_GIVE = 1.0  # log10; an edit that is further than this below the least gain is not scored
_MOST_PIECES = 6  # tokens that one join takes in
_SHORTEST_RUN, _LONGEST_WORD, _LONGEST_NAME, _LONGEST_PAIR = 6, 12, 16, 24  # letters
_COMMONEST = -1.3  # about the log10 frequency of the commonest word
_SCARCE = -4.3  # the log10 frequency below which a token may be a piece of an unknown word
_PLAIN_EDGE = 1.0  # the log10 odds of a break, from the letters round it, past which no unknown word spans it
_RARE_IN_URDU = -3.8
_ARTICLES = ("ال", "وال", "بال", "لل")
_END_OF_SENTENCE = atoms.STOP


class Strangeness:
    """How unlike Urdu the word model finds some words. `protecting/languages.py` explains the test."""

    def __init__(self, weights: Weights) -> None:
        self._by_word, self._by_letter = weights["foreign.usual_word"], weights["foreign.usual_letter"]
        self._context, self._most = weights["foreign.context"], weights["foreign.most"]
        self._edge, self._switch = weights["foreign.edge"], weights["foreign.switch"]
        self._function_word, self._article = weights["foreign.function_word"], weights["foreign.article"]

    def of_cost(self, word: Word, cost: float) -> float:
        """No one word says much against Urdu, since a name is strange too."""
        return min(self._most, cost - self._by_word - self._by_letter * word.length)

    def of_word(self, word: Word) -> float:
        """Out of context."""
        return self.of_cost(word, -word.frequency - self._context) + self.of_grammar(word)

    def of_grammar(self, word: Word) -> float:
        """A function word of another language tells more than its rarity, as the Arabic article does."""
        if word.frequency > _RARE_IN_URDU:
            return 0.0
        if word.key in OF_OTHER_LANGUAGES:
            return self._function_word
        return self._article if word.key.startswith(_ARTICLES) or word.key.endswith("ۃ") else 0.0

    def may_be_foreign(self, line: Line) -> bool:
        """Whether `languages.best_runs` would find a passage. Its score alone is all that most lines need."""
        letters, words, strangeness = line.letters, line.words, line.strangeness
        run, start = -self._edge, 0
        for index in range(len(words)):
            word, known = words[index], strangeness[index]
            if not word.is_class:
                own = self.of_word(word) if known is None else known
                run = max(run, -self._switch) + own
                if run > self._switch or own > self._switch:
                    return True
            elif letters[start] in EDGES:
                if run > self._edge:
                    return True
                run = max(run, -self._edge)
            start += word.length
        return run > self._edge


class Edit:
    """The words from `first` to `last` become `new`. Its gains are log10 ratios of new to old."""

    __slots__ = ("added", "alone", "first", "gain", "last", "left", "new", "removed", "start")

    first: int
    last: int
    new: list[Word]
    start: int  # the gap before its first word
    added: list[int]  # the gaps at which the new words meet,
    removed: list[int]  # and at which the old ones did
    alone: float  # the gain out of context
    left: float  # what the words before it add
    gain: float  # with the words on both sides


class Screen:
    def __init__(self, model: Model, search: PlainSearch) -> None:
        self._lexicon, self._trie, self._search = model.lexicon, model.lexicon.trie, search
        self._edges, self._score_word = model.edges, model.words.score_word
        self._no_context, self._sentence_start = model.words.no_context, model.words.sentence_start
        self._runs = Memo(self._cut_run)

    def cuts(self, word: Word) -> tuple[list[Word], ...]:
        """The likely ways to cut a token, into two words or into more."""
        if word.cuts is None:
            self._lexicon.analyse(word)
        if word.entry == COMMON or word.length < _SHORTEST_RUN:
            return word.cuts or ()
        return (word.cuts or ()) + self._runs[word.key]

    def _cut_run(self, key: str) -> tuple[list[Word], ...]:
        """The search's words for a token that is long, or is likelier as three words of the dictionary."""
        least = self._lexicon.least_to_cut(self._lexicon.typed(key))
        if len(key) <= _LONGEST_WORD and not self._has_words(key, 0, 0, least):
            return ()
        ends = self._search.best(key).ends
        parts = [self._lexicon.typed(key[start:end]) for start, end in zip([0, *ends], ends)]
        is_new = len(parts) > 2 or (len(parts) == 2 and len(key) > _LONGEST_PAIR)
        return (parts,) if is_new and self._lexicon.together(parts) > least else ()

    def _has_words(self, key: str, start: int, before: int, least: float) -> bool:
        """Whether a key ends in words, three or more with those before, that are frequent enough together."""
        if start == len(key):
            return before > 2
        for end in range(start + 1, len(key) + 1):
            part = self._lexicon.listed(key, start, end)
            if part is None or part.frequency <= least:
                continue
            if self._has_words(key, end, before + 1, least - part.frequency):
                return True
        return False

    def edits(self, gaps: Sequence[Gap], words: list[Word], start: int, end: int, least: float) -> list[Edit]:
        """Those that start at a word from `start` to `end`, gain more than `least`, and are allowed."""
        found: list[Edit] = []
        for index in range(start, end):
            word = words[index]
            if word.is_class:
                continue
            for parts in self.cuts(word):
                self._offer(found, words, index, index + 1, parts, least)
            following = words[index + 1] if index + 1 < len(words) else None
            if following is not None and not following.is_class:
                self._joins(found, words, index, least)
                self._moves(found, words, index, least)
                if word.is_open_ended and min(word.frequency, following.frequency) < _SCARCE:
                    self._with_unknown_words(found, words, index, least)
        allowed, index, gap = [], 0, 0
        for edit in found:
            while index < edit.first:
                word = words[index]
                index, gap = index + 1, gap + word.length
            edit.start = gap
            edit.removed, edit.added = _meetings(words[edit.first : edit.last], gap), _meetings(edit.new, gap)
            if all([gaps[changed].may_change for changed in edit.removed + edit.added]):  # noqa: C419
                allowed.append(edit)
        return allowed

    def _joins(self, found: list[Edit], words: list[Word], first: int, least: float) -> None:
        word = words[first]
        node, floor = word.node, word.frequency + least - _CONTEXT_CAN_GIVE
        for last in range(first + 1, min(first + _MOST_PIECES, len(words))):
            word = words[last]
            node = self._trie.walk(node, word.key, 0, len(word.key))
            if node == NOWHERE:
                return
            floor += word.frequency
            if self._trie.entry_at(node) != PREFIX:
                whole = self._lexicon.met(node)
                if whole is None:
                    whole = self._lexicon.meet(node, "".join([part.key for part in words[first : last + 1]]))
                if whole.frequency > floor:
                    self._offer(found, words, first, last + 1, [whole], least)

    def _moves(self, found: list[Edit], words: list[Word], index: int, least: float) -> None:
        """Those that leave two words of the dictionary."""
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        if second.cuts is None:
            lexicon.analyse(second)
        floor = first.frequency + second.frequency + least - _CONTEXT_CAN_GIVE
        node = first.node if second.best_rest + _COMMONEST > floor else NOWHERE
        for size in range(min(FURTHEST_MOVE, second.length - 1)):
            if node != NOWHERE:
                node = self._trie.child(node, ord(second.key[size]))
            if node == NOWHERE:
                break
            rest = second.rests[size]
            if rest is not None and self._trie.entry_at(node) > 0:
                head = lexicon.met(node) or lexicon.meet(node, first.key + second.key[: size + 1])
                if head.frequency + rest.frequency > floor:
                    self._offer(found, words, index, index + 2, [head, rest], least)
        if first.best_head + _COMMONEST <= floor:
            return
        for head, node in first.heads:
            if head.frequency + _COMMONEST > floor:
                node = self._trie.walk(node, second.key, 0, second.length)
                if self._trie.entry_at(node) > 0:
                    rest = lexicon.met(node) or lexicon.meet(node, first.key[head.length :] + second.key)
                    if head.frequency + rest.frequency > floor:
                        self._offer(found, words, index, index + 2, [head, rest], least)

    def _with_unknown_words(self, found: list[Edit], words: list[Word], index: int, least: float) -> None:
        """Joins and moves that make a word which the dictionary lacks, such as a name."""
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        are_words = first.entry == COMMON and second.entry == COMMON
        if are_words and max(first.frequency, second.frequency) > _SCARCE:
            return
        key, floor = first.key + second.key, first.frequency + second.frequency + least
        size = first.length
        odds = self._edges.odds_at(key, size)
        if odds < _PLAIN_EDGE and len(key) <= _LONGEST_NAME and self._trie.entry(key) <= 0:
            whole = lexicon.if_likely(key, floor)
            if whole is not None:
                self._offer(found, words, index, index + 2, [whole], least)
        for at in range(max(2, size - FURTHEST_MOVE), min(len(key) - 1, size + FURTHEST_MOVE + 1)):
            if (
                at == size
                or are_words
                or key[at - 1] not in OPEN_ENDED
                or self._edges.odds_at(key, at) < odds
            ):
                continue
            before, after = self._trie.entry(key[:at]), self._trie.entry(key[at:])
            head = rest = None
            if before == COMMON and after <= 0:
                head = lexicon.typed(key[:at])
                rest = lexicon.if_likely(key[at:], floor - head.frequency)
            elif after == COMMON and before <= 0:
                rest = lexicon.typed(key[at:])
                head = lexicon.if_likely(key[:at], floor - rest.frequency)
            if head is not None and rest is not None:
                self._offer(found, words, index, index + 2, [head, rest], least)

    def _offer(
        self, found: list[Edit], words: list[Word], first: int, last: int, new: list[Word], least: float
    ) -> None:
        old = words[first:last]
        alone = self._lexicon.together(new) - self._lexicon.together(old)
        if alone < least - _CONTEXT_CAN_GIVE:
            return
        state = self._no_context
        for word in words[max(0, first - _CONTEXT) : first]:
            if word.key == _END_OF_SENTENCE:
                state = self._sentence_start
            else:
                before, state = state, State()
                self._score_word(before, word.text, state)
        after = words[last : last + _CONTEXT]
        new_left, new_whole = self._scores(state, new, after)
        old_left, old_whole = self._scores(state, old, after)
        if new_whole - old_whole > least:
            edit = Edit.__new__(Edit)
            edit.first, edit.last, edit.new = first, last, new
            edit.alone, edit.left, edit.gain = alone, new_left - old_left - alone, new_whole - old_whole
            found.append(edit)

    def _scores(self, state: Any, words: list[Word], after: list[Word]) -> tuple[float, float]:
        """The score of some words from a state, without and with the words after them."""
        own = total = 0.0
        for index, word in enumerate(words + after):
            before, state = state, State()
            score = self._score_word(before, word.text, state)
            total += score
            if index < len(words):
                own = total = total - word.cost
            elif word.key == _END_OF_SENTENCE:
                break
        return own, total


def _meetings(words: list[Word], gap: int) -> list[int]:
    """The gaps between some words, of which the first starts at `gap`."""
    found = []
    for word in words[:-1]:
        gap += word.length
        found.append(gap)
    return found
