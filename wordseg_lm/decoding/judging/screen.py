"""Finding the edits of a typed line that are worth judging.

An edit cuts a token, joins tokens, or moves the space between two.
"""

from math import inf
from sys import maxsize

from wordseg_lm.decoding.line import Line
from wordseg_lm.decoding.search.plain import PlainSearch
from wordseg_lm.memo import Memo
from wordseg_lm.model.edges import Edges
from wordseg_lm.model.entries import COMMON, FURTHEST_MOVE, MAX_PAIR_LENGTH, NOWHERE, PREFIX
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import OPEN_ENDED

_CONTEXT = 2  # words on each side of an edit, which is all that a trigram model sees
_CONTEXT_CAN_GIVE = 1.0  # log10; an edit that is further than this below the least gain is not scored
_PLAIN_GAIN = 3.0  # log10
_MOST_PIECES = 6  # tokens that one join takes in
_SHORTEST_RUN, _LONGEST_WORD, _LONGEST_NAME = 6, 12, 16  # letters
_COMMONEST = -1.3  # about the log10 frequency of the commonest word
_SCARCE = -4.3  # the log10 frequency below which a token may be a piece of an unknown word
_PLAIN_EDGE = 1.0  # the log10 odds of a break, from the letters round it, past which no unknown word spans it


class Proposal:
    """The words from `first` to `last` become `new`. Its gains are log10 ratios of new to old."""

    first: int
    last: int
    new: list[Word]
    start: int  # the gap before its first word
    added: list[int]  # the gaps at which the new words meet,
    removed: list[int]  # and at which the old ones did
    alone: float  # the gain out of context
    left: float  # what the words before it add
    gain: float  # with the words on both sides
    slip: int  # the kind that it repairs: a missing space, a stray one or a displaced one
    is_plain: bool  # it gains much and leaves only common words, so it needs no judge to be counted


class Screen:
    def __init__(self, model: Model, search: PlainSearch) -> None:
        self._lexicon, self._trie, self._search = model.lexicon, model.lexicon.trie, search
        self._edges, self._runs = Edges(model.edges), Memo(self._cut_run)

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
        is_new = len(parts) > 2 or (len(parts) == 2 and len(key) > MAX_PAIR_LENGTH)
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

    def edits(
        self, line: Line, words: list[Word], least: float, start: int = 0, end: int = maxsize
    ) -> list[Proposal]:
        """Those that start at a word from `start` to `end`, gain more than `least`, and are allowed."""
        found: list[Proposal] = []
        for index in range(max(0, start), min(end, len(words))):
            word = words[index]
            if word.is_class:
                continue
            if word.cuts is None:
                self._lexicon.analyse(word)
            if word.best_cut >= least - _CONTEXT_CAN_GIVE or word.entry != COMMON:
                for parts in self.cuts(word):
                    self._offer(found, words, index, index + 1, parts, least)
            following = words[index + 1] if index + 1 < len(words) else None
            if following is None or following.is_class:
                continue
            if following.cuts is None:
                self._lexicon.analyse(following)
            floor = _floor(word, following, least)
            if word.followers & following.initial:
                self._joins(found, words, index, least)
                if following.best_rest + _COMMONEST > floor:
                    self._later_spaces(found, words, index, least)
            if word.best_head + _COMMONEST > floor:
                self._earlier_spaces(found, words, index, least)
            if word.is_open_ended and min(word.frequency, following.frequency) < _SCARCE:
                self._with_unknown_words(found, words, index, least)
        return self._allowed(line, words, found) if found else found

    def _allowed(self, line: Line, words: list[Word], found: list[Proposal]) -> list[Proposal]:
        """The edits whose gaps may all change, with those gaps filled in."""
        allowed, index, gap = [], 0, 0
        for edit in found:
            while index < edit.first:
                word = words[index]
                index, gap = index + 1, gap + word.length
            edit.start = gap
            edit.removed, edit.added = _meetings(words[edit.first : edit.last], gap), _meetings(edit.new, gap)
            if all([line.gaps[changed].may_change for changed in edit.removed + edit.added]):  # noqa: C419
                edit.slip = 0 if not edit.removed else 1 if not edit.added else 2
                edit.is_plain = edit.gain > _PLAIN_GAIN
                for word in edit.new:
                    edit.is_plain &= word.entry == COMMON
                allowed.append(edit)
        return allowed

    def _joins(self, found: list[Proposal], words: list[Word], first: int, least: float) -> None:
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

    def _later_spaces(self, found: list[Proposal], words: list[Word], index: int, least: float) -> None:
        """Moves that leave two words of the dictionary."""
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        node, floor = first.node, _floor(first, second, least)
        for moved in range(1, min(FURTHEST_MOVE + 1, second.length)):
            node = self._trie.walk(node, second.key, moved - 1, moved)
            if second.rests[moved - 1] > -inf and self._trie.entry_at(node) > 0:
                head = lexicon.met(node) or lexicon.meet(node, first.key + second.key[:moved])
                if head.frequency + second.rests[moved - 1] > floor:
                    rest = lexicon.word(second.key[moved:])
                    self._offer(found, words, index, index + 2, [head, rest], least)

    def _earlier_spaces(self, found: list[Proposal], words: list[Word], index: int, least: float) -> None:
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        floor = _floor(first, second, least)
        for moved in range(1, FURTHEST_MOVE + 1):
            if first.heads[moved - 1] + _COMMONEST > floor:
                node = self._trie.walk(first.tails[moved - 1], second.key, 0, second.length)
                if self._trie.entry_at(node) > 0:
                    rest = lexicon.met(node) or lexicon.meet(node, first.key[-moved:] + second.key)
                    if first.heads[moved - 1] + rest.frequency > floor:
                        head = lexicon.word(first.key[:-moved])
                        self._offer(found, words, index, index + 2, [head, rest], least)

    def _with_unknown_words(self, found: list[Proposal], words: list[Word], index: int, least: float) -> None:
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
        self, found: list[Proposal], words: list[Word], first: int, last: int, new: list[Word], least: float
    ) -> None:
        old = words[first:last]
        alone = self._lexicon.together(new) - self._lexicon.together(old)
        if alone < least - _CONTEXT_CAN_GIVE:
            return
        before, after = words[max(0, first - _CONTEXT) : first], words[last : last + _CONTEXT]
        new_left, new_whole = self._scores(before, new, after)
        old_left, old_whole = self._scores(before, old, after)
        if new_whole - old_whole > least:
            edit = Proposal.__new__(Proposal)
            edit.first, edit.last, edit.new = first, last, new
            edit.alone, edit.left, edit.gain = alone, new_left - old_left - alone, new_whole - old_whole
            found.append(edit)

    def _scores(self, before: list[Word], words: list[Word], after: list[Word]) -> tuple[float, float]:
        """The score of some words, without and with the rest of their sentence."""
        scores, own, index = self._lexicon.scores(before + words + after), 0.0, len(before)
        for word in words:
            score = scores[index]
            own, index = own + score - word.cost, index + 1
        whole = own
        for word in after:
            score = scores[index]
            whole, index = whole + score, index + 1
            if word.is_class and word.key == STOP:
                break
        return own, whole


def _floor(first: Word, second: Word, least: float) -> float:
    """What the frequencies of two other words must add up to, for a move to be worth scoring."""
    return first.frequency + second.frequency + least - _CONTEXT_CAN_GIVE


def _meetings(words: list[Word], gap: int) -> list[int]:
    """The gaps between some words, of which the first starts at `gap`."""
    found = []
    for word in words[:-1]:
        gap += word.length
        found.append(gap)
    return found
