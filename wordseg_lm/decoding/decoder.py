"""The pipeline for one line: units and gaps, search, ranking, labels."""

from collections.abc import Iterator, Sequence

from wordseg_lm.decoding.confidence import confidences, rounded
from wordseg_lm.decoding.context import NOTHING, Context, Hint, lines_in_context
from wordseg_lm.decoding.direction import ends_as_urdu_does, reversal
from wordseg_lm.decoding.gaps import foreign, literals, punctuation, spelt_out
from wordseg_lm.decoding.gaps.costs import Costs
from wordseg_lm.decoding.gaps.reader import RowReader
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.gaps.signs import FOREIGN, LITERAL, LONE_LETTERS, NOT_WORD, URDU
from wordseg_lm.decoding.gaps.typed import Doubts
from wordseg_lm.decoding.labelling.labeller import Labeller
from wordseg_lm.decoding.mending.splicing import fix_words, spliced
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.decoding.ranking.choosing import Choice, Chooser
from wordseg_lm.decoding.ranking.rankers import OWN_SCORE
from wordseg_lm.decoding.recognised import Recognised
from wordseg_lm.decoding.respelling import respelled
from wordseg_lm.decoding.review import Review
from wordseg_lm.decoding.search.candidate import Candidate
from wordseg_lm.decoding.search.lattice import Beam, Searcher
from wordseg_lm.decoding.search.names import Names
from wordseg_lm.decoding.search.paths import best_path, break_probabilities
from wordseg_lm.decoding.search.stretches import around, sentences
from wordseg_lm.errors import InputError
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.results import Alternative

PASSAGE = 3000  # characters; a longer line is decoded in parts, so that memory stays flat
MAX_NBEST_LINE = 50_000
_OVERLAP = 8  # the last words of a part lack their context, and are decoded again with the next
_SPARE = 3  # several segmentations can be written alike, so more are found than are asked for


class Decoder:
    """A model with one set of options. It holds nothing that changes but caches, so threads can share it.

    Each method takes `before`, the input that came before the line; see `context.py`.
    """

    def __init__(self, model: Model, options: Options, kind: str | None = None) -> None:
        """`kind` is for OCR output that is to be read as another kind."""
        self.model, self.options, self._level = model, options, options.level
        self._kind = kind = kind or options.kind
        costs = Costs.of(kind, model.weights, options.kind == "ocr")
        self._labeller = Labeller(model, kind, options.level == "written")
        self._doubts = Doubts(model, costs, self._labeller.seams) if kind == "typed" else None
        self._reader, self._searcher = RowReader(costs, self._doubts), Searcher(model, costs)
        self._narrow = Beam.of(kind, options.width, model.weights)
        self._wide = Beam.of("wide", options.width, model.weights)
        self._chooser = Chooser(model, self._searcher, self._wide, options)
        self._by_lattice_alone = options.search == "lattice" and options.ranker == OWN_SCORE
        self._names = Names(model, costs) if kind in ("typed", "ocr") else None
        self._has_ligatures, self._least = kind == "ligatures", options.min_confidence
        self._shows_compounds = options.level in ("compound", "written")
        self._is_direct = not (options.respell or options.normalize or options.min_confidence or options.mend)
        self._recognised = Recognised(model, options, self._row, self._plain_words) if kind == "ocr" else None
        self._trusting = Decoder(model, options, "typed") if kind == "ocr" else None

    def __reduce__(self) -> tuple[type["Decoder"], tuple[Model, Options]]:
        return Decoder, (self.model, self.options)

    def repaired(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> str:
        """Any number of lines, with their endings kept. Hints are for a text of one line."""
        pieces = []
        for line, ending, seen in lines_in_context(text, before):
            seen.hints = hints
            pieces.append(self.text(line, seen))
            pieces.append(ending)
        return "".join(pieces)

    def text(self, line: str, before: Context = NOTHING) -> str:
        """The text of `passages`. Where it can, it spends no time on labels that the level does not show."""
        if not self._is_direct or len(line) > PASSAGE:
            return self.options.spelt("".join([p.text(self._level) for p in self.passages(line, before)]))
        passage = self._decode(line, before, self._shows_compounds, False)
        separators = passage.separators(self._level)
        return (
            passage.joined(separators)
            if passage.is_changed(separators) and not self._is_reversed(passage, line)
            else line
        )

    def passages(self, line: str, before: Context = NOTHING, confidence: bool = False) -> Iterator[Passage]:
        """The line in parts, which add up to it. They have every label."""
        return self._parts(self._respelt(line, before), before, confidence or self._least > 0)

    def reviews(self, text: str, before: str = "") -> Iterator[tuple[str, Review]]:
        """Each passage of any number of lines, with its line. Offsets count from the start of the text."""
        base = 0
        for line, ending, seen in lines_in_context(text, before):
            for passage in self.passages(line, seen, confidence=True):
                yield line, Review(passage, self.options, base)
            base += len(line) + len(ending)

    def alternatives(self, line: str, count: int) -> list[Alternative]:
        """The best segmentations of a line that are written differently."""
        if len(line) > MAX_NBEST_LINE:
            raise InputError(
                f"n-best lists take lines of up to {MAX_NBEST_LINE:,} characters; split the line"
            )
        row, found = self._read(self._respelt(line, NOTHING)), dict[str, float]()
        for choice in self._chooser.best_choices(row, count * _SPARE):
            passage = self._chosen(row, choice)
            found.setdefault(self.options.spelt(passage.text(self._level)), passage.score)
        return [Alternative(text, score) for text, score in found.items()][:count]

    def by_each_ranker(self, line: str, names: Sequence[str]) -> list[Passage]:
        """What each ranker would choose from one search."""
        row = self._read(line)
        return [self._chosen(row, choice) for choice in self._chooser.by_each_ranker(row, names)]

    def _respelt(self, line: str, before: Context) -> str:
        return respelled(self.model, line, self._parts(line, before, False)) if self.options.respell else line

    def _parts(self, line: str, before: Context, confidence: bool) -> Iterator[Passage]:
        start, size = 0, PASSAGE
        while True:
            text = line[start : start + size]
            passage = self._decode(text, Context(line, start) if start else before, True, confidence)
            passage.offset = start
            if (
                passage.is_changed(passage.separators(self._level))
                and not passage.mendings
                and self._is_reversed(passage, text)
            ):
                passage.held = list(range(len(passage.row.gaps)))
            if start + size >= len(line):
                yield passage
                return
            count = _words_to_keep(passage)
            if count < 1:
                size *= 2
                continue
            passage = passage.head(count)
            yield passage
            start, size = start + passage.offsets()[-1], PASSAGE

    def _is_reversed(self, passage: Passage, text: str) -> bool:
        return (
            self._names is not None
            and not ends_as_urdu_does(passage.words)
            and reversal(self.model, text) is not None
        )

    def _read(self, text: str) -> Row:
        row = self._reader.read(text)
        if self._has_ligatures:
            if row.signs & NOT_WORD:
                punctuation.close_up(row)
            return row
        if row.signs & LITERAL:
            literals.protect(row, text)
        if self._doubts is not None:
            if row.signs & FOREIGN or not row.signs & URDU:
                foreign.protect(row)
            if row.signs & LONE_LETTERS:
                spelt_out.protect(row, text, self.model.lexicon)
        return row

    def _decode(self, text: str, before: Context, every_label: bool, confidence: bool) -> Passage:
        if self._recognised is None or self._trusting is None:
            return self._decode_row(self._read(text), text, before, every_label, confidence)
        mendings, opening = self._recognised.mendings(text, before)
        text = spliced(text, mendings) if mendings else text
        decoder = self._trusting if not mendings and self._recognised.is_clean(text, before) else self
        row = decoder._read(text)
        row.opening = opening
        mended = fix_words(row, mendings) if mendings else {}
        passage = decoder._decode_row(row, text, before, every_label, confidence)
        passage.mendings = mended
        return passage

    def _row(self, text: str) -> Row:
        """`_read`, for a caller that is not compiled."""
        return self._read(text)

    def _plain_words(self, text: str) -> list[str]:
        return self._decode_row(self._read(text), text, NOTHING, False, False).words

    def _decode_row(
        self, row: Row, text: str, before: Context, every_label: bool, confidence: bool
    ) -> Passage:
        passage = Passage(row)
        stretches = sentences(row) if self._doubts is None else around(row, self._doubts.gaps(row))
        for first, last in stretches:
            best = self._best(row, first, last)
            if self._names is not None and self._names.favour(row, first, best, text, before):
                best = self._best(row, first, last)
            passage.add(first, best)
        passage.add_units(len(row.units))
        self._labeller.label(passage, every_label)
        if confidence:
            self._weigh(passage, stretches)
        return passage

    def _best(self, row: Row, first: int, last: int) -> Candidate:
        if self._by_lattice_alone:
            return best_path(self._searcher.search(row, first, last, self._narrow), first)
        return self._chooser.ranked(row, (first, last), 1)[0]

    def _weigh(self, passage: Passage, stretches: list[tuple[int, int]]) -> None:
        """Find each gap's confidence, and hold back the changes that are not sure enough."""
        probabilities = [1.0] * len(passage.row.gaps)
        for first, last in stretches:
            lattice = self._searcher.search(passage.row, first, last, self._wide)
            probabilities[first : last + 1] = break_probabilities(lattice)
        passage.confidences = confidences(passage, probabilities, self.model.weights, self._kind, self._level)
        if self._least:
            passage.held = [index for index, p in enumerate(passage.confidences) if rounded(p) < self._least]

    def _chosen(self, row: Row, choice: Choice) -> Passage:
        passage = Passage(row)
        for first, candidate in choice:
            passage.add(first, candidate)
        self._labeller.label(passage, True)
        return passage


def _words_to_keep(passage: Passage) -> int:
    """A part ends between two words, and not inside a compound if that can be helped."""
    most = len(passage.ends) - _OVERLAP
    inside = {gap for first, (last, _) in passage.mendings.items() for gap in range(first + 1, last)}
    return next(
        (
            count
            for count in range(most, 0, -1)
            if passage.ends[count - 1] not in passage.labels and passage.ends[count - 1] not in inside
        ),
        most,
    )
