"""The dictionary, arranged for a search that tries many letters at each step."""

from array import array

from wordseg_lm.decoding.line import FORBIDDEN
from wordseg_lm.model import folder
from wordseg_lm.model.entries import LETTER_BITS, NOWHERE, ROOT, UNKNOWN_SHARE
from wordseg_lm.model.model import Model
from wordseg_lm.script import atoms


class Vocabulary:
    """For each node of the trie: its word and cost, its next letters, and its outlook.

    That is the log10 frequency of the commonest word that it could become.
    """

    def __init__(self, model: Model) -> None:
        lexicon, self._trie = model.lexicon, model.lexicon.trie
        self.texts: dict[int, str] = {}
        self.outlooks = array("f", [-FORBIDDEN]) * self._trie.size()
        self.following = array("Q", [0]) * self._trie.size()
        self.costs = array("f", [FORBIDDEN]) * self._trie.size()  # on top of the word model's score
        rare, unknown = model.weights["word.rare"] + UNKNOWN_SHARE, model.words.phrase(atoms.UNKNOWN)
        for word in model.files.lines(folder.RARE_WORDS):
            self._add(word, -rare, rare + unknown)  # too many are tried to pay for the spelling of each
        for word in [*model.files.lines(folder.WORDS), *model.own.words]:
            cost = (
                lexicon.search_cost(lexicon.word(word)) if len(word) == 1 or word in model.own.words else 0.0
            )
            self._add(word, model.words.phrase(word) - cost, cost)
        self.outlooks[ROOT] = 0.0

    def _add(self, word: str, frequency: float, cost: float) -> None:
        node, child, outlooks = ROOT, self._trie.child, self.outlooks
        if self._trie.walk(ROOT, word, 0, len(word)) == NOWHERE:
            return
        for letter in word:
            self.following[node] |= LETTER_BITS.get(letter, 0)
            node = child(node, ord(letter))
            if frequency > outlooks[node]:
                outlooks[node] = frequency
        self.texts[node] = word
        self.costs[node] = cost
