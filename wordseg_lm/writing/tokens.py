"""A passage as tokens and as changes, with offsets into the input.

Release 0.1.0 pickled `Token` and `Change` under the name of this module, so it must keep importing them.
"""

from collections.abc import Iterator

from wordseg_lm.decoding.confidence import rounded
from wordseg_lm.decoding.context import lines_in_context
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.decoding.route import CONFIDENCE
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
_new = tuple.__new__  # a named tuple's own constructor is several times slower


def token_spans(passage: Passage, separators: list[str]) -> list[tuple[int, int]]:
    """The units of each token."""
    found, first, size = [], 0, len(passage.row.units)
    for last in range(1, size + 1):
        gap, separator = passage.row.gaps[last], separators[last]
        if last == size or (" " in separator if gap.labelled else passage.label(last) != labels.ENDING):
            found.append((first, last))
            first = last
    return found


def span_text(passage: Passage, separators: list[str], first: int, last: int) -> str:
    texts = passage.texts
    if last == first + 1:
        return texts[first]
    pieces = [texts[first]]
    for index in range(first + 1, last):
        pieces.append(separators[index])
        pieces.append(texts[index])
    return "".join(pieces)


def _kind(passage: Passage, first: int, last: int) -> str:
    if passage.row.units[first] in _ATOM_KINDS:
        return _ATOM_KINDS[passage.row.units[first]]
    if not passage.labels:
        return "word"
    if passage.label(first) == labels.SUFFIX:
        return "suffix"
    if passage.label(last) == labels.PREFIX:
        return "prefix"
    inner = [passage.label(index) for index in range(first + 1, last) if index in passage.labels]
    for label in CATEGORIES if inner else ():
        if label in inner:
            return CATEGORIES[label]
    return "word"


def _change_kind(passage: Passage, index: int, old: str, new: str) -> str:
    if not passage.row.gap(index).labelled:
        return "spacing"
    if index in passage.labels and new != " ":
        return CATEGORIES.get(passage.label(index), "spacing")
    return "omission" if new == " " and " " not in old else "insertion" if not new else "spacing"


class Annotation:
    """The tokens and changes of a passage that was decoded with confidence. Offsets count from `base`."""

    def __init__(self, passage: Passage, decoder: Decoder, base: int = 0) -> None:
        self.passage, self._respells = passage, decoder.options.respells
        self.separators = passage.separators(decoder.level)
        self.confidences = passage.confidences or []
        self._base, self._start = base, base + passage.offset
        self._offsets = passage.offsets()

    def tokens(self) -> list[Token]:
        passage, found = self.passage, []
        for first, last in token_spans(passage, self.separators):
            text, confidence = span_text(passage, self.separators, first, last), 1.0
            for index in range(first, last + 1):
                probability = self.confidences[index]
                confidence *= probability
            if passage.mendings:
                confidence *= self._of_mendings(first, last)
            start, end = self._offsets[first], self._offsets[last]
            end = max(start, end - len(passage.row.gap(last).separator))
            start, end, kind = self._start + start, self._start + end, _kind(passage, first, last)
            if text:  # the canonical form has nothing for a lone diacritic
                found.append(_new(Token, (text, start, end, kind, rounded(confidence))))
        return found

    def _of_mendings(self, first: int, last: int) -> float:
        least = 1.0
        for index in range(first, last):
            if index in self.passage.mendings:
                least = min(least, self.passage.mendings[index][1].confidence)
        return least

    def changes(self, line: str) -> list[Change]:
        """`line` is the input, which shows what was respelt."""
        row, found, respell = self.passage.row, [], self._respells
        inside = 0  # the gap after the mended word in hand
        for index, gap in enumerate(row.gaps):
            if index < inside:
                continue
            new, end = self.separators[index], self._offsets[index]
            end += self._start
            if new != gap.separator:
                kind = _change_kind(self.passage, index, gap.separator, new)
                confidence = self.confidences[index]
                found.append(
                    _new(
                        Change, (end - len(gap.separator), end, gap.separator, new, kind, rounded(confidence))
                    )
                )
            if index in self.passage.mendings:
                inside, mending = self.passage.mendings[index]
                new = span_text(self.passage, self.separators, index, inside)
                found.append(
                    Change(
                        end, end + len(mending.old), mending.old, new, "mending", rounded(mending.confidence)
                    )
                )
            elif respell and index < len(row.texts):
                for position, letter in enumerate(row.texts[index], end):
                    if (old := line[position - self._base]) != letter:
                        confidence = rounded(self.confidences[index + 1])
                        found.append(Change(position, position + 1, old, letter, "respelling", confidence))
        return found


def annotations(decoder: Decoder, text: str, before: str = "") -> Iterator[tuple[str, Annotation]]:
    """Each passage of any number of lines, with its line. Offsets count from the start of the text."""
    base = 0
    for line, ending, seen in lines_in_context(text, before):
        for passage in decoder.passages(line, seen, CONFIDENCE):
            yield line, Annotation(passage, decoder, base)
        base += len(line) + len(ending)
