"""The one way of a line: read, protect, mend, judge or search, label, rewrite, write.

`docs/method.md` has the terms.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice

from wordseg_lm.decoding.context import NOTHING, Context, Hint, lines_in_context
from wordseg_lm.decoding.judging import screen
from wordseg_lm.decoding.judging.features import EditFeatures
from wordseg_lm.decoding.judging.judge import Judge, Question, Verdict
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.decoding.line import Line, Protected
from wordseg_lm.decoding.mending import mended
from wordseg_lm.decoding.ocr import OcrLines
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.spans import freeze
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
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.results import Alternative
from wordseg_lm.script.edits import Edit

PART = 3000  # characters; a longer line is decoded in parts, so that memory stays flat
MAX_NBEST_LINE = 50_000
_BATCH = 200  # lines
_OVERLAP = 8  # the last words of a part lack their context, and are decoded again with the next
_SPARE = 3  # several segmentations can be written alike, so more are found than are asked for


Parts = Iterable[Segmentation]  # of one line, to which they add up. Only a long line has several.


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
        self.judge = Judge(
            model, edits, EditFeatures(model, self.labeller.classifier, self.labeller.seams), self._typed
        )
        self._ocr = OcrLines(model, options, self._route.reader, search) if kind.is_recognised else None
        self._respeller = Respeller(model) if options.respells else None
        self._canonical = Canonical(model, self.labeller.seams) if options.canonical else None
        self._is_ranked, self._normalises = options.is_ranked, options.normalizes
        self._is_vetted = options.is_vetted

    def __reduce__(self) -> tuple[type["Decoder"], tuple[Model, Options]]:
        return Decoder, (self.model, self.options)

    def lines(
        self, text: str, before: str = "", hints: Sequence[Hint] = ()
    ) -> Iterator[tuple[str, str, Parts]]:
        """Each line, its ending and its result, of which all else is a view. Hints are for one line."""
        for (route, is_long), group in groupby(lines_in_context(text, before, hints), self._way):
            while lines := list(islice(group, 1 if is_long else _BATCH)):
                texts, endings, contexts = zip(*lines)
                yield from zip(texts, endings, self._batch(route, texts, contexts))

    def segmentations(self, line: str) -> Parts:
        route, _ = self._way((line, "", NOTHING))
        return self._batch(route, [line], [NOTHING])[0]

    def text(self, parts: Parts) -> str:
        return "".join([part.text(self.level) for part in parts])

    def repaired(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> str:
        pieces = []
        for _, ending, parts in self.lines(text, before, hints):
            for part in parts:
                pieces.append(part.text(self.level))
            pieces.append(ending)
        return "".join(pieces)

    def edits(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> list[Edit]:
        """What `repaired` changes, in order."""
        found, base = list[Edit](), 0
        for line, ending, parts in self.lines(text, before, hints):
            for part in parts:
                found += [(base + start, base + end, new) for start, end, new in part.edits(self.level)]
            base += len(line) + len(ending)
        return found

    def alternatives(self, text: str, parts: Parts, count: int) -> list[Alternative]:
        """A line's result, and after it the next best segmentations that are written differently."""
        if len(text) > MAX_NBEST_LINE:
            raise InputError(
                f"n-best lists take lines of up to {MAX_NBEST_LINE:,} characters; split the line"
            )
        lists = []
        for part in parts:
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

    def questions(self, text: str) -> Iterator[tuple[Line, Question]]:
        """Each line of some typed text, with what the judge is asked about it. This is for training."""
        lines = [self._typed(line, before) for line, _, before in lines_in_context(text)]
        return zip(lines, self.judge.questions(lines))

    def _typed(self, text: str, before: Context = NOTHING) -> Line:
        """Some typed text as the judge sees it."""
        line = self._clean.reader.read(text)
        line.before, line.spans = (
            before,
            self._clean.protector.spans(text, line if len(text) <= PART else None),
        )
        return self._protected(line)

    def _way(self, line: tuple[str, str, Context]) -> tuple[Route, bool]:
        """A line's route, and whether it is long."""
        text, _, before = line
        return self._clean if self._ocr is None or self._ocr.is_clean(text, before) else self._route, len(
            text
        ) > PART

    def _batch(self, route: Route, texts: Sequence[str], contexts: Sequence[Context]) -> list[Parts]:
        """Some lines in a row, or one long one.

        Each step is taken for all of them before the next, so that it stays in the processor's cache.
        """
        results: list[Parts]
        if len(texts[0]) > PART:
            spans = [route.protector.spans(texts[0], None)]
            results = [self._parts(route, texts[0], texts[0], contexts[0], spans[0])]
        else:
            lines = list(map(route.reader.read, texts))
            spans = list(map(route.protector.spans, texts, lines))
            for line, before, protected in zip(lines, contexts, spans):
                line.before, line.spans = before, protected
            results = list(zip(self._decoded(route, lines)))
        if self._respeller is not None:
            results = list(
                map(partial(self._respelt, self._respeller, route), results, texts, contexts, spans)
            )
        return [map(self._spelt, parts) for parts in results] if self._normalises else results

    def _respelt(
        self,
        respeller: Respeller,
        route: Route,
        parts: Parts,
        text: str,
        before: Context,
        spans: list[Protected],
    ) -> Parts:
        if (respelt := respeller.respelt(text, parts)) == text and len(text) <= PART:
            return parts
        decoded = partial(self._parts, route, whole=text, before=before, spans=spans)
        # A letter changes only where its word is then parted, or it would leave a word that is none.
        while (parted := without_halves(respelt, text, decoded(respelt))) != respelt:
            respelt = parted
        return decoded(respelt)

    def _parts(
        self, route: Route, text: str, whole: str, before: Context, spans: list[Protected]
    ) -> Iterator[Segmentation]:
        """`text` is `whole`, or that respelt."""
        start, size, reached, near = 0, PART, 0, []
        while True:
            while reached < len(spans) and spans[reached].start < start + size:
                near.append(spans[reached])
                reached += 1
            line = route.reader.read(text[start : start + size])
            line.whole, line.base, line.spans = whole, start, near
            line.before = Context(text, start) if start else before
            [part] = self._decoded(route, [line])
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

    def _protected(self, line: Line) -> Line:
        """The line, with its punctuation and its protected spans settled."""
        if self._route.kind.in_ligatures:
            punctuation.close_up(line)
        if self.options.punctuation:
            punctuation.tidy(line)
        if line.spans:
            freeze(line)
        return line

    def _decoded(self, route: Route, read: list[Line]) -> list[Segmentation]:
        lines = list(map(self._protected, read))
        if self._ocr is not None:
            lines = [self._mended(self._ocr, line) for line in lines]
        if route.kind.is_judged:
            found = list(map(self._judged, lines, self.judge.verdicts(read)))
        else:
            found = list(map(self._searched, lines))
        if self._canonical is not None:
            found = list(map(self._canonical.respaced, found))
        if self._is_vetted:
            found = [
                vetted(part, line.text, self.options, self.model.lexicon) for part, line in zip(found, read)
            ]
        return found

    def _mended(self, ocr: OcrLines, line: Line) -> Line:
        reader, noise = self._route.reader, ocr.noise(line.text, line.before)
        opening = ocr.opening(line.before, noise)
        if noise is not None:
            misread = reader.read(line.text).in_place_of(
                line
            )  # a line that looked clean was read as typed text
            if mendings := ocr.mendings(self._protected(misread), line.before, noise, opening):
                line = self._protected(mended.read_mended(reader, line.text, mendings).in_place_of(line))
                mended.keep_whole(line)
        line.opening = opening
        return line

    def _judged(self, line: Line, verdict: Verdict) -> Segmentation:
        if self._ocr is not None and line.mendings:  # it only looked clean
            return self._searched(line)
        best = (
            self._clean.ranking.best(line, verdict, len(line.letters), 1)[0] if self._is_ranked else verdict
        )
        return Segmentation(self._clean, line, best.words, best.ends, verdict)

    def _searched(self, line: Line) -> Segmentation:
        best = self._route.searched(line)
        return Segmentation(self._route, line, best.words, best.ends)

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
