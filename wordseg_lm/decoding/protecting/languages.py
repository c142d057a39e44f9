"""Identifies passages that are not Urdu: another language of the Arabic script, or letters out of order.

Each word has a foreignness score. It is above 0 if the word has a letter that Urdu lacks, or if the Urdu
model finds it less likely than is usual for its length. A Viterbi search with a penalty for switching
language finds the runs with the highest total. Bad spacing makes Urdu score high too, so a run that only the
model finds foreign is scored again in context, and then with its spacing repaired if that looks bad.
"""

import re
from operator import attrgetter

from wordseg_lm.decoding.judging.screen import Proposal, Screen
from wordseg_lm.decoding.line import CLASSES, COLON, STOP, SYMBOL, Foreignness, Line
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

_SWITCH_POINTS = STOP + COLON + SYMBOL  # another language may begin at these; quotes and brackets are symbols
_OTHER_LETTER = re.compile(f"[^{ALPHABET}{ARABIC_HEH}]")
# Urdu has these only in quotations and a few loanwords: teh marbuta, alif with hamza or wasla,
# the vowels of case endings, a short vowel on the last letter, and the Arabic article on a word
# that is written in Arabic's own code points.
_RARE_SPELLING = re.compile(
    "[\u0629\u0623\u0625\u0671\u064c\u064d\u0655]|[\u064e\u064f]$|^[وب]?[ال]ل.*[يىكه]"
)
_LONGEST_WORD = 100  # letters; one foreign letter says nothing of a longer run, which is many words
_BAD_SPACING_GAIN = 1.0  # log10; an edit with this gain shows that a passage may only be badly spaced
_CLEARLY_FOREIGN = 0.8  # a run whose spelling alone scores this for each word is not scored again


class Languages:
    """Finds the foreign passages of typed lines.

    The canonical form has no vowel diacritics and no Arabic code points, so with `is_canonical` those are no
    evidence.
    """

    def __init__(self, model: Model, screen: Screen, is_canonical: bool = False) -> None:
        self._lexicon, weights = model.lexicon, model.weights
        self._screen, self._is_canonical = screen, is_canonical
        self._expected_word_cost, self._expected_letter_cost = (
            weights["foreign.expected_word_cost"],
            weights["foreign.expected_letter_cost"],
        )
        self._unigram_cost, self._max_word_score = (
            weights["foreign.unigram_cost"],
            weights["foreign.max_word_score"],
        )
        self._function_word, self._article = weights["foreign.function_word"], weights["foreign.article"]
        self._rare_spelling = weights["foreign.rare_spelling"]
        self._other_letter = weights["foreign.other_letter"]
        self._switch_at_punctuation, self._switch = (
            weights["foreign.switch_at_punctuation"],
            weights["foreign.switch"],
        )
        self._max_context_gain = weights["foreign.max_context_gain"]

    def _of_cost(self, word: Word, cost: float) -> float:
        """Return a word's foreignness from its cost. It is capped, since a name is unlikely too."""
        return min(
            self._max_word_score, cost - self._expected_word_cost - self._expected_letter_cost * word.length
        )

    def _of_grammar(self, word: Word) -> float:
        """Return the extra foreignness of another language's function word, or of an Arabic article."""
        return self._function_word if word.is_foreign else self._article if word.looks_arabic else 0.0

    def _of_word(self, word: Word) -> float:
        """Return a word's foreignness out of context."""
        score = self._of_cost(word, -word.log_probability - self._unigram_cost) + self._of_grammar(word)
        return 0.0 if word.is_class else score

    def foreignness(self, word: Word, letters: str, text: str) -> Foreignness:
        """Return a word's foreignness, and its letters' part of that. `text` folds to `letters`."""
        score = self._of_word(word)
        if word.entry <= 0:  # it may be Urdu words with no space between them
            for parts in self._screen.cuts(word):
                total = self._max_word_score * (len(parts) - 1)
                for part in parts:
                    total += self._of_word(part)
                score = min(score, total)
        by_letters = self._of_letters(letters, text) if text.strip(ALPHABET) else 0.0
        return score + by_letters, by_letters

    def _of_letters(self, letters: str, text: str) -> float:
        """Return the foreignness of a word's letters and diacritics."""
        if letters in CLASSES or len(letters) > _LONGEST_WORD:
            return 0.0
        if _OTHER_LETTER.search(letters):
            return self._other_letter
        return self._rare_spelling if _RARE_SPELLING.search(letters if self._is_canonical else text) else 0.0

    def _foreignness_at(self, line: Line, index: int) -> float:
        """Return the foreignness of one word of a line."""
        foreignness = line.foreignness_by_word[index]
        return self._of_word(line.words[index]) if foreignness is None else foreignness[0]

    def _may_be_foreign(self, line: Line) -> bool:
        """Return whether `best_runs` would find a passage, without keeping the path. Most lines have none."""
        run, start = -self._switch_at_punctuation, 0
        for index, word in enumerate(line.words):
            if not word.is_class:
                word_score = (
                    self._of_word(word)
                    if line.foreignness_by_word[index] is None
                    else self._foreignness_at(line, index)
                )
                run = max(run, -self._switch) + word_score
                if run > self._switch or word_score > self._switch:
                    return True
            elif line.letters[start] in _SWITCH_POINTS:
                if run > self._switch_at_punctuation:
                    return True
                run = max(run, -self._switch_at_punctuation)
            start += word.length
        return run > self._switch_at_punctuation

    def foreign(self, line: Line) -> list[tuple[int, int]]:
        """Return the first and last gap of each foreign passage of a typed line."""
        if not self._may_be_foreign(line):
            return []
        gaps, scores, passages = [0, *line.ends], [], []
        costs = [self._switch] * len(gaps)  # of beginning or ending a passage before each word
        costs[0] = costs[-1] = self._switch_at_punctuation
        for index in range(len(line.words)):
            scores.append(word_score := self._foreignness_at(line, index))
            if (
                word_score > 0.75 * self._other_letter
            ):  # a word with another letter is foreign even on its own
                passages.append((gaps[index], gaps[index + 1]))
            if line.letters[gaps[index]] in _SWITCH_POINTS:
                costs[index] = costs[index + 1] = self._switch_at_punctuation
        for first, last in best_runs(scores, costs):
            runs = self._confirmed(line, first, last, costs[first : last + 1])
            passages += [(gaps[first + start], gaps[first + end]) for start, end in runs]
        return passages

    def _may_be_urdu(self, line: Line, index: int) -> bool:
        return self._foreignness_at(line, index) <= 0 or bool(self._screen.cuts(line.words[index]))

    def _confirmed(self, line: Line, first: int, last: int, costs: list[float]) -> list[tuple[int, int]]:
        """Rescore a run of words in context. Return the parts that stay foreign, counted from its start."""
        tokens, scores = line.words[first:last], []
        for index in range(first, last):
            foreignness = line.foreignness_by_word[index]
            scores.append(
                self._of_grammar(line.words[index]) + (0.0 if foreignness is None else foreignness[1])
            )
        is_clear = sum(scores) > max(costs[0] + costs[-1], _CLEARLY_FOREIGN * (last - first))
        if is_clear and not self._may_be_urdu(line, first) and not self._may_be_urdu(line, last - 1):
            return [(0, last - first)]
        runs = best_runs(self._in_context(scores, tokens, tokens), costs)
        if runs and (edits := self._screen.edits(line, line.words, _BAD_SPACING_GAIN, first, last)):
            return best_runs(self._in_context(scores, tokens, _edited(line.words, first, last, edits)), costs)
        return runs

    def _in_context(self, scores: list[float], tokens: list[Word], words: list[Word]) -> list[float]:
        """Return the tokens' `scores` plus their foreignness in context, when they are respaced as `words`.

        Each word counts for the token that it ends in.
        """
        added = [0.0] * len(tokens)
        index, ahead = -1, 0  # the current token, and how many letters after the word it ends
        for word, score in zip(words, self._lexicon.scores(words)):
            ahead -= word.length
            while ahead < 0 and index + 1 < len(tokens):
                index += 1
                token = tokens[index]
                ahead += token.length
            if not word.is_class:
                score = min(score, word.score + self._max_context_gain)
                added[index] += self._of_cost(word, self._lexicon.search_cost(word) - score)
        return [scores[index] + min(added[index], self._max_word_score) for index in range(len(tokens))]


def _edited(words: list[Word], first: int, last: int, edits: list[Proposal]) -> list[Word]:
    """Return `words[first:last]` after making the edits that gain most and do not overlap."""
    replacements = [[word] for word in words[first:last]]
    free = set(range(first, last))
    for edit in sorted(edits, key=attrgetter("gain"), reverse=True):
        if free.issuperset(taken := range(edit.first, edit.last)):
            free.difference_update(taken)
            replacements[edit.first - first : edit.last - first] = [edit.new, *([] for _ in taken[1:])]
    return [word for replacement in replacements for word in replacement]


def best_runs(scores: list[float], costs: list[float]) -> list[tuple[int, int]]:
    """Return the runs of items with the highest total score, less the cost of each end of a run (Viterbi)."""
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
