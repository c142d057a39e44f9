"""A segmentation as tokens and as changes, with offsets into the input.

Release 0.1.0 pickled `Token` and `Change` under the name of this module, so it must keep importing them.
"""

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

_ATOM_KINDS = {stand_ins.NUMBER: "number", stand_ins.LATIN: "latin", stand_ins.SYMBOL: "symbol"}
_ATOM_KINDS |= dict.fromkeys((stand_ins.COMMA, stand_ins.COLON, stand_ins.STOP), "punctuation")
# A token is of the first of these kinds that one of its inner breaks has.
CATEGORIES = {
    labels.ABBREVIATION: "abbreviation",
    labels.REDUPLICATION: "reduplication",
    **dict.fromkeys((labels.CONJUNCT, labels.IZAFAT, labels.COMPOUND, labels.SOLID), "compound"),
    **dict.fromkeys((labels.PREFIX, labels.SUFFIX), "affixation"),
}
_new = tuple.__new__  # a named tuple's own constructor is several times slower


class Annotation:
    """The tokens and changes of a segmentation, at its decoder's level. Offsets count from `base`."""

    def __init__(self, found: Segmentation, base: int = 0) -> None:
        self.found, self.line, self._base = found, found.line, base
        self._labels = found.labels(found.route.shows_groups)
        self.separators = found.separators(found.route.level)

    def text(self, first: int, last: int) -> str:
        """What is written between two gaps."""
        return self.line.written(self.separators, self.found.spellings, first, last)

    def token_ends(self) -> list[int]:
        """The gap after each token."""
        ends = self.line.token_ends(self.separators, self.found.stop)
        attached = [gap for gap, (label, _) in self._labels.items() if label == labels.ENDING]
        return [end for end in ends if end not in attached or end == ends[-1]] if attached else ends

    def tokens(self) -> list[Token]:
        return [_new(Token, fields) for fields in self.token_fields()]

    def token_fields(self) -> list[stand_ins.Fields]:
        """Most are as the input has them, with no label and no doubt. They are all made so, to begin with."""
        line, confidences, ends = self.line, self.found.confidences(), self.token_ends()
        firsts, tokens = [0, *ends], line.plain_tokens(ends, self._base + line.base, _ATOM_KINDS)
        marked = {*self._labels, *self.separators, *self.found.spellings, *line.mendings, *confidences}
        for index in {side(ends, gap) for gap in marked for side in (bisect_left, bisect_right)} - {
            len(ends)
        }:
            first, last, (_, start, end, kind, _) = firsts[index], ends[index], tokens[index]
            kind = self._word_kind(first, last) if kind == "word" and self._labels else kind
            confidence = rounded(
                prod(confidences[at] for at in range(first, last + 1) if at in confidences)
                * self._of_mendings(first, last)
            )
            tokens[index] = self.text(first, last), start, end, kind, confidence
        # The canonical form has nothing for a lone diacritic.
        return [token for token in tokens if token[0]] if self.found.spellings else tokens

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

    def _of_mendings(self, first: int, last: int) -> float:
        mendings = self.line.mendings
        return (
            min([mendings[at][1].confidence for at in range(first, last) if at in mendings], default=1.0)
            if mendings
            else 1.0
        )

    def _change_kind(self, index: int, old: str, new: str) -> str:
        if not self.line.gaps[index].in_word:
            return "spacing"
        if index in self._labels and new != " ":
            return CATEGORIES.get(labels.shown(self._labels, index), "spacing")
        return "omission" if new == " " and " " not in old else "insertion" if not new else "spacing"

    def changes(self) -> list[Change]:
        """In order."""
        line, stop, found = self.line, self.found.stop, []
        if not self.separators and not line.mendings and line.context.line.startswith(line.text, line.base):
            return []
        confidences, offsets, base = self.found.confidences(), line.offsets(), self._base + line.base
        mended = set[int]()  # their letters
        for first, (last, (start, end, old, _, confidence)) in line.mendings.items():
            mended.update(range(first, last))
            if last <= stop:
                found.append(
                    Change(
                        base + start, base + end, old, self.text(first, last), "mending", rounded(confidence)
                    )
                )
        for index, new in self.separators.items():
            if index not in mended or index in line.mendings:
                old, end = line.gaps[index].separator, base + offsets[index]
                kind = self._change_kind(index, old, new)
                found.append(
                    _new(Change, (end - len(old), end, old, new, kind, rounded(confidences.get(index, 1))))
                )
        for index in self.found.respelt():
            old = line.context.line[line.base + offsets[index]]
            new = line.text[line.starts()[index]]
            start = base + offsets[index]
            found.append(
                Change(start, start + 1, old, new, "respelling", rounded(confidences.get(index + 1, 1)))
            )
        return sorted(found)


def annotations(
    decoder: Decoder, text: str, before: str = "", hints: Sequence[Hint] = ()
) -> Iterator[Annotation]:
    """Each part of any number of lines. Offsets count from the start of the text."""
    for context, parts in decoder.lines(text, before, hints):
        for part in parts:
            yield Annotation(part, context.start - len(before))


def changes_of(decoder: Decoder, text: str, before: str = "", hints: Sequence[Hint] = ()) -> list[Change]:
    return [change for found in annotations(decoder, text, before, hints) for change in found.changes()]
