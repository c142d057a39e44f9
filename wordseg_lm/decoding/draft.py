"""Finding the words of the user's rules in a segmentation, and working out how to rewrite them.

There are two views of a line: its input, and its output so far. A rule's words may be in either.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from wordseg_lm.decisions import Form, FormIndex
from wordseg_lm.decoding.line import CLASSES, LITERAL, Separators, Spellings
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.memo import Memo
from wordseg_lm.script.phrases import Cluster, is_written_as, letter_clusters, letter_key, rewritten

_keys, _clusters = Memo(letter_key), Memo(letter_clusters)
_NO_MATCH = "\n"  # as a key, which no rule has


class _Unit(NamedTuple):
    """A cluster of a view. It lies in a letter of the line, and follows a gap unless it is inside that."""

    letter: int
    gap: int | None
    cluster: Cluster


class Match(NamedTuple):
    """A form that lies between two gaps."""

    first: int
    last: int
    form: Form
    is_in_input: bool  # otherwise it is in the output
    units: list[_Unit]


class Rewrite(NamedTuple):
    """What must change in the output for a match to read as its rule's new words."""

    separators: Separators
    spellings: Spellings
    replaces_letters: bool


class Draft:
    """A segmentation as it is now. Make another once it has changed."""

    def __init__(self, part: Segmentation) -> None:
        self._part, self._line = part, part.line
        self._separators = part.separators(part.route.level)
        # Wherever either view has a break.
        self._edges = sorted({0, part.stop, *self._separators, *(g for g in part.line.ends if g < part.stop)})

    def _separator(self, gap: int, is_in_input: bool) -> str:
        typed = self._line.gaps[gap].separator
        return typed if is_in_input else self._separators.get(gap, typed)

    def _letter(self, letter: int, is_in_input: bool) -> str:
        if is_in_input:
            return self._part.input_between(letter, letter + 1)
        return self._part.spellings.get(letter, self._line.text_of(letter, letter + 1))

    def _is_fixed_edge(self, gap: int) -> bool:
        letters = self._line.letters
        return gap in (0, self._part.stop) or letters[gap - 1] in CLASSES or letters[gap] in CLASSES

    def is_typed_edge(self, gap: int) -> bool:
        """Say whether a word of the input begins or ends at a gap."""
        return bool(self._line.gaps[gap].separator) or self._is_fixed_edge(gap)

    def is_word_edge(self, gap: int) -> bool:
        """Say whether the model leaves a break at a gap, though its level may write an affix's as nothing."""
        if self._separator(gap, False) or self._is_fixed_edge(gap):
            return True
        return bool(self._line.gaps[gap].separator) and (
            gap in self._part.ends or gap in self._part.labels(False)
        )

    def _piece_keys(self) -> tuple[list[str], list[str]]:
        """Return the key of each piece between two edges, in the input and in the output."""
        part, line, offsets = self._part, self._line, self._line.offsets()
        text = line.context.line[line.base : line.base + offsets[-1]]
        typed = [_keys[text[offsets[first] : offsets[last]]] for first, last in pairwise(self._edges)]
        if not part.spellings and line.text == text:
            return typed, typed
        written = [_keys[line.written({}, part.spellings, *piece)] for piece in pairwise(self._edges)]
        mended = {at for first, (last, _) in line.mendings.items() for at in range(first, last)}
        for index, piece in enumerate(pairwise(self._edges)):
            if not mended.isdisjoint(range(*piece)):  # the line no longer has the input's letters there
                typed[index] = _NO_MATCH
        return typed, written

    def candidates(self, index: FormIndex) -> Iterator[tuple[int, int, Form, bool]]:
        """Yield the arguments of `match` wherever the letters are a form's: leftmost first, then longest."""
        typed, written = self._piece_keys()
        views = {(True, False): typed} if typed is written else {(True,): typed, (False,): written}
        for start, first in enumerate(self._edges[:-1]):
            hits = []
            for view_flags, keys in views.items():
                key, end = keys[start], start + 1
                while key and index.has_prefix(key):
                    if forms := index.forms(key):
                        hits += [(self._edges[end], form, flag) for flag in view_flags for form in forms]
                    key, end = key + keys[end] if end < len(keys) else "", end + 1
            if hits:
                yield from ((first, *hit) for hit in sorted(hits, key=lambda hit: -hit[0]))

    def match(self, first: int, last: int, form: Form, is_in_input: bool) -> Match | None:
        """Return a match if the spacing and the diacritics are the form's too. A path or code has none."""
        if self._line.protection and max(self._line.protection[first:last]) >= LITERAL:
            return None
        units, gap, separator = list[_Unit](), first, ""
        for letter in range(first, last):
            if units and (spacing := self._separator(letter, is_in_input)):
                gap, separator = letter, separator + spacing
            for at, cluster in enumerate(_clusters[self._letter(letter, is_in_input)]):
                inner = _Unit(letter, None, cluster)
                units.append(inner if at else _Unit(letter, gap, Cluster(separator, cluster.text)))
                gap, separator = letter + 1, ""
        clusters = [unit.cluster for unit in units]
        is_written = is_written_as(clusters, form.words, form.rule.new if form.is_old else form.words)
        return Match(first, last, form, is_in_input, units) if is_written else None

    def rewrite(self, match: Match) -> Rewrite:
        first, last, form, is_in_input, units = match
        separators = {gap: self._separator(gap, is_in_input) for gap in range(first + 1, last)}
        spellings, replaces_letters = Spellings(), False
        for letter in range(first, last) if is_in_input else ():
            if _keys[self._letter(letter, True)] != _keys[self._letter(letter, False)]:
                spellings[letter] = self._letter(letter, True)
        clusters = rewritten([unit.cluster for unit in units], form.words, form.rule.new)
        for letter, group in groupby(zip(units, clusters), lambda pair: pair[0].letter):
            (unit, cluster), *inner = group
            if unit.gap in separators and cluster.separator != unit.cluster.separator:
                separators[unit.gap] = cluster.separator
            if cluster.text != unit.cluster.text or any(old.cluster != new for old, new in inner):
                spellings[letter] = cluster.text + "".join(new.separator + new.text for _, new in inner)
                replaces_letters = True
        if replaces_letters:  # a symbol may touch a word, but the words that replace it may not
            for gap, outside, char in ((first, first - 1, form.rule.new[0]), (last, last, form.rule.new[-1])):
                is_touching = 0 < gap < self._part.stop and not self._separator(gap, False)
                if is_touching and char.isalpha() and self._letter(outside, False)[:1].isalpha():
                    separators[gap] = " "
        return Rewrite(
            {gap: new for gap, new in separators.items() if new != self._separator(gap, False)},
            {letter: new for letter, new in spellings.items() if new != self._letter(letter, False)},
            replaces_letters,
        )
