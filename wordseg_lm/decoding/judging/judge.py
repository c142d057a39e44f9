"""The judge: a gradient-boosted classifier that accepts or refuses each edit proposed for a typed line."""

from collections.abc import Iterator, Sequence
from functools import partial
from operator import itemgetter

from wordseg_lm.decoding.context import CONTEXT_LENGTH, Context, lines_in_context
from wordseg_lm.decoding.judging.features import NAMES, EditFeatures
from wordseg_lm.decoding.judging.fixed_gaps import fixed_gaps
from wordseg_lm.decoding.judging.screen import Proposal, Screen
from wordseg_lm.decoding.judging.slips import Slips, SlipWindow, obvious_slips
from wordseg_lm.decoding.judging.verdict import Scored, Verdict
from wordseg_lm.decoding.line import Line, ends_of
from wordseg_lm.decoding.protecting.spans import Protector
from wordseg_lm.memo import Memo
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ARABIC_HEH

_MIN_GAIN_FOR_ALTERNATIVES = -4.0  # log10
_PASSES = 3  # an edit can make way for another
_AFFECTED_WORDS = 3  # how many words before a change an edit that it affects can start

# What the judge is given: a line's edits, and the text's slips so far.
Question = tuple[list[Proposal], Slips]
UNCOUNTED = Slips()  # stands for the slips of a text that was not looked at
_NO_SLIPS = Memo(partial(Slips, 0, 0, 0))  # the counts of a line with no slips, by its number of words


class Judge:
    """Decides the spacing of typed lines. Its trees see each edit, and the text's own rate of slips.

    `keeps_spellings` is for level written, where the writer may choose between accepted spellings.
    """

    min_gain = 1.0  # log10; the trees would refuse an edit that gains less, so it is not proposed

    def __init__(
        self,
        model: Model,
        screen: Screen,
        features: EditFeatures,
        protector: Protector,
        keeps_spellings: bool,
    ) -> None:
        if model.trees.feature_count > len(NAMES):
            raise model.damaged_trees()
        self._screen, self._features, self._protector = screen, features, protector
        self._lexicon, self._weights, self._trees = model.lexicon, model.weights, model.trees
        self._keeps_spellings = keeps_spellings
        self._slips_by_text = Memo(self._slips_of_text, 1000, CONTEXT_LENGTH)

    def verdicts(self, lines: list[Line]) -> list[Verdict]:
        """Return the verdict on each of some consecutive lines."""
        return [
            self.decide(line, edits, slips) if edits else Verdict(line.words, line.ends, slips)
            for line, (edits, slips) in zip(lines, self._questions(lines))
        ]

    def questions(self, text: str) -> Iterator[tuple[Line, Question]]:
        """Yield each line of a text, with what the judge is asked about it. This is for training."""
        lines = list(map(self._protector.read, lines_in_context(text)))
        return zip(lines, self._questions(lines))

    def _questions(self, lines: list[Line]) -> list[Question]:
        """Return the proposed edits of each line, with the slips counted in it and in the text before it."""
        proposals = [self._screen.edits(line, line.words, self.min_gain) for line in lines]
        contexts = [line.context for line in lines]
        line_slips = list(map(self._slips_of_line, lines, proposals))
        window = SlipWindow(contexts, line_slips, self._slips_by_text.__getitem__) if any(proposals) else None
        # Cache the counts of the last lines, which the next batch will look back at.
        for line, slips in zip(reversed(lines), reversed(line_slips)):
            if line.context.start + CONTEXT_LENGTH < contexts[-1].start:
                break
            if line.text is line.context.line:
                self._slips_by_text.keep(line.text, slips)
        return [
            (edits, window.up_to(context) if edits and window else UNCOUNTED)
            for context, edits in zip(contexts, proposals)
        ]

    def _slips_of_text(self, text: str) -> Slips:
        line = self._protector.read(Context(text))
        return self._slips_of_line(line, self._screen.edits(line, line.words, self.min_gain))

    def _slips_of_line(self, line: Line, edits: list[Proposal]) -> Slips:
        return self._sure_slips(line, edits) if edits else _NO_SLIPS[len(line.words)]

    def _sure_slips(self, line: Line, edits: list[Proposal]) -> Slips:
        """Count the slips of a line that are sure enough to tell the text's rate."""
        return obvious_slips(edits, len(line.words))

    def _shift(self, slips: Slips) -> tuple[float, float]:
        """Return what is added to the log-odds of each edit, and how much of that a confidence leaves out."""
        bias = self._weights["judge.bias"]
        return bias, bias - self._weights["judge.confidence_shift"]

    def features_of(
        self, line: Line, words: list[Word], edits: list[Proposal], slips: Slips
    ) -> list[list[float]]:
        """Return the features of each edit of a line's words. Training uses this too."""
        letters = _letters(line, words)
        recent = line.text if slips is UNCOUNTED else f"{line.context.before(CONTEXT_LENGTH)} {line.text}"
        return [self._features.of(words, letters, edit, edits, slips, recent) for edit in edits]

    def scored_edits(
        self, line: Line, words: list[Word], edits: list[Proposal], slips: Slips
    ) -> list[Scored]:
        """Return each edit with its log-odds, likeliest first."""
        log_odds = [self._trees.log_odds(row) for row in self.features_of(line, words, edits, slips)]
        return sorted(zip(log_odds, edits), key=itemgetter(0), reverse=True)

    def decide(self, line: Line, proposals: list[Proposal], slips: Slips) -> Verdict:
        """Accept the likeliest edits of a line, and then any that those make way for."""
        shift, uncounted_shift = self._shift(slips)
        words, settled = list(line.words), fixed_gaps(self._lexicon, line, self._keeps_spellings)
        proposals = [edit for edit in proposals if _avoids(edit, settled)]
        accepted: list[Scored] = []
        refused: list[Scored] = []
        for _ in range(_PASSES):
            if not proposals:
                break
            edits = self.scored_edits(line, words, proposals, slips)
            if accepted:
                edits = [(log_odds, edit) for log_odds, edit in edits if _avoids(edit, settled)]
            refused += [scored for scored in edits if scored[0] <= -shift]
            chosen = sorted(compatible(edits, -shift), key=lambda scored: -scored[1].first)
            if not chosen:
                break
            untouched = len(words) - chosen[0][1].last
            for _, edit in chosen:
                words[edit.first : edit.last] = edit.new
                settled.update(edit.added + edit.removed)
            accepted += chosen
            start, end = edit.first - _AFFECTED_WORDS, len(words) - untouched + 1
            proposals = self._screen.edits(line, words, self.min_gain, start, end)
        ends = ends_of(words) if accepted else line.ends
        return Verdict(words, ends, slips, accepted, refused, shift, uncounted_shift)

    def reconsidered(self, line: Line, verdict: Verdict) -> Verdict:
        """Return a verdict with less likely edits among the refused ones, for a list of alternatives."""
        settled = fixed_gaps(self._lexicon, line, self._keeps_spellings)
        settled.update(gap for _, edit in verdict.accepted for gap in edit.added + edit.removed)
        proposals = self._screen.edits(line, verdict.words, _MIN_GAIN_FOR_ALTERNATIVES)
        refused = [
            (min(log_odds + min(0.0, edit.gain - self.min_gain), -verdict.shift), edit)
            for log_odds, edit in self.scored_edits(line, verdict.words, proposals, verdict.slips)
            if _avoids(edit, settled)
        ]
        return verdict._replace(refused=refused)


def _letters(line: Line, words: list[Word]) -> str:
    """Return the line's letters, with each ه read as its word reads it."""
    if ARABIC_HEH not in line.letters:
        return line.letters
    return "".join([" " if word.is_class else word.key for word in words])


def _avoids(edit: Proposal, gaps: set[int]) -> bool:
    """Return whether an edit changes none of `gaps`."""
    return not gaps or gaps.isdisjoint(edit.added + edit.removed)


def compatible(edits: Sequence[Scored], min_log_odds: float) -> list[Scored]:
    """Return the edits above some log-odds that share no word with a better one. `edits` are best first."""
    chosen: list[Scored] = []
    for log_odds, edit in edits:
        if log_odds <= min_log_odds:
            break
        if not chosen or not any(other.first < edit.last and edit.first < other.last for _, other in chosen):
            chosen.append((log_odds, edit))
    return chosen
