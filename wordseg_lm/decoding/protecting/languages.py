"""Text that is not Urdu: another language of the Arabic script, or Urdu with its letters out of order.

There is one test for all of it. Each word has a strangeness, which is above 0 if it has a letter that
Urdu lacks, or if the Urdu model finds it less likely than is usual for its length. A passage is foreign
where strange words outweigh the others. Bad spacing makes Urdu look strange too, so a passage that only
the model finds strange is scored again, in context and with its spacing repaired.
"""

import re
from bisect import bisect_left
from collections.abc import Callable

from wordseg_lm.decoding.gaps.row import Cell, Row
from wordseg_lm.decoding.judging.words import Word, Words
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import COMMA, LATIN, NUMBER
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

_OTHER_LETTER = re.compile(f"[^{ALPHABET}{ARABIC_HEH}]")
# Urdu has these only in quotations and a few loanwords: teh marbuta, alif with hamza or wasla,
# the vowels of case endings, a short vowel on the last letter, and the Arabic article on a word
# that is written in Arabic's own code points.
_RARE_SPELLING = re.compile(
    "[\u0629\u0623\u0625\u0671\u064c\u064d\u0655]|[\u064e\u064f]$|^[وب]?[ال]ل.*[يىكه]"
)
_LONGEST_TELLING = 100  # letters; one odd letter says nothing of a longer run, which is many words
_PLAINLY_FOREIGN = 0.8  # the strangeness of letters, for each word, past which the model is not asked again


class Languages:
    """`search` gives the words of some text, with little trust in its spaces."""

    def __init__(self, model: Model, words: Words, search: Callable[[str], list[str]]) -> None:
        self._model, self._words, self._search, weights = model, words, search, model.weights
        self._by_word, self._by_letter = weights["foreign.usual_word"], weights["foreign.usual_letter"]
        self._context, self._most = weights["foreign.context"], weights["foreign.most"]
        self._rare_spelling, self._other_letter = (
            weights["foreign.rare_spelling"],
            weights["foreign.other_letter"],
        )
        self._edge, self._switch = weights["foreign.edge"], weights["foreign.switch"]

    def foreign(self, row: Row) -> list[tuple[int, int]]:
        """The first and last gap of each foreign passage, in a row whose units are words."""
        run, is_suspect = -self._edge, False
        for cell in row.cells:  # `best_runs` for the score alone, which is all that most lines need
            if cell.word is None:
                self._meet(cell)
            if cell.unit[0] != "<":
                run = max(run, -self._switch) + cell.strangeness
                is_suspect |= run > self._switch or cell.strangeness > self._switch
            elif _is_edge(cell):
                is_suspect |= run > self._edge
                run = max(run, -self._edge)
        return self._passages(row) if is_suspect or run > self._edge else []

    def _meet(self, cell: Cell) -> None:
        word = self._words.of(cell.unit)
        if cell.unit[0] != "<":
            cell.strangeness = self._of_cost(cell.unit, -word.frequency - self._context)
            if word.entry <= 0:  # it may be Urdu words with no space between them
                cell.strangeness = min(cell.strangeness, self._of_parts(word))
            if word.entry <= 0 or cell.text != cell.unit or ARABIC_HEH in cell.unit:
                cell.strangeness += self._of_letters(cell)
        cell.word = word

    def _of_parts(self, word: Word) -> float:
        if word.cuts is None:
            self._words.analyse(word)
        least = self._most
        for parts in word.cuts or ():
            strangeness = self._most * (len(parts) - 1)
            for part in parts:
                strangeness += self._of_cost(part.key, -part.frequency - self._context)
            least = min(least, strangeness)
        return least

    def _of_cost(self, word: str, cost: float) -> float:
        """No one word says much against Urdu, since a name is strange too."""
        return min(self._most, cost - self._by_word - self._by_letter * len(word))

    def _of_letters(self, cell: Cell) -> float:
        if cell.unit[0] == "<" or len(cell.unit) > _LONGEST_TELLING:
            return 0.0
        if _OTHER_LETTER.search(cell.unit):
            return self._other_letter
        return self._rare_spelling if _RARE_SPELLING.search(cell.text) else 0.0

    def _passages(self, row: Row) -> list[tuple[int, int]]:
        found, scores, costs = [], [], [self._edge]
        for cell in row.cells:
            scores.append(cell.strangeness)
            if _is_edge(cell):
                costs[-1] = self._edge
            costs.append(self._edge if _is_edge(cell) else self._switch)
            if cell.strangeness > self._switch:  # a word with another letter is foreign even on its own
                found.append((len(scores) - 1, len(scores)))
        costs[-1] = self._edge
        for first, last in best_runs(scores, costs):
            scores = [self._of_letters(cell) for cell in row.cells[first:last]]
            if sum(scores) > max(costs[first] + costs[last], _PLAINLY_FOREIGN * (last - first)):
                found.append((first, last))
            else:
                self._add_in_context(row, first, last, scores)
                found += [(first + a, first + b) for a, b in best_runs(scores, costs[first : last + 1])]
        return found

    def _add_in_context(self, row: Row, first: int, last: int, scores: list[float]) -> None:
        """Each word of the repaired passage counts for the unit in which it ends."""
        text = "".join([row.gap(index).separator + row.texts[index] for index in range(first, last)])
        places, state, added = row.places(), self._model.words.no_context, [0.0] * (last - first)
        place = places[first]
        for word in self._search(text):
            score, state = self._model.words.advance(state, word)
            place += len(word)
            if word[0] != "<":
                index = bisect_left(places, place, first + 1, last) - 1 - first
                added[index] += self._of_cost(word, self._model.lexicon.look_up(word).cost - score)
        for index, strangeness in enumerate(added):
            scores[index] += min(strangeness, self._most)


def _is_edge(cell: Cell) -> bool:
    """True for a stop, a colon, a quotation mark or a bracket, where another language may well begin."""
    return (
        cell.unit[0] == "<"
        and cell.unit != NUMBER
        and cell.unit != LATIN
        and (cell.unit != COMMA or cell.text == ":")
    )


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
