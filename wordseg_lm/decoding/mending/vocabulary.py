"""Arranges the dictionary for the search that mends, which tries many letters at each step."""

from array import array

from wordseg_lm.decoding.line import FORBIDDEN
from wordseg_lm.model import folder
from wordseg_lm.model.entries import LETTER_BITS, NOWHERE, ROOT, UNKNOWN_COST
from wordseg_lm.model.model import Model
from wordseg_lm.script import atoms


class Vocabulary:
    """For each node of the trie: its word and that word's cost, its next letters, and its look-ahead.

    The look-ahead is the log10 probability of the commonest word below the node (unigram language model
    look-ahead).
    """

    def __init__(self, model: Model) -> None:
        lexicon, self._trie = model.lexicon, model.lexicon.trie
        self.texts: dict[int, str] = {}
        self.lookaheads = array("f", [-FORBIDDEN]) * self._trie.size()
        self.next_letters = array("Q", [0]) * self._trie.size()
        self.costs = array("f", [FORBIDDEN]) * self._trie.size()  # on top of the word model's score
        rare_cost, unknown_score = (
            model.weights["word.rare"] + UNKNOWN_COST,
            model.words.phrase(atoms.UNKNOWN),
        )
        for word in model.files.lines(folder.RARE_WORDS):
            # Too many are tried to score the spelling of each.
            self._add(word, -rare_cost, rare_cost + unknown_score)
        for word in [*model.files.lines(folder.WORDS), *model.own.words]:
            cost = (
                lexicon.search_cost(lexicon.word(word)) if len(word) == 1 or word in model.own.words else 0.0
            )
            self._add(word, model.words.phrase(word) - cost, cost)
        self.lookaheads[ROOT] = 0.0

    def _add(self, word: str, log_probability: float, cost: float) -> None:
        """Record a word at its node, and raise the look-ahead of each node on the way there."""
        node, child, lookaheads, bit_of = ROOT, self._trie.child, self.lookaheads, LETTER_BITS.get
        if self._trie.walk(ROOT, word, 0, len(word)) == NOWHERE:
            return
        for letter in word:
            self.next_letters[node] |= bit_of(letter, 0)
            node = child(node, ord(letter))
            if log_probability > lookaheads[node]:
                lookaheads[node] = log_probability
        self.texts[node] = word
        self.costs[node] = cost
