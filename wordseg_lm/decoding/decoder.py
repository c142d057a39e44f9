"""The one way of a line: read, protect, mend, judge or search, label, rewrite, write.

`docs/method.md` has the terms.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from wordseg_lm.decoding.context import NOTHING, REMEMBERED, Context, Hint, lines_in_context
from wordseg_lm.decoding.judging import screen
from wordseg_lm.decoding.judging.features import EditFeatures
from wordseg_lm.decoding.judging.judge import Evidence, Judge, Verdict
from wordseg_lm.decoding.judging.slips import Remembered, Slips
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.decoding.line import Line
from wordseg_lm.decoding.mending import mended
from wordseg_lm.decoding.ocr import OcrLines
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.spans import Protected, freeze
from wordseg_lm.decoding.protecting.wrapping import cut_edges
from wordseg_lm.decoding.ranking.alternatives import best_combinations
from wordseg_lm.decoding.rewriting import punctuation
from wordseg_lm.decoding.rewriting.canonical import Canonical
from wordseg_lm.decoding.rewriting.normalising import normalised
from wordseg_lm.decoding.rewriting.respelling import Respeller, without_halves
from wordseg_lm.decoding.route import Route
from wordseg_lm.decoding.search.lattice import Candidate
from wordseg_lm.decoding.search.plain import PlainSearch
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.decoding.vetting import vetted
from wordseg_lm.errors import InputError
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.results import Alternative
from wordseg_lm.script.edits import Edit

PART = 3000  # characters; a longer line is decoded in parts, so that memory stays flat
MAX_NBEST_LINE = 50_000
_OVERLAP = 8  # the last words of a part lack their context, and are decoded again with the next
_SPARE = 3  # several segmentations can be written alike, so more are found than are asked for


class Decoder:
    """A model with one set of options. It holds nothing that changes but caches, so threads can share it.

    Each method takes `before`, the input that came before the line; see `context.py`.
    """

    def __init__(self, model: Model, options: Options) -> None:
        kind, search = INPUTS[options.kind], PlainSearch(model)
        edits = screen.Screen(model, search)
        languages = Languages(model, edits, options.canonical)
        self._route = Route(model, kind, options, languages)
        self._clean = Route(model, kind.when_clean, options, languages) if kind.when_clean else self._route
        self.model, self.options, self.level = model, options, self._route.level
        self.labeller = self._clean.labeller
        self.judge = Judge(model, edits, EditFeatures(model, self.labeller.classifier, self.labeller.seams))
        self._ocr = OcrLines(model, options, self._route.reader, search) if kind.is_recognised else None
        self._respeller = Respeller(model) if options.respells else None
        self._canonical = Canonical(model, self.labeller.seams) if options.canonical else None
        self._is_ranked, self._normalises = options.is_ranked, options.normalizes
        self._is_vetted = options.is_vetted
        self._slips = Memo(self._count_slips, 1000, REMEMBERED)

    def __reduce__(self) -> tuple[type["Decoder"], tuple[Model, Options]]:
        return Decoder, (self.model, self.options)

    def segmentations(self, text: str, before: Context = NOTHING) -> Iterable[Segmentation]:
        """The one result, of which everything else is a view: the line in parts, which add up to it."""
        route = self._clean if self._ocr is None or self._ocr.is_clean(text, before) else self._route
        line = route.reader.read(text) if len(text) <= PART else None
        spans = route.protector.spans(text, line)
        parts: Iterable[Segmentation]
        if line is None:
            parts = self._parts(route, text, text, spans, before)
        else:
            parts = [self._decode(route, line, text, spans, before)]
        if self._respeller and ((respelt := self._respeller.respelt(text, parts)) != text or line is None):
            decoded = partial(self._parts, route, typed=text, spans=spans, before=before)
            # A letter changes only where its word is then parted, or it would leave a word that is none.
            while (whole := without_halves(respelt, text, decoded(respelt))) != respelt:
                respelt = whole
            parts = decoded(respelt)
        return map(self._spelt, parts) if self._normalises else parts

    def text(self, text: str, before: Context = NOTHING) -> str:
        return "".join([part.text(self.level) for part in self.segmentations(text, before)])

    def repaired(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> str:
        """Any number of lines, with their endings kept. Hints are for a text of one line."""
        lines = lines_in_context(text, before, hints)
        return "".join([self.text(line, seen) + ending for line, ending, seen in lines])

    def edits(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> list[Edit]:
        """What `repaired` changes, in order."""
        found, base = list[Edit](), 0
        for line, ending, seen in lines_in_context(text, before, hints):
            for part in self.segmentations(line, seen):
                found += [(base + start, base + end, new) for start, end, new in part.edits(self.level, line)]
            base += len(line) + len(ending)
        return found

    def alternatives(self, text: str, count: int, before: Context = NOTHING) -> list[Alternative]:
        """The result, and after it the next best segmentations that are written differently."""
        if len(text) > MAX_NBEST_LINE:
            raise InputError(
                f"n-best lists take lines of up to {MAX_NBEST_LINE:,} characters; split the line"
            )
        lists = []
        for part in self.segmentations(text, before):
            found: dict[str, float] = {}
            for other in part.route.ranking.best(part.line, self._doubts(part), part.stop, count * _SPARE):
                found.setdefault(self._text_of(other, part), other.score)
            own = part.text(self.level)
            best = found.pop(own, max(found.values()))  # a wider beam may have found a better path
            lists.append([(best, own), *[(min(score, best), other) for other, score in found.items()]])
        return [Alternative("".join(texts), score) for score, texts in best_combinations(lists, count)]

    def by_each_ranker(self, text: str, names: Sequence[str]) -> list[str]:
        """The text that each ranker would choose from one search."""
        texts = [""] * len(names)
        for part in self.segmentations(text):
            chosen = part.route.ranking.by_each_ranker(part.line, self._doubts(part), part.stop, names)
            texts = [start + self._text_of(other, part) for start, other in zip(texts, chosen)]
        return texts

    def line(self, text: str) -> Line:
        """Some typed text as the judge sees it."""
        route = self._clean
        line = route.reader.read(text)
        return self._protected(route, line, route.protector.spans(text, line if len(text) <= PART else None))

    def _parts(
        self, route: Route, text: str, typed: str, spans: list[Protected], before: Context
    ) -> Iterator[Segmentation]:
        start, size, reached, near = 0, PART, 0, []
        while True:
            while reached < len(spans) and spans[reached].start < start + size:
                near.append(spans[reached])
                reached += 1
            line = route.reader.read(text[start : start + size])
            line.base = start
            part = self._decode(route, line, typed, near, Context(text, start) if start else before)
            if start + size >= len(text):
                yield part
                return
            if len(part.ends) <= _OVERLAP:
                size *= 2
                continue
            part.stop = _where_to_stop(part)
            yield part
            start, size = start + part.line.offsets()[part.stop], PART
            near = [span for span in near if span.end > start]

    def _protected(self, route: Route, line: Line, spans: list[Protected]) -> Line:
        """The line, with its punctuation and its protected spans settled."""
        if route.kind.in_ligatures:
            punctuation.close_up(line)
        if self.options.punctuation:
            punctuation.tidy(line)
        if spans:
            freeze(line, spans)
        return line

    def _decode(
        self, route: Route, line: Line, typed: str, spans: list[Protected], before: Context
    ) -> Segmentation:
        """`typed` is the whole line as the input has it."""
        text, line = line.text, self._protected(route, line, spans)
        if self._ocr is not None:
            line = self._mended(self._ocr, line, spans, before)
            route = self._route if line.mendings else route
        if route.kind.is_judged:
            verdict = self._judged(line, before, text is typed)
            best = route.ranking.best(line, verdict, len(line.letters), 1)[0] if self._is_ranked else verdict
            found = Segmentation(route, line, best.words, best.ends, verdict)
        else:
            best = route.searched(line)
            found = Segmentation(route, line, best.words, best.ends)
        if self._canonical is not None:
            found = self._canonical.respaced(found)
        if self._is_vetted:
            return vetted(
                found, text, typed, self.options.min_confidence, self.options.decisions, self.model.lexicon
            )
        return found

    def _mended(self, ocr: OcrLines, line: Line, spans: list[Protected], before: Context) -> Line:
        route, noise = self._route, ocr.noise(line.text, before)
        opening = ocr.opening(before, noise)
        if noise is not None:
            misread = route.reader.read(line.text)  # a line that looked clean was read as typed text
            misread.base = line.base
            if mendings := ocr.mendings(self._protected(route, misread, spans), before, noise, opening):
                line = mended.read_mended(route.reader, misread.text, mendings)
                line.base = misread.base
                mended.keep_whole(self._protected(route, line, spans))
        line.opening = opening
        return line

    def questions(
        self, line: Line, before: Context, is_input: bool = True
    ) -> tuple[list[screen.Edit], Evidence | None]:
        """The edits that the judge is asked about, and if there are any, what it is told of their writer."""
        edits = self.judge.proposed(line)
        own = self.judge.slips(line, edits)
        if is_input:  # later lines will look back at it
            self._slips.keep(line.text, own)
        if not edits:
            return edits, None
        notes = {} if before.notes is None else before.notes
        if self not in notes:
            notes[self] = Remembered(self._slips.__getitem__)
        return edits, Evidence(notes[self].with_line(own, before), f"{before.last(REMEMBERED)} {line.text}")

    def _judged(self, line: Line, before: Context, is_input: bool) -> Verdict:
        edits, evidence = self.questions(line, before, is_input)
        if evidence is None:
            return Verdict(line.words, line.ends, [], [])
        for gap in cut_edges(self.model.lexicon, line, before):
            line.gaps[gap] = line.gaps[gap].frozen()
            edits = [edit for edit in edits if gap not in edit.removed + edit.added]
        return self.judge.decide(line, edits, evidence)

    def _count_slips(self, text: str) -> Slips:
        line = self.line(text)
        return self.judge.slips(line, self.judge.proposed(line))

    def _spelt(self, found: Segmentation) -> Segmentation:
        found.spellings = normalised(self.model, found)
        if self._canonical is not None:
            found.spellings = self._canonical.spelt(found)
        return found

    def _doubts(self, part: Segmentation) -> Verdict | None:
        """The verdict that the alternatives to a part are made from."""
        if part.verdict is None or self._is_ranked:
            return part.verdict
        return self.judge.reconsidered(part.line, part.verdict)

    def _text_of(self, other: Candidate, part: Segmentation) -> str:
        """Of an alternative to a part."""
        found = Segmentation(part.route, part.line, other.words, other.ends, part.verdict)
        found.stop = part.stop
        if self._canonical is not None:
            found = self._canonical.respaced(found)
        found.settled = part.settled if self.options.decisions else {}
        return (self._spelt(found) if self._normalises else found).text(self.level)


def _where_to_stop(part: Segmentation) -> int:
    """A part ends between two words, and not inside a compound if that can be helped."""
    ends, labelled = part.ends[:-_OVERLAP], part.labels(every=False)
    inside = {gap for first, (last, _) in part.line.mendings.items() for gap in range(first + 1, last)}
    return next((end for end in reversed(ends) if end not in labelled and end not in inside), ends[-1])
