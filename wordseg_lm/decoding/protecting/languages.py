"""Text that is not Urdu: another language of the Arabic script, or Urdu with its letters out of order.

There is one test for all of it. Each word has a strangeness, which is above 0 if it has a letter that
Urdu lacks, or if the Urdu model finds it less likely than is usual for its length. A passage is foreign
where strange words outweigh the others. Bad spacing makes Urdu look strange too, so a passage that only
the model finds strange is scored again, in context, and then with its spacing repaired if that looks bad.
"""

import re
from operator import attrgetter

from wordseg_lm.decoding.judging.screen import Proposal, Screen
from wordseg_lm.decoding.line import CLASSES, COLON, STOP, SYMBOL, Line, Oddity
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

_EDGES = STOP + COLON + SYMBOL  # another language may begin at these; quotes and brackets are symbols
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
        self._lexicon, weights = model.lexicon, model.weights
        self._screen, self._is_canonical = screen, is_canonical
        self._by_word, self._by_letter = weights["foreign.usual_word"], weights["foreign.usual_letter"]
        self._context, self._most = weights["foreign.context"], weights["foreign.most"]
        self._function_word, self._article = weights["foreign.function_word"], weights["foreign.article"]
        self._rare_spelling = weights["foreign.rare_spelling"]
        self._other_letter = weights["foreign.other_letter"]
        self._edge, self._switch = weights["foreign.edge"], weights["foreign.switch"]
        self._most_context = weights["foreign.most_context"]

    def _of_cost(self, word: Word, cost: float) -> float:
        """No one word says much against Urdu, since a name is strange too."""
        return min(self._most, cost - self._by_word - self._by_letter * word.length)

    def _of_grammar(self, word: Word) -> float:
        """A function word of another language tells more than its rarity, as the Arabic article does."""
        return self._function_word if word.is_foreign else self._article if word.has_article else 0.0

    def _of_word(self, word: Word) -> float:
        """Out of context."""
        strangeness = self._of_cost(word, -word.frequency - self._context) + self._of_grammar(word)
        return 0.0 if word.is_class else strangeness

    def oddity(self, word: Word, letters: str, text: str) -> Oddity:
        """Of a word that was typed as `text`, which folds to `letters`."""
        strangeness = self._of_word(word)
        if word.entry <= 0:  # it may be Urdu words with no space between them
            for parts in self._screen.cuts(word):
                total = self._most * (len(parts) - 1)
                for part in parts:
                    total += self._of_word(part)
                strangeness = min(strangeness, total)
        by_letters = self._of_letters(letters, text) if text.strip(ALPHABET) else 0.0
        return strangeness + by_letters, by_letters

    def _of_letters(self, letters: str, text: str) -> float:
        if letters in CLASSES or len(letters) > _LONGEST_TELLING:
            return 0.0
        if _OTHER_LETTER.search(letters):
            return self._other_letter
        return self._rare_spelling if _RARE_SPELLING.search(letters if self._is_canonical else text) else 0.0

    def _strangeness(self, line: Line, index: int) -> float:
        oddity = line.oddities[index]
        return self._of_word(line.words[index]) if oddity is None else oddity[0]

    def _may_be_foreign(self, line: Line) -> bool:
        """Whether `best_runs` would find a passage. Its score alone is all that most lines need."""
        run, start = -self._edge, 0
        for index, word in enumerate(line.words):
            if not word.is_class:
                own = self._of_word(word) if line.oddities[index] is None else self._strangeness(line, index)
                run = max(run, -self._switch) + own
                if run > self._switch or own > self._switch:
                    return True
            elif line.letters[start] in _EDGES:
                if run > self._edge:
                    return True
                run = max(run, -self._edge)
            start += word.length
        return run > self._edge

    def foreign(self, line: Line) -> list[tuple[int, int]]:
        """The first and last gap of each foreign passage of a typed line."""
        if not self._may_be_foreign(line):
            return []
        gaps, strangeness, found = [0, *line.ends], [], []
        costs = [self._switch] * len(gaps)  # of beginning or ending a passage before each word
        costs[0] = costs[-1] = self._edge
        for index in range(len(line.words)):
            strangeness.append(own := self._strangeness(line, index))
            if own > 0.75 * self._other_letter:  # a word with another letter is foreign even on its own
                found.append((gaps[index], gaps[index + 1]))
            if line.letters[gaps[index]] in _EDGES:
                costs[index] = costs[index + 1] = self._edge
        for first, last in best_runs(strangeness, costs):
            runs = self._confirmed(line, first, last, costs[first : last + 1])
            found += [(gaps[first + start], gaps[first + end]) for start, end in runs]
        return found

    def _may_be_urdu(self, line: Line, index: int) -> bool:
        return self._strangeness(line, index) <= 0 or bool(self._screen.cuts(line.words[index]))

    def _confirmed(self, line: Line, first: int, last: int, costs: list[float]) -> list[tuple[int, int]]:
        """What is left of a run of strange words, counted from its first, after a closer look."""
        tokens, scores = line.words[first:last], []
        for index in range(first, last):
            oddity = line.oddities[index]
            scores.append(self._of_grammar(line.words[index]) + (0.0 if oddity is None else oddity[1]))
        is_plain = sum(scores) > max(costs[0] + costs[-1], _PLAINLY_FOREIGN * (last - first))
        if is_plain and not self._may_be_urdu(line, first) and not self._may_be_urdu(line, last - 1):
            return [(0, last - first)]
        runs = best_runs(self._in_context(scores, tokens, tokens), costs)
        if runs and (edits := self._screen.edits(line, line.words, _BAD_SPACING, first, last)):
            return best_runs(self._in_context(scores, tokens, _edited(line.words, first, last, edits)), costs)
        return runs

    def _in_context(self, scores: list[float], tokens: list[Word], words: list[Word]) -> list[float]:
        """Add to the scores of some tokens. Each of their words counts for the token that it ends in."""
        found = [0.0] * len(tokens)
        index, ahead = -1, 0  # the token in hand, and how many letters it ends after the word
        for word, score in zip(words, self._lexicon.scores(words)):
            ahead -= word.length
            while ahead < 0 and index + 1 < len(tokens):
                index += 1
                token = tokens[index]
                ahead += token.length
            if not word.is_class:
                score = min(score, word.score + self._most_context)
                found[index] += self._of_cost(word, self._lexicon.search_cost(word) - score)
        return [scores[index] + min(found[index], self._most) for index in range(len(tokens))]


def _edited(words: list[Word], first: int, last: int, edits: list[Proposal]) -> list[Word]:
    """Some of a line's words, with the edits made that gain most."""
    found = [[word] for word in words[first:last]]
    free = set(range(first, last))
    for edit in sorted(edits, key=attrgetter("gain"), reverse=True):
        if free.issuperset(taken := range(edit.first, edit.last)):
            free.difference_update(taken)
            found[edit.first - first : edit.last - first] = [edit.new, *([] for _ in taken[1:])]
    return [word for some in found for word in some]


def best_runs(scores: list[float], costs: list[float]) -> list[tuple[int, int]]:
    """The runs of items with the highest total score, less the cost of each end of a run (Viterbi)."""
    outside, inside, start = 0.0, -costs[0], 0
    closed: list[tuple[int, int]] = []  # on the best path that is now outside a run
    before_open = closed  # on the best path that is now inside one
    for index in range(1, len(scores) + 1):
        score, cost = scores[index - 1], costs[index]
        inside += score
        if inside - cost > outside:
            outside, closed = inside - cost, [*before_open, (start, index)]
        elif outside - cost > inside:
            inside, start, before_open = outside - cost, index, closed
    return closed
