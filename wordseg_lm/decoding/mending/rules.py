"""Arranges a channel model for the search: for each reading, a trie of the truths that it may stand for."""

from math import log10

from wordseg_lm.decoding.mending.search import Rule
from wordseg_lm.model.channel import Confusion
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

# The costs of a copied letter, and of a lost or added space, that the channel has no count of.
_UNSEEN_COPY, _UNSEEN_SPACE = 0.3, 2.0


class Rules:
    """The channel's costs, which are -log10 P(reading | truth) times a weight. Tries are built on demand."""

    def __init__(self, confusions: list[Confusion], weights: Weights) -> None:
        self._weight, self._pseudo_count = weights["mend.channel"], weights["mend.pseudo_count"]
        self._discount = min(weights["mend.discount"], 0.99)
        self._rows: dict[str, list[Confusion]] = {}
        self._trees: dict[str, Rule] = {}
        for row in confusions:
            self._rows.setdefault(row[1], []).append(row)
        self.space_lost = self._costs("").get(" ", _UNSEEN_SPACE)
        self.space_kept = self._costs(" ")[" "]
        # For each character inside an unknown word, which is taken to have been read right.
        self.copy_costs = {letter: self._costs(letter)[letter] for letter in ALPHABET + ARABIC_HEH}
        self.copy_costs[" "] = self._costs(" ").get("", _UNSEEN_SPACE)

    def _costs(self, reading: str) -> dict[str, float]:
        """Return the cost of each truth that a reading may stand for, with absolute discounting."""
        costs = {reading: _UNSEEN_COPY} if len(reading) == 1 else {}
        for truth, _, seen, total in self._rows.get(reading, ()):
            costs[truth] = -self._weight * log10((seen - self._discount) / (total + self._pseudo_count))
        return costs

    def tree(self, reading: str) -> Rule | None:
        """Return the root of the trie of a reading's truths, or None if the channel has no such reading."""
        root = self._trees.get(reading)
        if root is None and (reading in self._rows or len(reading) == 1):
            root = self._trees[reading] = _build_tree(reading, self._costs(reading))
        return root


def _build_tree(reading: str, costs: dict[str, float]) -> Rule:
    root, letters = Rule(" ", min(costs.values())), reading.replace(" ", "")
    for truth in sorted(costs, key=costs.__getitem__):
        root.add(truth, costs[truth], truth.replace(" ", "") == letters)
    return root
