"""Proposes the edits of a typed line that are worth judging (candidate generation).

An edit cuts a token, joins tokens, or moves the space between two. Its gain is the log10 ratio of the word
model's probabilities after and before it. Cheap upper bounds on the gain rule most edits out before they are
scored.
"""

from math import inf
from sys import maxsize

from wordseg_lm.decoding.line import Line
from wordseg_lm.decoding.search.plain import PlainSearch
from wordseg_lm.memo import Memo
from wordseg_lm.model.edges import Edges
from wordseg_lm.model.entries import COMMON, MAX_DISPLACEMENT, MAX_PAIR_LENGTH, NOWHERE, PREFIX
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import OPEN_ENDED

_CONTEXT = 2  # words on each side of an edit, which is all that a trigram model sees
_MAX_CONTEXT_GAIN = 1.0  # log10; the most that context is assumed to add to an edit's gain
_OBVIOUS_GAIN = 3.0  # log10; the least gain of an obvious edit
_MAX_JOINED_TOKENS = 6  # tokens that one join takes in
_SHORTEST_RUN, _LONGEST_WORD, _LONGEST_NAME = 6, 12, 16  # letters
_COMMONEST = -1.3  # about the log10 probability of the commonest word
_RARE_BELOW = -4.3  # log10 probability; a rarer token may be a piece of an unknown word
_CLEAR_BOUNDARY = 1.0  # log10; no unknown word spans a gap with higher odds in the boundary model


class Proposal:
    """A proposed edit, which replaces `words[first:last]` with `new`."""

    first: int
    last: int
    new: list[Word]
    start: int  # the gap before its first word
    added: list[int]  # the gaps at which the new words meet,
    removed: list[int]  # and at which the old ones did
    gain_out_of_context: float
    gain_from_left: float  # what the words before it add to that
    gain: float  # with the words on both sides
    slip_kind: int  # what it repairs, as an index of `Slips`: a missing, stray or displaced space
    is_obvious: bool  # it gains much and leaves only common words, so it needs no judge to be counted


class Screen:
    """Finds the edits of a line that gain enough under the word model."""

    def __init__(self, model: Model, search: PlainSearch) -> None:
        self._lexicon, self._trie, self._search = model.lexicon, model.lexicon.trie, search
        self._edges, self._runs = Edges(model.edges), Memo(self._cut_run)

    def cuts(self, word: Word) -> tuple[list[Word], ...]:
        """Return the likely ways to cut a token, into two words or into more."""
        if word.cuts is None:
            self._lexicon.prepare_edits(word)
        if word.entry == COMMON or word.length < _SHORTEST_RUN:
            return word.cuts or ()
        return (word.cuts or ()) + self._runs[word.key]

    def _cut_run(self, key: str) -> tuple[list[Word], ...]:
        """Return the search's cut of a token that is long, or is likelier as three or more known words."""
        threshold = self._lexicon.cut_threshold(self._lexicon.typed_word(key))
        if len(key) <= _LONGEST_WORD and not self._splits_into_words(key, 0, 0, threshold):
            return ()
        ends = self._search.best(key).ends
        parts = [self._lexicon.typed_word(key[start:end]) for start, end in zip([0, *ends], ends)]
        is_new = len(parts) > 2 or (len(parts) == 2 and len(key) > MAX_PAIR_LENGTH)
        return (parts,) if is_new and self._lexicon.phrase_score(parts) > threshold else ()

    def _splits_into_words(self, key: str, start: int, words_before: int, threshold: float) -> bool:
        """Return whether `key[start:]` splits into known words whose log10 probability is above `threshold`.

        With the `words_before` that have been cut off already, there must be three or more.
        """
        if start == len(key):
            return words_before > 2
        for end in range(start + 1, len(key) + 1):
            part = self._lexicon.dictionary_word(key, start, end)
            if part is None or part.log_probability <= threshold:
                continue
            if self._splits_into_words(key, end, words_before + 1, threshold - part.log_probability):
                return True
        return False

    def edits(
        self, line: Line, words: list[Word], min_gain: float, start: int = 0, end: int = maxsize
    ) -> list[Proposal]:
        """Return the allowed edits that gain more than `min_gain`, and start in `words[start:end]`."""
        proposals: list[Proposal] = []
        for index in range(max(0, start), min(end, len(words))):
            word = words[index]
            if word.is_class:
                continue
            if word.cuts is None:
                self._lexicon.prepare_edits(word)
            if word.best_cut_gain >= min_gain - _MAX_CONTEXT_GAIN or word.entry != COMMON:
                for parts in self.cuts(word):
                    self._propose(proposals, words, index, index + 1, parts, min_gain)
            following = words[index + 1] if index + 1 < len(words) else None
            if following is None or following.is_class:
                continue
            if following.cuts is None:
                self._lexicon.prepare_edits(following)
            threshold = _move_threshold(word, following, min_gain)
            if word.next_letters & following.first_letter:
                self._propose_joins(proposals, words, index, min_gain)
                if following.best_rest + _COMMONEST > threshold:
                    self._propose_later_spaces(proposals, words, index, min_gain)
            if word.best_head + _COMMONEST > threshold:
                self._propose_earlier_spaces(proposals, words, index, min_gain)
            if word.is_open_ended and min(word.log_probability, following.log_probability) < _RARE_BELOW:
                self._propose_unknown_words(proposals, words, index, min_gain)
        return self._allowed(line, words, proposals) if proposals else proposals

    def _allowed(self, line: Line, words: list[Word], proposals: list[Proposal]) -> list[Proposal]:
        """Return the edits whose gaps may all change, after filling in the rest of their fields."""
        allowed, index, gap = [], 0, 0
        for edit in proposals:
            while index < edit.first:
                word = words[index]
                index, gap = index + 1, gap + word.length
            edit.start = gap
            edit.removed, edit.added = (
                _inner_gaps(words[edit.first : edit.last], gap),
                _inner_gaps(edit.new, gap),
            )
            if all([line.gaps[changed].may_change for changed in edit.removed + edit.added]):  # noqa: C419
                edit.slip_kind = 0 if not edit.removed else 1 if not edit.added else 2
                edit.is_obvious = edit.gain > _OBVIOUS_GAIN
                for word in edit.new:
                    edit.is_obvious &= word.entry == COMMON
                allowed.append(edit)
        return allowed

    def _propose_joins(
        self, proposals: list[Proposal], words: list[Word], first: int, min_gain: float
    ) -> None:
        """Propose each join of the word `first` with the next few that makes a word of the dictionary."""
        word = words[first]
        node, threshold = word.node, word.log_probability + min_gain - _MAX_CONTEXT_GAIN
        for last in range(first + 1, min(first + _MAX_JOINED_TOKENS, len(words))):
            word = words[last]
            node = self._trie.walk(node, word.key, 0, len(word.key))
            if node == NOWHERE:
                return
            threshold += word.log_probability
            if self._trie.entry_at(node) != PREFIX:
                whole = self._lexicon.cached_word(node)
                if whole is None:
                    whole = self._lexicon.cache_word(
                        node, "".join([part.key for part in words[first : last + 1]])
                    )
                if whole.log_probability > threshold:
                    self._propose(proposals, words, first, last + 1, [whole], min_gain)

    def _propose_later_spaces(
        self, proposals: list[Proposal], words: list[Word], index: int, min_gain: float
    ) -> None:
        """Propose moving the space after a word forward, where that leaves two words of the dictionary."""
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        node, threshold = first.node, _move_threshold(first, second, min_gain)
        for moved in range(1, min(MAX_DISPLACEMENT + 1, second.length)):
            node = self._trie.walk(node, second.key, moved - 1, moved)
            if second.rests[moved - 1] > -inf and self._trie.entry_at(node) > 0:
                head = lexicon.cached_word(node) or lexicon.cache_word(node, first.key + second.key[:moved])
                if head.log_probability + second.rests[moved - 1] > threshold:
                    rest = lexicon.word(second.key[moved:])
                    self._propose(proposals, words, index, index + 2, [head, rest], min_gain)

    def _propose_earlier_spaces(
        self, proposals: list[Proposal], words: list[Word], index: int, min_gain: float
    ) -> None:
        """Propose moving the space after a word back, where that leaves two words of the dictionary."""
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        threshold = _move_threshold(first, second, min_gain)
        for moved in range(1, MAX_DISPLACEMENT + 1):
            if first.heads[moved - 1] + _COMMONEST > threshold:
                node = self._trie.walk(first.tails[moved - 1], second.key, 0, second.length)
                if self._trie.entry_at(node) > 0:
                    rest = lexicon.cached_word(node) or lexicon.cache_word(
                        node, first.key[-moved:] + second.key
                    )
                    if first.heads[moved - 1] + rest.log_probability > threshold:
                        head = lexicon.word(first.key[:-moved])
                        self._propose(proposals, words, index, index + 2, [head, rest], min_gain)

    def _propose_unknown_words(
        self, proposals: list[Proposal], words: list[Word], index: int, min_gain: float
    ) -> None:
        """Propose the joins and moves that make a word which the dictionary lacks, such as a name."""
        lexicon, first, second = self._lexicon, words[index], words[index + 1]
        are_words = first.entry == COMMON and second.entry == COMMON
        if are_words and max(first.log_probability, second.log_probability) > _RARE_BELOW:
            return
        key, threshold = first.key + second.key, first.log_probability + second.log_probability + min_gain
        size = first.length
        odds = self._edges.odds_at(key, size)
        if odds < _CLEAR_BOUNDARY and len(key) <= _LONGEST_NAME and self._trie.entry(key) <= 0:
            whole = lexicon.word_if_likely(key, threshold)
            if whole is not None:
                self._propose(proposals, words, index, index + 2, [whole], min_gain)
        for at in range(max(2, size - MAX_DISPLACEMENT), min(len(key) - 1, size + MAX_DISPLACEMENT + 1)):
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
                head = lexicon.typed_word(key[:at])
                rest = lexicon.word_if_likely(key[at:], threshold - head.log_probability)
            elif after == COMMON and before <= 0:
                rest = lexicon.typed_word(key[at:])
                head = lexicon.word_if_likely(key[:at], threshold - rest.log_probability)
            if head is not None and rest is not None:
                self._propose(proposals, words, index, index + 2, [head, rest], min_gain)

    def _propose(
        self,
        proposals: list[Proposal],
        words: list[Word],
        first: int,
        last: int,
        new: list[Word],
        min_gain: float,
    ) -> None:
        """Score the edit of `words[first:last]` to `new`, and add it to `proposals` if it gains enough."""
        old = words[first:last]
        gain_out_of_context = self._lexicon.phrase_score(new) - self._lexicon.phrase_score(old)
        if gain_out_of_context < min_gain - _MAX_CONTEXT_GAIN:
            return
        before, after = words[max(0, first - _CONTEXT) : first], words[last : last + _CONTEXT]
        new_left, new_whole = self._scores(before, new, after)
        old_left, old_whole = self._scores(before, old, after)
        if new_whole - old_whole > min_gain:
            edit = Proposal.__new__(Proposal)
            edit.first, edit.last, edit.new = first, last, new
            edit.gain_out_of_context, edit.gain_from_left, edit.gain = (
                gain_out_of_context,
                new_left - old_left - gain_out_of_context,
                new_whole - old_whole,
            )
            proposals.append(edit)

    def _scores(self, before: list[Word], words: list[Word], after: list[Word]) -> tuple[float, float]:
        """Return the score of `words` after `before`, without and with the score of `after`."""
        scores, left_score, index = self._lexicon.scores(before + words + after), 0.0, len(before)
        for word in words:
            score = scores[index]
            left_score, index = left_score + score - word.cost, index + 1
        total = left_score
        for word in after:
            score = scores[index]
            total, index = total + score, index + 1
            if word.is_class and word.key == STOP:
                break
        return left_score, total


def _move_threshold(first: Word, second: Word, min_gain: float) -> float:
    """Return what the log10 probabilities of two new words must add up to, for a move to be scored."""
    return first.log_probability + second.log_probability + min_gain - _MAX_CONTEXT_GAIN


def _inner_gaps(words: list[Word], gap: int) -> list[int]:
    """Return the gaps between some words, of which the first starts at `gap`."""
    gaps = []
    for word in words[:-1]:
        gap += word.length
        gaps.append(gap)
    return gaps
