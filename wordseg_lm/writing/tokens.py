"""A segmentation as tokens and as changes, with offsets into the input.

Release 0.1.0 pickled `Token` and `Change` under the name of this module, so it must keep importing them.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from math import prod

from wordseg_lm.decoding import line as stand_ins
from wordseg_lm.decoding.confidence import rounded
from wordseg_lm.decoding.context import Hint
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.results import Change, Token
from wordseg_lm.script.letters import DIRECTION_CONTROLS

_ATOM_KINDS = {stand_ins.NUMBER: "number", stand_ins.LATIN: "latin", stand_ins.SYMBOL: "symbol"}
_ATOM_KINDS |= dict.fromkeys((stand_ins.COMMA, stand_ins.COLON, stand_ins.STOP), "punctuation")
# A token is of the first of these kinds that one of its inner breaks has.
CATEGORIES = {
    labels.ABBREVIATION: "abbreviation",
    labels.REDUPLICATION: "reduplication",
    **dict.fromkeys((labels.CONJUNCT, labels.IZAFAT, labels.COMPOUND, labels.SOLID), "compound"),
    **dict.fromkeys((labels.PREFIX, labels.SUFFIX), "affixation"),
}
_DIRECTION_CONTROL = re.compile(f"[{DIRECTION_CONTROLS}]")
UnweighedChange = tuple[int, int, str, str, str]  # the members of a `Change` but the last
_new = tuple.__new__  # a named tuple's own constructor is several times slower


class Annotation:
    """The tokens and changes of a segmentation, at its decoder's level. Offsets count from `base`."""

    def __init__(self, part: Segmentation, base: int = 0) -> None:
        self.part, self.line, self._base = part, part.line, base
        self._labels = part.labels(part.route.shows_groups)
        self.separators = part.separators(part.route.level)

    def text(self, first: int, last: int) -> str:
        """Return what is written between two gaps."""
        return self.line.written(self.separators, self.part.spellings, first, last)

    def token_ends(self) -> list[int]:
        """Return the gap after each token."""
        ends = self.line.token_ends(self.separators, self.part.stop)
        attached = [gap for gap, (label, _) in self._labels.items() if label == labels.ENDING]
        if self.part.decided:  # a rule may join two words in a span that the model keeps as it is
            attached += set(ends).difference(self.part.ends, self._labels)
        return [end for end in ends if end not in attached or end == ends[-1]] if attached else ends

    def tokens(self) -> list[Token]:
        return [_new(Token, fields) for fields in self.token_fields()]

    def token_fields(self) -> list[stand_ins.Fields]:
        """Return the members of each token. All are first made as plain copies of the input, as most stay."""
        line, confidences, ends = self.line, self.part.confidences(), self.token_ends()
        firsts, tokens = [0, *ends], line.plain_tokens(ends, self._base + line.base, _ATOM_KINDS)
        notable = {*self._labels, *self.separators, *self.part.spellings, *line.mendings, *confidences}
        for index in {side(ends, gap) for gap in notable for side in (bisect_left, bisect_right)} - {
            len(ends)
        }:
            first, last, (_, start, end, kind, _) = firsts[index], ends[index], tokens[index]
            kind = self._word_kind(first, last) if kind == "word" and self._labels else kind
            confidence = rounded(
                prod(confidences[at] for at in range(first, last + 1) if at in confidences)
                * self._mending_confidence(first, last)
            )
            tokens[index] = self.text(first, last), start, end, kind, confidence
        if self.part.replaced:  # a rule may write more words than the input has letters to share out
            tokens = [(word, *token[1:]) for token in tokens for word in token[0].split(" ")]
        if _DIRECTION_CONTROL.search(line.text):
            tokens = [token for token in map(self._without_direction_controls, tokens) if token[0]]
        # The canonical form has nothing for a lone diacritic.
        return [token for token in tokens if token[0]] if self.part.spellings else tokens

    def _without_direction_controls(self, token: stand_ins.Fields) -> stand_ins.Fields:
        """Return a token, and its span of the input, without the direction controls at its edges."""
        text, start, end, kind, confidence = token
        typed = self.line.context.line[start - self._base : end - self._base]
        start += len(typed) - len(typed.lstrip(DIRECTION_CONTROLS))
        end -= len(typed) - len(typed.rstrip(DIRECTION_CONTROLS))
        return text.strip(DIRECTION_CONTROLS), start, end, kind, confidence

    def _word_kind(self, first: int, last: int) -> str:
        label = partial(labels.shown, self._labels)
        if label(first) == labels.SUFFIX:
            return "suffix"
        if label(last) == labels.PREFIX:
            return "prefix"
        inner = {label(index) for index in self._labels if first < index < last}
        return (
            next((kind for label, kind in CATEGORIES.items() if label in inner), "word") if inner else "word"
        )

    def _mending_confidence(self, first: int, last: int) -> float:
        mendings = self.line.mendings
        return (
            min([mendings[at][1].confidence for at in range(first, last) if at in mendings], default=1.0)
            if mendings
            else 1.0
        )

    def _change_kind(self, gap: int, old: str, new: str) -> str:
        if not self.line.gaps[gap].in_word:
            return "spacing"
        if gap in self._labels and new != " ":
            return CATEGORIES.get(labels.shown(self._labels, gap), "spacing")
        return "omission" if new == " " and " " not in old else "insertion" if not new else "spacing"

    def replaced_words(self) -> dict[int, tuple[int, str]]:
        """Map the first gap of each mended or rewritten word to its last gap and its kind of change."""
        part, mendings = self.part, self.line.mendings
        return {
            first: (last, "decision" if part.replaces(first, last) else "mending")
            for first, last in (part.changed_words() if mendings or part.replaced else ())
            if last <= part.stop and (first in mendings or part.replaces(first, last))
        }

    def _changes(self) -> list[tuple[UnweighedChange, int, int]]:
        """Return each change in order, with the gaps on either side. A separator has its own gap twice."""
        part, line, changes = self.part, self.line, list[tuple[UnweighedChange, int, int]]()
        if not (self.separators or part.replaced or line.mendings or part.respelt()):
            return []
        offsets, base, words = line.offsets(), self._base + line.base, self.replaced_words()
        for first, (last, kind) in words.items():
            old, new, start = part.input_between(first, last), self.text(first, last), base + offsets[first]
            if old != new:
                changes.append(((start, start + len(old), old, new, kind), first, last))
        replaced = {letter for first, (last, _) in words.items() for letter in range(first, last)}
        for gap, new in self.separators.items():
            if gap not in replaced or gap in words:
                old, end = line.gaps[gap].separator, base + offsets[gap]
                changes.append(((end - len(old), end, old, new, self._change_kind(gap, old, new)), gap, gap))
        for letter in part.respelt():
            old, start = part.input_between(letter, letter + 1), base + offsets[letter]
            if letter not in replaced and part.spellings.get(letter) != old:
                new = line.text[line.starts()[letter]]
                changes.append(((start, start + 1, old[0], new, "respelling"), letter, letter + 1))
        return sorted(changes)

    def unweighed_changes(self) -> list[UnweighedChange]:
        """Return the changes without their confidences, which take time to work out."""
        return [change for change, _, _ in self._changes()]

    def changes(self) -> list[Change]:
        """Return the changes in order. Normalising is not among them."""
        confidence_of = self.part.confidence_of
        return [
            _new(Change, (*change, confidence_of(first, last))) for change, first, last in self._changes()
        ]


def annotations(
    decoder: Decoder, text: str, before: str = "", hints: Sequence[Hint] = ()
) -> Iterator[Annotation]:
    """Annotate each part of any number of lines. Offsets count from the start of the text."""
    for context, parts in decoder.lines(text, before, hints):
        for part in parts:
            yield Annotation(part, context.start - len(before))


def changes_of(decoder: Decoder, text: str, before: str = "", hints: Sequence[Hint] = ()) -> list[Change]:
    return [change for part in annotations(decoder, text, before, hints) for change in part.changes()]
