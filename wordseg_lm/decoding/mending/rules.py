"""A channel, arranged for the search: for each reading, a tree of the truths that it may stand for."""

from functools import partial
from itertools import count
from math import inf, log10

from wordseg_lm.model.channel import COMMA, Confusion
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

BITS = dict(zip(ALPHABET, map(partial(pow, 2), count())))  # for sets of letters
_UNSEEN_COPY, _UNSEEN_SPACE = 0.3, 2.0  # the costs of what a channel never met


class Rule:
    """A truth's last letter. `cost` is that of the truth that ends here, and `least` of any below."""

    __slots__ = ("bit", "children", "code", "cost", "endings", "is_copy", "least", "letter")

    def __init__(self, letter: str, least: float) -> None:
        self.letter = letter
        self.code = ord(letter)
        self.bit = BITS.get(letter, 0)
        self.cost = inf
        self.least = least
        self.is_copy = False  # whether only spaces differ between this truth and the reading
        self.children: list[Rule] = []
        self.endings: list[Rule] = []  # those that end a word: a space or a comma


class Rules:
    """Costs are minus log10 P(reading | truth), times a weight. A tree is built when it is first needed."""

    def __init__(self, confusions: list[Confusion], weights: Weights) -> None:
        self._weight, self._unseen = weights["mend.channel"], weights["mend.unseen"]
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
        costs = {reading: _UNSEEN_COPY} if len(reading) == 1 else {}
        for truth, _, seen, total in self._rows.get(reading, ()):
            costs[truth] = -self._weight * log10((seen - self._discount) / (total + self._unseen))
        return costs

    def tree(self, reading: str) -> Rule | None:
        found = self._trees.get(reading)
        if found is None and (reading in self._rows or len(reading) == 1):
            found = self._trees[reading] = _tree(reading, self._costs(reading))
        return found


def _tree(reading: str, costs: dict[str, float]) -> Rule:
    """The cheapest come first, so each node's children are in the order of their `least`."""
    root, letters = Rule(" ", min(costs.values())), reading.replace(" ", "")
    for truth in sorted(costs, key=costs.__getitem__):
        rule = root
        for letter in truth:
            rule = _child(rule.endings if letter in (" ", COMMA) else rule.children, letter, costs[truth])
        rule.cost = costs[truth]
        rule.is_copy = truth.replace(" ", "") == letters
    return root


def _child(rules: list[Rule], letter: str, cost: float) -> Rule:
    code = ord(letter)
    for rule in rules:
        if rule.code == code:
            return rule
    rule = Rule(letter, cost)
    rules.append(rule)
    return rule
