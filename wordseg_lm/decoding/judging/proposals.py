"""The edits worth judging: cut a token, join tokens, or move the space between two."""

from typing import Any

from kenlm import State

from wordseg_lm.decoding.judging.words import FURTHEST_MOVE, JOINER, Word, Words, letters_of
from wordseg_lm.model.entries import COMMON, NOWHERE, PREFIX
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP

_CONTEXT = 2  # words on each side of an edit, which is all that a trigram model sees
_CONTEXT_CAN_GIVE = 2.0  # log10; an edit that is further than this below the least gain is not scored
_MOST_PIECES, _LONGEST_NAME = 6, 16
_COMMONEST = -1.3  # about the log10 frequency of the commonest word
_SCARCE = -4.3  # the log10 frequency below which a token may be a piece of an unknown word
_NOTHING: list[Any] = []


class Edit:
    """The words from `first` to `last` become `new`. Its gains are log10 ratios of new to old."""

    __slots__ = ("added", "alone", "first", "gain", "last", "left", "log_odds", "new", "removed")

    first: int
    last: int
    new: list[Word]
    alone: float  # the gain out of context
    left: float  # what the words before it add
    gain: float  # with the words on both sides
    # The judge sets these.
    added: list[int]  # the places of the breaks that it adds, counted in letters from the start of the row
    removed: list[int]
    log_odds: float


class Proposer:
    def __init__(self, model: Model, words: Words) -> None:
        self._trie, self._ngrams, self._words = model.lexicon.trie, model.words, words

    def edits(self, line: list[Word], start: int, end: int, least: float) -> list[Edit]:
        """Those that start at one of the words from `start` to `end`, and gain more than `least`."""
        found: list[Edit] = []
        for index in range(start, min(end + 1, len(line))):
            word = line[index]
            if word.cuts is None:
                self._words.analyse(word)
        for index in range(start, end):
            word = line[index]
            for parts in word.cuts or _NOTHING:
                self._offer(found, line, index, index + 1, parts, least)
            if index + 1 < len(line):
                following = line[index + 1]
                if word.key[0] != "<" and following.key[0] != "<":
                    self._joins(found, line, index, least)
                    self._moves(found, line, index, least)
                    if word.ending != JOINER and min(word.frequency, following.frequency) < _SCARCE:
                        self._with_unknown_words(found, line, index, least)
        return found

    def _joins(self, found: list[Edit], line: list[Word], first: int, least: float) -> None:
        word = line[first]
        node, floor = word.node, word.frequency + least - _CONTEXT_CAN_GIVE
        for last in range(first + 1, min(first + _MOST_PIECES, len(line))):
            word = line[last]
            if node != NOWHERE:
                node = self._trie.step(node, word.key)
            if node == NOWHERE:
                return
            floor += word.frequency
            if self._trie.entry_at(node) != PREFIX:
                whole = self._words.met(node) or self._words.at(node, letters_of(line[first : last + 1]))
                if whole.frequency > floor:
                    self._offer(found, line, first, last + 1, [whole], least)

    def _moves(self, found: list[Edit], line: list[Word], index: int, least: float) -> None:
        """Those that leave two words of the dictionary."""
        first, second = line[index], line[index + 1]
        floor = first.frequency + second.frequency + least - _CONTEXT_CAN_GIVE
        node = first.node
        for size in range(min(FURTHEST_MOVE, len(second.key) - 1) if node != NOWHERE else 0):
            node = self._trie.child(node, ord(second.key[size]))
            if node == NOWHERE:
                break
            rest = second.rest_1 if size == 0 else second.rest_2 if size == 1 else second.rest_3
            if rest is not None and self._trie.entry_at(node) > 0:
                head = self._words.met(node) or self._words.at(node, first.key + second.key[: size + 1])
                if head.frequency + rest.frequency > floor:
                    self._offer(found, line, index, index + 2, [head, rest], least)
        for head, node in first.heads or _NOTHING:
            if head.frequency + _COMMONEST > floor:
                node = self._trie.step(node, second.key)
                if self._trie.entry_at(node) > 0:
                    rest = self._words.met(node) or self._words.at(
                        node, first.key[len(head.key) :] + second.key
                    )
                    if head.frequency + rest.frequency > floor:
                        self._offer(found, line, index, index + 2, [head, rest], least)

    def _with_unknown_words(self, found: list[Edit], line: list[Word], index: int, least: float) -> None:
        """Joins and moves that make a word which the dictionary lacks, such as a name."""
        first, second = line[index], line[index + 1]
        are_words = first.entry == COMMON and second.entry == COMMON
        if are_words and max(first.frequency, second.frequency) > _SCARCE:
            return
        key, floor = first.key + second.key, first.frequency + second.frequency + least
        if len(key) <= _LONGEST_NAME and self._trie.entry(key) <= 0:
            whole = self._words.if_likely(key, floor)
            if whole is not None:
                self._offer(found, line, index, index + 2, [whole], least)
        size = len(first.key)
        for at in range(max(2, size - FURTHEST_MOVE), min(len(key) - 1, size + FURTHEST_MOVE + 1)):
            if at == size or are_words or self._words.joins_at(key, at):
                continue
            before, after = self._trie.entry(key[:at]), self._trie.entry(key[at:])
            head = rest = None
            if before == COMMON and after <= 0:
                head = self._words.of(key[:at])
                rest = self._words.if_likely(key[at:], floor - head.frequency)
            elif after == COMMON and before <= 0:
                rest = self._words.of(key[at:])
                head = self._words.if_likely(key[:at], floor - rest.frequency)
            if head is not None and rest is not None:
                self._offer(found, line, index, index + 2, [head, rest], least)

    def _offer(
        self, found: list[Edit], line: list[Word], first: int, last: int, new: list[Word], least: float
    ) -> None:
        old = line[first:last]
        alone = self._words.score(new) - self._words.score(old)
        if alone < least - _CONTEXT_CAN_GIVE:
            return
        state = self._ngrams.no_context
        for word in line[max(0, first - _CONTEXT) : first]:
            if word.key == STOP:
                state = self._ngrams.sentence_start
            else:
                before, state = state, State()
                self._ngrams.score_word(before, word.text, state)
        after = line[last : last + _CONTEXT]
        (new_left, new_whole), (old_left, old_whole) = (
            self._scores(state, new, after),
            self._scores(state, old, after),
        )
        if new_whole - old_whole > least:
            edit = Edit.__new__(Edit)
            edit.first, edit.last, edit.new = first, last, new
            edit.alone, edit.left, edit.gain = alone, new_left - old_left - alone, new_whole - old_whole
            found.append(edit)

    def _scores(self, state: State, words: list[Word], after: list[Word]) -> tuple[float, float]:
        """The score of some words from a state, without and with the words after them."""
        own = total = 0.0
        for index, word in enumerate(words + after):
            before, state = state, State()
            score = self._ngrams.score_word(before, word.text, state)
            total += score
            if index < len(words):
                own = total = total - word.cost
            elif word.key == STOP:
                break
        return own, total
