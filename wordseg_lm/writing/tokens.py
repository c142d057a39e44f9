"""A segmentation as tokens and as changes, with offsets into the input.

Release 0.1.0 pickled `Token` and `Change` under the name of this module, so it must keep importing them.
"""

from collections.abc import Iterator
from math import prod

from wordseg_lm.decoding import line as stand_ins
from wordseg_lm.decoding.confidence import rounded
from wordseg_lm.decoding.context import lines_in_context
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.decoding.spacing import written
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
        self._labels = found.labels()
        self.separators = found.separators(found.route.level)

    def text(self, first: int, last: int) -> str:
        """What is written between two gaps."""
        return written(self.line, self.separators, self.found.spellings, first, last)

    def token_spans(self) -> Iterator[tuple[int, int]]:
        """The first and last gap of each token."""
        gaps, separators, stop = self.line.gaps, self.separators, self.found.stop
        ends = [
            end
            for end in (sorted({*self.line.ends, *separators}) if separators else self.line.ends)
            if end < stop
            and (
                " " in separators.get(end, gaps[end].separator)
                if gaps[end].in_word
                else self.found.label(end) != labels.ENDING
            )
        ]
        return zip([0, *ends], [*ends, stop] if stop else [])

    def tokens(self) -> list[Token]:
        line, confidences, tokens = self.line, self.found.confidences(), []
        offsets, base = line.offsets(), self._base + line.base
        # Few tokens have a doubt or a label, and the others take the short way.
        marked = {at for at, confidence in enumerate(confidences) if confidence != 1.0} | self._labels.keys()
        for first, last in self.token_spans():
            start, end = offsets[first], offsets[last] - len(line.gaps[last].separator)
            kind, confidence = _ATOM_KINDS.get(line.letters[first], "word"), 1.0
            if line.mendings or (marked and not marked.isdisjoint(range(first, last + 1))):
                kind = self._word_kind(first, last) if kind == "word" else kind
                confidence = rounded(prod(confidences[first : last + 1]) * self._of_mendings(first, last))
            if text := self.text(first, last):  # the canonical form has nothing for a lone diacritic
                tokens.append(_new(Token, (text, base + start, base + max(start, end), kind, confidence)))
        return tokens

    def _word_kind(self, first: int, last: int) -> str:
        label = self.found.label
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
            return CATEGORIES.get(self.found.label(index), "spacing")
        return "omission" if new == " " and " " not in old else "insertion" if not new else "spacing"

    def changes(self, text: str) -> list[Change]:
        """In order. `text` is the whole line of the input, which shows what was respelt."""
        line, stop, found = self.line, self.found.stop, []
        if not self.separators and not line.mendings and text.startswith(line.text, line.base):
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
                found.append(_new(Change, (end - len(old), end, old, new, kind, rounded(confidences[index]))))
        for index in () if text.startswith(line.text, line.base) else range(stop):
            old, new = text[line.base + offsets[index]], line.text[line.starts()[index]]
            if old != new and index not in mended and offsets[index] < offsets[index + 1]:
                start = base + offsets[index]
                found.append(
                    Change(start, start + 1, old, new, "respelling", rounded(confidences[index + 1]))
                )
        return sorted(found)


def annotations(decoder: Decoder, text: str, before: str = "") -> Iterator[tuple[str, Annotation]]:
    """Each part of any number of lines, with its line. Offsets count from the start of the text."""
    base = 0
    for line, ending, seen in lines_in_context(text, before):
        for part in decoder.segmentations(line, seen):
            yield line, Annotation(part, base)
        base += len(line) + len(ending)
