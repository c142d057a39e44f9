"""Accepting or refusing each proposed edit, by a fitted model and the text's own rate of slips."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import log
from operator import itemgetter
from typing import NamedTuple

from wordseg_lm.decoding.context import REMEMBERED, Context, lines_in_context
from wordseg_lm.decoding.judging.features import IN_FORMAT_3, EditFeatures
from wordseg_lm.decoding.judging.screen import Edit, Screen
from wordseg_lm.decoding.judging.slips import Remembered, Slips, plain_slips
from wordseg_lm.decoding.judging.wrapping import cut_edges
from wordseg_lm.decoding.line import Line, ends_of
from wordseg_lm.decoding.protecting.spans import Protector
from wordseg_lm.memo import Memo
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ARABIC_HEH

# In log10. The judge would refuse an edit that gains less, so it is not asked.
_LEAST_GAIN, _LEAST_IN_FORMAT_3 = 1.0, 0.3
_LEAST_FOR_ALTERNATIVES = -4.0
_SURE = 3.0  # in format 3, the log-odds of a slip that counts towards the rate
_IMAGINED_RATE = 1 / 300
_PASSES = 3  # an edit can make way for another
_REACH = 3  # words before a change at which an edit that it affects can start

Weighed = list[tuple[float, Edit]]  # edits, each after its log-odds
Question = tuple[list[Edit], Slips]  # the edits of a line, and the slips of the text as far as its end
_log_odds = itemgetter(0)
_UNSEEN = Slips()  # the text before a line with no edits is not looked at
_NO_SLIPS = Memo(partial(Slips, 0, 0, 0))  # in so many words


class Reversal(NamedTuple):
    """Undoing an edit that the judge accepted, or making one that it refused."""

    cost: float  # the log10 odds against it
    gaps: frozenset[int]  # those that change from a break to a join, or the other way


class Verdict(NamedTuple):
    words: list[Word]  # after the edits that were accepted
    ends: list[int]  # the gap after each, unless the canonical form has since moved some
    slips: Slips
    accepted: Sequence[tuple[float, Edit]] = ()
    refused: Sequence[tuple[float, Edit]] = ()
    shift: float = 0.0  # what is added to the log-odds of each edit
    boldness: float = 0.0  # how much of that only favours repairs, and so is left out of a confidence

    def reversals(self) -> list[Reversal]:
        """Of those at one gap, the last is the one that tells its probability."""
        edits = [*sorted(self.refused, key=_log_odds), *self.accepted]
        moved = set(self.ends).symmetric_difference(ends_of(self.words)) if edits else set()
        return [
            Reversal(abs(log_odds + self.shift) / log(10), gaps)
            for log_odds, edit in edits
            if moved.isdisjoint(gaps := frozenset(edit.added + edit.removed))
        ]


class Judge:
    """The trees of format 3 do not know the rate of slips, so it is added to the odds that they give."""

    def __init__(self, model: Model, screen: Screen, features: EditFeatures, protector: Protector) -> None:
        self._screen, self._features, self._protector = screen, features, protector
        self._lexicon, self._weights = model.lexicon, model.weights
        self._knows_rate = model.trees.features > IN_FORMAT_3
        self._least = _LEAST_GAIN if self._knows_rate else _LEAST_IN_FORMAT_3
        self._counted = Memo(self._count, 1000, REMEMBERED)

    def verdicts(self, lines: list[Line]) -> list[Verdict]:
        """For some lines in a row."""
        found = []
        for line, (edits, slips) in zip(lines, self._questions(lines)):
            for gap in cut_edges(self._lexicon, line) if edits else ():
                line.gaps[gap] = line.gaps[gap].frozen()
                edits = [edit for edit in edits if gap not in edit.removed + edit.added]
            found.append(self.decide(line, edits, slips) if edits else Verdict(line.words, line.ends, slips))
        return found

    def questions(self, text: str) -> Iterator[tuple[Line, Question]]:
        """Each line of a text, with what the judge is asked about it. This is for training."""
        lines = list(map(self._protector.read, lines_in_context(text)))
        return zip(lines, self._questions(lines))

    def _questions(self, lines: list[Line]) -> list[Question]:
        proposed = [self._screen.edits(line, line.words, self._least) for line in lines]
        own, contexts = list(map(self._slips, lines, proposed)), [line.context for line in lines]
        remembered = Remembered(contexts, own, self._counted.__getitem__) if any(proposed) else None
        for line, slips in zip(reversed(lines), reversed(own)):  # the next lines will look back at these
            if line.context.start + REMEMBERED < contexts[-1].start:
                break
            if line.text is line.context.line:
                self._counted.keep(line.text, slips)
        return [
            (edits, remembered.with_line(context) if edits and remembered else _UNSEEN)
            for context, edits in zip(contexts, proposed)
        ]

    def _count(self, text: str) -> Slips:
        line = self._protector.read(Context(text))
        return self._slips(line, self._screen.edits(line, line.words, self._least))

    def _slips(self, line: Line, edits: list[Edit]) -> Slips:
        if not edits:
            return _NO_SLIPS[len(line.words)]
        if self._knows_rate:
            return plain_slips(edits, len(line.words))
        sure = _compatible(self._weighed(line, line.words, edits, _UNSEEN), _SURE)
        return Slips(len(sure), 0, 0, len(line.words))

    def described(self, line: Line, words: list[Word], edits: list[Edit], slips: Slips) -> list[list[float]]:
        """The features of each edit of a line's words. Training uses this too."""
        letters, of = _letters(line, words), self._features.of
        recent = line.text if slips is _UNSEEN else f"{line.context.before(REMEMBERED)} {line.text}"
        return [of(words, letters, edit, edits, slips, recent) for edit in edits]

    def _weighed(self, line: Line, words: list[Word], edits: list[Edit], slips: Slips) -> Weighed:
        """Likeliest first."""
        odds = map(self._features.log_odds, self.described(line, words, edits, slips))
        return sorted(zip(odds, edits), key=_log_odds, reverse=True)

    def _shift(self, slips: Slips) -> tuple[float, float]:
        """What is added to the log-odds of each edit, and how much of that a confidence leaves out."""
        weights = self._weights
        if self._knows_rate:
            return weights["judge.boldness"], weights["judge.boldness"] - weights["judge.confidence_shift"]
        imagined = weights["judge.imagined_words"]
        rate = 1000 * (sum(slips[:3]) + imagined * _IMAGINED_RATE) / (slips.words + imagined)
        shift = min(
            weights["judge.rate_weight"] * log(rate) - weights["judge.threshold"], weights["judge.most_shift"]
        )
        return shift, shift - log(rate / weights["judge.confidence_rate"])

    def decide(self, line: Line, proposed: list[Edit], slips: Slips) -> Verdict:
        shift, boldness = self._shift(slips)
        words = list(line.words)
        accepted: Weighed = []
        refused: Weighed = []
        for _ in range(_PASSES):
            if not proposed:
                break
            edits = self._weighed(line, words, proposed, slips)
            edits = _undoing_none(edits, accepted) if accepted else edits
            refused += [weighed for weighed in edits if weighed[0] <= -shift]
            chosen = sorted(_compatible(edits, -shift), key=lambda weighed: -weighed[1].first)
            if not chosen:
                break
            untouched = len(words) - chosen[0][1].last
            for _, edit in chosen:
                words[edit.first : edit.last] = edit.new
            accepted += chosen
            proposed = self._screen.edits(
                line, words, self._least, edit.first - _REACH, len(words) - untouched + 1
            )
        return Verdict(
            words, ends_of(words) if accepted else line.ends, slips, accepted, refused, shift, boldness
        )

    def reconsidered(self, line: Line, verdict: Verdict) -> Verdict:
        """With less likely edits among those that were refused, for a list of alternatives."""
        proposed = self._screen.edits(line, verdict.words, _LEAST_FOR_ALTERNATIVES)
        edits = self._weighed(line, verdict.words, proposed, verdict.slips)
        refused = [
            (min(log_odds + min(0.0, edit.gain - self._least), -verdict.shift), edit)
            for log_odds, edit in _undoing_none(edits, verdict.accepted)
        ]
        return verdict._replace(refused=refused)


def _letters(line: Line, words: list[Word]) -> str:
    """The line's letters, with each ه read as its word reads it."""
    if ARABIC_HEH not in line.letters:
        return line.letters
    return "".join([" " if word.is_class else word.key for word in words])


def _compatible(edits: Weighed, least: float) -> Weighed:
    """Of edits in falling order, those above some log-odds that share no word with a better one."""
    chosen: Weighed = []
    for log_odds, edit in edits:
        if log_odds <= least:
            break
        if not chosen or not any(other.first < edit.last and edit.first < other.last for _, other in chosen):
            chosen.append((log_odds, edit))
    return chosen


def _undoing_none(edits: Weighed, accepted: Sequence[tuple[float, Edit]]) -> Weighed:
    settled = {gap for _, edit in accepted for gap in edit.added + edit.removed}
    return [(log_odds, edit) for log_odds, edit in edits if settled.isdisjoint(edit.added + edit.removed)]
