"""Text that is not Urdu: another language of the Arabic script, or Urdu with its letters out of order.

There is one test for all of it. Each word has a strangeness, which is above 0 if it has a letter that
Urdu lacks, or if the Urdu model finds it less likely than is usual for its length. A passage is foreign
where strange words outweigh the others. Bad spacing makes Urdu look strange too, so a passage that only
the model finds strange is scored again, in context, and then with its spacing repaired if that looks bad.
"""

import re
from bisect import bisect_left
from itertools import accumulate
from math import inf

from wordseg_lm.decoding.judging.screen import EDGES, Edit, Screen, Strangeness
from wordseg_lm.decoding.line import CLASSES, Line
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

_OTHER_LETTER = re.compile(f"[^{ALPHABET}{ARABIC_HEH}]")
# Urdu has these only in quotations and a few loanwords: teh marbuta, alif with hamza or wasla,
# the vowels of case endings, a short vowel on the last letter, and the Arabic article on a word
# that is written in Arabic's own code points.
_RARE_SPELLING = re.compile(
    "[\u0629\u0623\u0625\u0671\u064c\u064d\u0655]|[\u064e\u064f]$|^[وب]?[ال]ل.*[يىكه]"
)
_LONGEST_TELLING = 100  # letters; one odd letter says nothing of a longer run, which is many words
_BAD_SPACING = 1.0  # the log10 gain of an edit, which shows that a passage may be strange for its spacing
_PLAINLY_FOREIGN = 0.8  # the strangeness of letters, for each word, past which the model is not asked again


class Languages:
    """The canonical form has no vowel marks and no Arabic code points, so for it those tell nothing."""

    def __init__(self, model: Model, screen: Screen, is_canonical: bool = False) -> None:
        self._model, self._screen, weights = model, screen, model.weights
        self._is_canonical = is_canonical
        self._strangeness, self._most = Strangeness(weights), weights["foreign.most"]
        self._rare_spelling = weights["foreign.rare_spelling"]
        self._other_letter = weights["foreign.other_letter"]
        self._edge, self._switch = weights["foreign.edge"], weights["foreign.switch"]
        # An index needs one spacing for the formulas that Urdu quotes most, and the model knows those well.
        self._most_context = inf if is_canonical else weights["foreign.most_context"]

    def of_token(self, word: Word, letters: str, text: str) -> float:
        """The strangeness of a word, out of context. It was typed as `text`, which folds to `letters`."""
        strangeness = self._strangeness.of_word(word)
        if word.entry <= 0:  # it may be Urdu words with no space between them
            for parts in self._screen.cuts(word):
                costs = map(self._strangeness.of_word, parts)
                strangeness = min(strangeness, sum(costs, self._most * (len(parts) - 1)))
        if word.entry <= 0 or text != word.key:
            strangeness += self._of_letters(letters, text)
        return strangeness

    def _of_letters(self, letters: str, text: str) -> float:
        if letters in CLASSES or len(letters) > _LONGEST_TELLING:
            return 0.0
        if _OTHER_LETTER.search(letters):
            return self._other_letter
        return self._rare_spelling if _RARE_SPELLING.search(letters if self._is_canonical else text) else 0.0

    def foreign(self, line: Line) -> list[tuple[int, int]]:
        """The first and last gap of each foreign passage of a typed line."""
        if not self._strangeness.may_be_foreign(line):
            return []
        usual = self._strangeness.of_word
        strangeness = [usual(word) if own is None else own for word, own in zip(line.words, line.strangeness)]
        gaps, letters = [0, *line.ends], line.letters
        costs = [self._switch] * len(gaps)  # of beginning or ending a passage before each word
        costs[0] = costs[-1] = self._edge
        for index, gap in enumerate(gaps[:-1]):
            if letters[gap] in EDGES:
                costs[index] = costs[index + 1] = self._edge
        # A word with another letter is foreign even on its own.
        found = [
            (index, index + 1) for index, own in enumerate(strangeness) if own > 0.75 * self._other_letter
        ]
        for first, last in best_runs(strangeness, costs):
            scores = list(map(self._strangeness.of_grammar, line.words[first:last]))
            for index in range(first, last):
                if line.strangeness[index] is not None:
                    start, end = gaps[index : index + 2]
                    scores[index - first] += self._of_letters(letters[start:end], line.text_of(start, end))
            is_plain = sum(scores) > max(costs[first] + costs[last], _PLAINLY_FOREIGN * (last - first))
            may_end_in_urdu = (
                strangeness[end] <= 0 or self._screen.cuts(line.words[end]) for end in (first, last - 1)
            )
            if is_plain and not any(may_end_in_urdu):
                found.append((first, last))
                continue
            inner, edges = gaps[first : last + 1], costs[first : last + 1]
            runs = best_runs(self._in_context(scores, inner, line.words[first:last], inner[1:]), edges)
            if runs and (edits := self._screen.edits(line.gaps, line.words, first, last, _BAD_SPACING)):
                words = _edited(line.words, first, last, edits)
                ends = list(accumulate([word.length for word in words], initial=inner[0]))[1:]
                runs = best_runs(self._in_context(scores, inner, words, ends), edges)
            found += [(first + a, first + b) for a, b in runs]
        return [(gaps[first], gaps[last]) for first, last in found]

    def _in_context(
        self, scores: list[float], gaps: list[int], words: list[Word], ends: list[int]
    ) -> list[float]:
        """Add to the scores of the tokens between some gaps. A word counts for the token that it ends in."""
        ngrams, lexicon = self._model.words, self._model.lexicon
        state, found = ngrams.no_context, [0.0] * len(scores)
        for word, end in zip(words, ends):
            score, state = ngrams.advance(state, word.text)
            if not word.is_class:
                score = min(score, word.score + self._most_context)
                index = bisect_left(gaps, end, 1, len(found)) - 1
                found[index] += self._strangeness.of_cost(word, lexicon.search_cost(word) - score)
        return [score + min(strangeness, self._most) for score, strangeness in zip(scores, found)]


def _edited(words: list[Word], first: int, last: int, edits: list[Edit]) -> list[Word]:
    """Some of a line's words, with the edits made that gain most."""
    found = [[word] for word in words[first:last]]
    free = set(range(first, last))
    for edit in sorted(edits, key=lambda edit: -edit.gain):
        if free.issuperset(taken := range(edit.first, edit.last)):
            free.difference_update(taken)
            found[edit.first - first : edit.last - first] = [edit.new, *([] for _ in taken[1:])]
    return [word for some in found for word in some]


def best_runs(scores: list[float], costs: list[float]) -> list[tuple[int, int]]:
    """The runs of items with the highest total score, less the cost of each end of a run (Viterbi)."""
    outside, inside, start = 0.0, -costs[0], 0
    closed: list[tuple[int, int]] = []  # on the best path that is now outside a run
    before_open = closed  # on the best path that is now inside one
    for index, score in enumerate(scores, 1):
        inside += score
        if inside - costs[index] > outside:
            outside, closed = inside - costs[index], [*before_open, (start, index)]
        elif outside - costs[index] > inside:
            inside, start, before_open = outside - costs[index], index, closed
    return closed
