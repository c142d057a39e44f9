"""The dictionary, arranged for a search that tries many letters at each step."""

from array import array

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.mending.rules import BITS
from wordseg_lm.model import folder
from wordseg_lm.model.entries import NOWHERE, ROOT
from wordseg_lm.model.lexicon import UNKNOWN_SHARE
from wordseg_lm.model.model import Model
from wordseg_lm.script import atoms


class Vocabulary:
    """For each node of the trie: its word and cost, its next letters, and its outlook.

    That is the log10 frequency of the commonest word that it could become.
    """

    def __init__(self, model: Model) -> None:
        self.lexicon, self.trie, self.words = model.lexicon, model.lexicon.trie, model.words
        self.texts: dict[int, str] = {}
        self.outlooks = array("f", [-FORBIDDEN]) * self.trie.size()
        self.following = array("Q", [0]) * self.trie.size()
        self.costs = array("f", [FORBIDDEN]) * self.trie.size()  # on top of the word model's score
        rare, unknown = model.weights["word.rare"] + UNKNOWN_SHARE, model.words.phrase(atoms.UNKNOWN)
        for word in model.files.lines(folder.RARE_WORDS):
            self._add(word, -rare, rare + unknown)  # too many are tried to pay for the spelling of each
        for word in [*model.files.lines(folder.WORDS), *model.own.words]:
            cost = self.lexicon.look_up(word).cost if len(word) == 1 or word in model.own.words else 0.0
            self._add(word, self.words.phrase(word) - cost, cost)
        self.outlooks[ROOT] = 0.0

    def _add(self, word: str, frequency: float, cost: float) -> None:
        node = ROOT
        if self.trie.step(ROOT, word) == NOWHERE:
            return
        for letter in word:
            bit = BITS.get(letter, 0)
            self.following[node] |= bit
            node = self.trie.child(node, ord(letter))
            if frequency > self.outlooks[node]:
                self.outlooks[node] = frequency
        self.texts[node] = word
        self.costs[node] = cost
