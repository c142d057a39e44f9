"""A proofreader's answers and a house style's rules, indexed by their words.

`decoding/decisions.py` applies them to a line, and `review/answers.py` reads them from a table.
"""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from wordseg_lm.script.edits import Edit, WordChange, word_changes
from wordseg_lm.script.phrases import letter_key, spelling_key

ANY = ""  # as the new words of a refusal: any change to the old words
_MOST_EDITS_IN_A_PART = 8  # of a longer change, that one answer can cover
# These are markup, separators or escapes in some kind of file, where a rule's words are written as they are.
_STRUCTURAL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffc-\uffff<>&\"\\,;|*_`\[\]]")


class Rule(NamedTuple):
    """One row of a table of decisions.

    A refusal stops the change. An accepted change is made where the model would change the old words, and one
    that holds `everywhere`, as in a house style, is made wherever they occur.
    """

    old: str
    new: str
    accept: bool
    everywhere: bool = False


class Form(NamedTuple):
    """Words to look for in a text: a rule's old words, or its new ones."""

    rule: Rule
    is_old: bool

    @property
    def words(self) -> str:
        return self.rule.old if self.is_old else self.rule.new


def tidied(words: str) -> str:
    """Return words as a rule holds them: in NFC, with plain spaces and none at either end."""
    return unicodedata.normalize("NFC", words.replace("\xa0", " ").strip())


def structural_character(old: str, new: str) -> str:
    """Return a character that `new` brings in and that could break a file's structure, or else ""."""
    for char in _STRUCTURAL.findall(new):
        if new.count(char) > old.count(char):
            return str(char)
    return ""


class Decisions:
    """The decisions that a repair obeys. It never changes, so threads can share it.

    `answers` says whether to make each change, by its old and its new words. The accepted ones that are also
    in `everywhere` are a house style. Where two disagree, the later holds.
    """

    def __init__(
        self, answers: Mapping[tuple[str, str], bool], everywhere: Iterable[tuple[str, str]] = ()
    ) -> None:
        style = set(everywhere)
        self._index(Rule(*change, accept, change in style) for change, accept in answers.items())

    @classmethod
    def of(cls, rules: Iterable[Rule]) -> "Decisions":
        """Index some rules, of which a later one overrules an earlier."""
        decisions = cls.__new__(cls)
        decisions._index(rules)
        return decisions

    def __getstate__(self) -> dict[str, Any]:
        return {"rules": list(map(tuple, self.rules))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "rules" in state:
            self._index(map(Rule._make, state["rules"]))
            return
        pairs = (pair for pairs in state["_by_first_word"].values() for pair in pairs)  # from release 0.4.0
        style = {(tidied(old), tidied(new)) for old, new in pairs}
        answers = state["_answers"].items()
        self._index(Rule(old, new, accept, (old, new) in style) for (old, new), accept in answers)

    def _index(self, given: Iterable[Rule]) -> None:
        latest: dict[tuple[str, str], Rule] = {}
        for rule in given:
            change = tidied(rule.old), tidied(rule.new)
            earlier = latest.pop(change, rule)
            # To accept one occurrence of a rule's change does not withdraw the rule.
            fields = *change, rule.accept, rule.accept and (rule.everywhere or earlier.everywhere)
            latest[change] = rule if rule == fields else Rule._make(fields)
        self.rules = list(latest.values())
        self._answers = {change: rule.accept for change, rule in latest.items() if not rule.everywhere}
        for (old, new), accept in reversed(list(self._answers.items())):
            self._answers.setdefault((spelling_key(old), spelling_key(new)), accept)
        self.has_answers = bool(self._answers)  # to the model's changes, and not only a house style
        # The words of accepted changes, of refusals of any change, and of the house style.
        self.answered = FormIndex(rule for rule in self.rules if rule.accept and not rule.everywhere)
        self.kept = FormIndex(rule for rule in self.rules if not rule.accept and rule.new == ANY)
        style, self.conflicts = house_style(self.rules)
        self.style = FormIndex(style)

    def _answer(self, text: str, change: WordChange) -> bool | None:
        old, new = map(tidied, change.texts(text))
        old_key = spelling_key(old)
        keys = (old, new), (old_key, spelling_key(new)), (old_key, ANY)
        return next((self._answers[key] for key in keys if key in self._answers), None)

    def on(self, text: str, edits: Iterable[Edit]) -> dict[tuple[int, int], bool]:
        """Return the answer for the span of each edit that has one.

        A part of a longer change may have an answer of its own.
        """
        answers: dict[tuple[int, int], bool] = {}
        for change in word_changes(text, edits) if self._answers else ():
            for part in [change] if self._answer(text, change) is not None else _parts(change):
                if (answer := self._answer(text, part)) is not None:
                    answers |= {edit[:2]: answer and answers.get(edit[:2], True) for edit in part.edits}
        return answers


def _parts(change: WordChange) -> Iterator[WordChange]:
    """Yield each run of a change's edits, with the letters as far as the edits on either side."""
    starts = [change.start, *(end for _, end, _ in change.edits)]
    ends = [*(start for start, _, _ in change.edits), change.end]
    for first in range(len(change.edits)):
        for last in range(first + 1, min(first + _MOST_EDITS_IN_A_PART, len(change.edits)) + 1):
            yield WordChange(starts[first], ends[last], change.edits[first:last])


class FormIndex:
    """The old and the new words of some rules, by their letters. A look-up takes logarithmic time."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self._rules: dict[str, list[Rule]] = {}
        for rule in rules:
            old_key, new_key = letter_key(rule.old), letter_key(rule.new)
            self._rules.setdefault(old_key, []).append(rule)
            if new_key != old_key:
                self._rules.setdefault(new_key, []).append(rule)
        self._rules.pop("", None)
        self._keys = sorted(self._rules)

    def __bool__(self) -> bool:
        return bool(self._keys)

    def has_prefix(self, key: str) -> bool:
        """Say whether the letters of some form begin with these."""
        index = bisect_left(self._keys, key)
        return index < len(self._keys) and self._keys[index].startswith(key)

    def forms(self, key: str) -> list[Form]:
        """Return the forms with these letters: the old ones first, and a later rule's before an earlier's."""
        rules = self._rules.get(key)
        if rules is None:
            return []
        forms = (Form(rule, is_old) for is_old in (True, False) for rule in reversed(rules))
        return [form for form in forms if letter_key(form.words) == key]


class Conflict(NamedTuple):
    """Two rules of a house style that cannot both hold as they are written."""

    rule: Rule
    other: Rule
    is_dropped: bool  # otherwise `rule` writes what `other` makes of its new words


def house_style(rules: Iterable[Rule]) -> tuple[list[Rule], list[Conflict]]:
    """Return the rules that hold everywhere, made consistent with each other, and their conflicts.

    A rule is dropped if a later one gives its old words another form, or leads back to them. One whose new
    words are another's old words is taken to the end of that chain.
    """
    by_old, new_keys, conflicts = dict[str, Rule](), dict[str, str](), list[Conflict]()  # by old words
    for rule in rules:
        if rule.everywhere:
            old_key, new_key = spelling_key(rule.old), spelling_key(rule.new)
            if new_keys.get(old_key, new_key) != new_key:
                conflicts.append(Conflict(by_old.pop(old_key), rule, True))
            by_old[old_key], new_keys[old_key] = rule, new_key
    links = {key: new_keys[key] for key in by_old if new_keys[key] in by_old and new_keys[key] != key}
    order, endings = {key: index for index, key in enumerate(links)}, dict[str, str]()
    for start in order:
        chain, key = dict[str, int](), start
        while key in links and key not in endings and key not in chain:
            chain[key], key = len(chain), links[key]
        if key in chain:
            loop = sorted(list(chain)[chain[key] :], key=order.__getitem__)
            conflicts.append(Conflict(by_old.pop(loop[0]), by_old[loop[-1]], True))
            del links[loop[0]]
            chain, key = dict(islice(chain.items(), chain[loop[0]])), loop[0]
        for link in reversed(chain):
            endings[link] = endings.get(key) or by_old.get(key, by_old[link]).new
            key = link
    for key, ending in endings.items():
        if ending != (rule := by_old[key]).new:
            conflicts.append(Conflict(rule, by_old[links[key]], False))
    for key, ending in endings.items():
        by_old[key] = by_old[key]._replace(new=ending)
    return list(by_old.values()), conflicts
