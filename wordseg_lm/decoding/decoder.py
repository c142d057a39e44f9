"""The one way of a line: protect, mend, search or judge, label, write. `docs/method.md` has the terms."""

from collections.abc import Iterator, Sequence
from functools import partial

from wordseg_lm.decoding.canonical import Canonical
from wordseg_lm.decoding.confidence import confidences, rounded
from wordseg_lm.decoding.context import NOTHING, REMEMBERED, Context, Hint, lines_in_context
from wordseg_lm.decoding.gaps import punctuation
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.judging.judge import Judge
from wordseg_lm.decoding.judging.words import Words
from wordseg_lm.decoding.kinds import INPUTS, LIGATURES, OCR
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.mending import splicing
from wordseg_lm.decoding.normalising import normalised
from wordseg_lm.decoding.ocr_lines import OcrLines
from wordseg_lm.decoding.passage import Mending, Passage
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.spans import Protector, Span, freeze
from wordseg_lm.decoding.ranking.alternatives import best_combinations
from wordseg_lm.decoding.respelling import respelled
from wordseg_lm.decoding.route import ALTERNATIVES, CONFIDENCE, LABELS, TEXT, Route
from wordseg_lm.errors import InputError
from wordseg_lm.memo import Memo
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

    def __init__(self, model: Model, options: Options) -> None:
        kind = INPUTS[options.kind]
        self.model, self.options, self.level = model, options, "word" if options.canonical else options.level
        self._route = Route(model, kind, options)
        self._clean = Route(model, kind.when_clean, options) if kind.when_clean else self._route
        self._plain = Route(model, OCR, Options())  # finds words for the other steps, whatever the options
        words = Words(model, self._clean.labeller.seams, self._plain_words)
        self.judge = Judge(model, words, self._clean.labeller.classifier)
        self._protector = Protector(model, Languages(model, words, self._plain_words))
        self._ocr = (
            OcrLines(model, options, self._route.reader, self._plain_words) if kind.is_recognised else None
        )
        self._canonical = Canonical(model, words) if options.canonical else None
        self._slips = Memo(self._count_slips, 5000, REMEMBERED)
        self._respells, self._normalises = options.respells, options.normalizes
        self._punctuates, self._least = options.punctuation, options.min_confidence
        self._least_detail = CONFIDENCE if self._least else TEXT
        # These show labels that level word does not. At level written the judge has decided them.
        if not self._least and (
            options.canonical or self.level == "compound" or (self.level == "written" and not kind.is_judged)
        ):
            self._least_detail = LABELS

    def __reduce__(self) -> tuple[type["Decoder"], tuple[Model, Options]]:
        return Decoder, (self.model, self.options)

    def passages(self, line: str, before: Context = NOTHING, detail: int = LABELS) -> Iterator[Passage]:
        """The one result, of which everything else is a view: the line in parts, which add up to it."""
        route = self._clean if self._ocr is None or self._ocr.is_clean(line, before) else self._route
        row = route.reader.read(line) if len(line) <= PASSAGE else None
        spans = self._protector.spans(line, route.kind, route.reader, row)
        if self._respells:
            line, row = respelled(self.model, line, self._parts(route, line, spans, before, TEXT)), None
        detail = max(detail, self._least_detail)
        if row is None:
            return map(self._spelt, self._parts(route, line, spans, before, detail))
        passage = self._decode(route, self._prepared(route, row, spans, 0), line, spans, 0, before, detail)
        if passage.slips is not None:  # later lines will ask for them
            self._slips.keep(line, passage.slips)
        return iter([self._spelt(passage)])

    def text(self, line: str, before: Context = NOTHING) -> str:
        pieces = []
        for passage in self.passages(line, before, TEXT):
            pieces.append(passage.text(self.level))
        return "".join(pieces)

    def repaired(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> str:
        """Any number of lines, with their endings kept. Hints are for a text of one line."""
        pieces = []
        for line, ending, seen in lines_in_context(text, before):
            seen.hints = hints
            pieces.append(self.text(line, seen))
            pieces.append(ending)
        return "".join(pieces)

    def alternatives(self, line: str, count: int, before: Context = NOTHING) -> list[Alternative]:
        """The result, and after it the next best segmentations that are written differently."""
        if len(line) > MAX_NBEST_LINE:
            raise InputError(
                f"n-best lists take lines of up to {MAX_NBEST_LINE:,} characters; split the line"
            )
        lists = []
        for passage in self.passages(line, before, ALTERNATIVES):
            found: dict[str, float] = {}
            for other in self._route_of(passage).ranking.best(passage, count * _SPARE):
                found.setdefault(self._finished(other).text(self.level), other.score)
            text = passage.text(self.level)
            best = found.pop(text, max(found.values()))  # a wider beam may have found a better path
            lists.append([(best, text), *[(min(score, best), other) for other, score in found.items()]])
        return [Alternative("".join(texts), score) for score, texts in best_combinations(lists, count)]

    def by_each_ranker(self, line: str, names: Sequence[str]) -> list[str]:
        """The text that each ranker would choose from one search."""
        texts = [""] * len(names)
        for passage in self.passages(line, NOTHING, ALTERNATIVES):
            for index, other in enumerate(self._route_of(passage).ranking.by_each_ranker(passage, names)):
                texts[index] += self._finished(other).text(self.level)
        return texts

    def row(self, line: str) -> Row:
        """A line of typed text as the judge sees it."""
        route = self._clean
        row = route.reader.read(line)
        spans = self._protector.spans(line, route.kind, route.reader, row if len(line) <= PASSAGE else None)
        return self._prepared(route, row, spans, 0)

    def _parts(
        self, route: Route, line: str, spans: list[Span], before: Context, detail: int
    ) -> Iterator[Passage]:
        start, size, reached, near = 0, PASSAGE, 0, []
        while True:
            while reached < len(spans) and spans[reached].start < start + size:
                near.append(spans[reached])
                reached += 1
            text = line[start : start + size]
            row = self._prepared(route, route.reader.read(text), near, start)
            passage = self._decode(
                route, row, text, near, start, Context(line, start) if start else before, detail
            )
            passage.offset = start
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
            near = [span for span in near if span.end > start]

    def _prepared(self, route: Route, row: Row, spans: list[Span], base: int) -> Row:
        """The row with its punctuation and its protected spans settled. It starts at `base` in the line."""
        if route.kind.units == LIGATURES and row.has_symbols():
            punctuation.close_up(row)
        if self._punctuates:
            punctuation.tidy(row)
        if spans:
            freeze(row, spans, base)
        return row

    def _by_letter(self, text: str, spans: list[Span], base: int) -> Row:
        return self._prepared(self._route, self._route.reader.read(text), spans, base)

    def _decode(
        self, route: Route, row: Row, text: str, spans: list[Span], base: int, before: Context, detail: int
    ) -> Passage:
        mended: dict[int, tuple[int, Mending]] = {}
        if self._ocr is not None:
            mendings, opening = self._ocr.mendings(text, before, partial(self._by_letter, text, spans, base))
            if mendings:
                route, moved = self._route, splicing.moved(spans, base, mendings)
                row = self._by_letter(splicing.spliced(text, mendings), moved, base)
                mended = splicing.fix_words(row, mendings)
            row.opening = opening
        if route.is_judged:
            passage = route.judged(row, self.judge, partial(self._history, before), detail)
        else:
            passage = route.searched(row)
        passage.mendings = mended
        self._label(route, passage, detail > TEXT)
        if detail >= CONFIDENCE:
            probabilities = route.break_probabilities(passage)
            passage.confidences = confidences(
                passage, probabilities, self.model.weights, route.kind, self.level
            )
        if self._least:
            splicing.undo_unsure(passage, self._least, route.reader)
            passage.held = [
                gap for gap, sure in enumerate(passage.confidences or ()) if rounded(sure) < self._least
            ]
        return passage

    def _label(self, route: Route, passage: Passage, every: bool) -> None:
        route.labeller.label(passage, every)
        if self._canonical is not None:
            passage.respace(self._canonical.words(passage), route.reader)
            route.labeller.label(passage, False)
            passage.labels = {
                gap: label for gap, label in passage.labels.items() if label[0] == labels.ENDING
            }

    def _spelt(self, passage: Passage) -> Passage:
        if self._normalises:
            passage.texts = normalised(self.model, passage)
        if self._canonical is not None:
            passage.texts = self._canonical.spelt(passage)
        return passage

    def _finished(self, alternative: Passage) -> Passage:
        self._label(self._route_of(alternative), alternative, True)
        return self._spelt(alternative)

    def _route_of(self, passage: Passage) -> Route:
        return self._route if passage.judged is None else self._clean

    def _plain_words(self, text: str) -> list[str]:
        return self._plain.searched(self._plain.reader.read(text)).words

    def _count_slips(self, line: str) -> tuple[int, int]:
        row = self.row(line)
        return self.judge.decide(row, None).slips, len(row.units)

    def _history(self, before: Context) -> tuple[int, int]:
        """The sure slips and the words of the text before a line."""
        slips = size = 0
        for line in before.lines():
            more_slips, more = self._slips[line]
            slips, size = slips + more_slips, size + more
        return slips, size


def _words_to_keep(passage: Passage) -> int:
    """A part ends between two words, and not inside a compound if that can be helped."""
    most = len(passage.ends) - _OVERLAP
    inside = {gap for first, (last, _) in passage.mendings.items() for gap in range(first + 1, last)}
    for count in range(most, 0, -1):
        if passage.ends[count - 1] not in passage.labels and passage.ends[count - 1] not in inside:
            return count
    return most
