"""Sparing a token that may be a name. The search knows no names, and readily cuts one into words."""

from wordseg_lm.decoding.context import Context
from wordseg_lm.decoding.gaps.costs import Costs
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.search.candidate import Candidate
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import FUNCTION_WORDS

_LONGEST_PIECE, _USUAL_WORD = 6, -4.0  # in letters, and as a log10 frequency


class Names:
    def __init__(self, model: Model, costs: Costs) -> None:
        self._lexicon = model.lexicon
        self._words = model.words
        self._usual_pair = model.weights["word.usual_pair"]
        self._unusual, self._recurring = costs.unusual, costs.recurring

    def favour(self, row: Row, start: int, best: Candidate, line: str, before: Context) -> bool:
        """Make it dearer to cut a token into an unusual pair, and more so if the text has it elsewhere.

        Return whether any cost has changed.
        """
        has_changed = False
        for index in range(len(best.ends) - 1):
            gap = row.gaps[best.ends[index]]
            if gap.separator or not gap.labelled or self._is_usual(best.words[index], best.words[index + 1]):
                continue
            first, last = best.ends[index - 1] if index else start, best.ends[index + 1]
            name = "".join(row.texts[first:last])
            cost = self._unusual + (self._recurring if line.count(name) > 1 or before.has(name) else 0.0)
            if cost > 0:
                has_changed = True
                for at in range(first + 1, last):
                    gap = row.gaps[at]
                    row.gaps[at] = gap.costing(gap.split + cost, gap.join)
        return has_changed

    def _is_usual(self, first: str, second: str) -> bool:
        """A function word goes with any word that is too long or too common to be a piece of a name."""
        if (first in FUNCTION_WORDS) != (second in FUNCTION_WORDS):
            other = second if first in FUNCTION_WORDS else first
            if len(other) > _LONGEST_PIECE or self._lexicon.frequency(other) > _USUAL_WORD:
                return True
        return self._words.association(first, second) > self._usual_pair
