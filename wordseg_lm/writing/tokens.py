"""A passage as tokens and as changes, with offsets into the input."""

import math
from collections.abc import Iterator, Sequence

from wordseg_lm import confidence as certainty
from wordseg_lm.labelling import labels
from wordseg_lm.options import Options
from wordseg_lm.passage import Passage
from wordseg_lm.results import Change, Token
from wordseg_lm.script import atoms

_ATOM_KINDS = {atoms.NUMBER: "number", atoms.LATIN: "latin", atoms.SYMBOL: "symbol"}
_ATOM_KINDS |= {atoms.COMMA: "punctuation", atoms.STOP: "punctuation"}
# A token is of the first of these kinds that one of its inner breaks has.
CATEGORIES = {
    labels.ABBREVIATION: "abbreviation",
    labels.REDUPLICATION: "reduplication",
    **dict.fromkeys((labels.CONJUNCT, labels.IZAFAT, labels.COMPOUND, labels.SOLID), "compound"),
    **dict.fromkeys((labels.PREFIX, labels.SUFFIX), "affixation"),
}


def token_spans(passage: Passage, level: str) -> list[tuple[int, int]]:
    """The units of each token."""
    gaps, separators = passage.row.gaps, passage.separators(level)
    breaks = {*passage.ends, *passage.labels, *passage.held}
    ends = [
        end
        for end in sorted(breaks)
        if (" " in separators[end] if gaps[end].labelled else end and passage.label(end) != labels.ENDING)
    ]
    if passage.ends and ends[-1:] != passage.ends[-1:]:
        ends.append(passage.ends[-1])
    return list(zip([0, *ends], ends))


def span_text(passage: Passage, separators: Sequence[str], first: int, last: int) -> str:
    texts = passage.row.texts
    return texts[first] + "".join([separators[index] + texts[index] for index in range(first + 1, last)])


def _kind(passage: Passage, first: int, last: int) -> str:
    if passage.row.units[first] in _ATOM_KINDS:
        return _ATOM_KINDS[passage.row.units[first]]
    if passage.label(first) == labels.SUFFIX:
        return "suffix"
    if passage.label(last) == labels.PREFIX:
        return "prefix"
    inner = set(map(passage.label, range(first + 1, last)))
    return next((kind for label, kind in CATEGORIES.items() if label in inner), "word")


def _change_kind(passage: Passage, index: int, old: str, new: str) -> str:
    if not passage.row.gaps[index].labelled:
        return "spacing"
    if index in passage.labels and new != " ":
        return CATEGORIES.get(passage.label(index), "spacing")
    return "omission" if new == " " and " " not in old else "insertion" if not new else "spacing"


class Review:
    """The tokens and changes of a passage that was decoded with confidence. Offsets count from `base`."""

    def __init__(self, passage: Passage, options: Options, base: int = 0) -> None:
        self.passage, self._options = passage, options
        self.separators = passage.separators(options.level)
        self.confidences = passage.confidences or []
        self._base = base
        self._offsets = [base + passage.offset + offset for offset in passage.row.offsets()]

    def tokens(self) -> Iterator[Token]:
        passage, offsets = self.passage, self._offsets
        for first, last in token_spans(passage, self._options.level):
            text = self._options.spelt(span_text(passage, self.separators, first, last))
            end = offsets[last - 1] + len(passage.row.texts[last - 1])
            confidence = round(math.prod(self.confidences[first : last + 1]), certainty.DIGITS)
            yield Token(text, offsets[first], end, _kind(passage, first, last), confidence)

    def changes(self, line: str) -> Iterator[Change]:
        """`line` is the input, which shows what was respelt."""
        row = self.passage.row
        for index, (gap, new, end) in enumerate(zip(row.gaps, self.separators, self._offsets)):
            if new != gap.separator:
                kind = _change_kind(self.passage, index, gap.separator, new)
                confidence = round(self.confidences[index], certainty.DIGITS)
                yield Change(end - len(gap.separator), end, gap.separator, new, kind, confidence)
            if self._options.respell and index < len(row.texts):
                for position, letter in enumerate(row.texts[index], end):
                    if (old := line[position - self._base]) != letter:
                        confidence = round(self.confidences[index + 1], certainty.DIGITS)
                        yield Change(position, position + 1, old, letter, "respelling", confidence)
