"""The pipeline of a line: read, protect, mend, judge or search, label, rewrite, decide, write.

`docs/method.md` has the terms.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice

from wordseg_lm.decoding.context import CHUNK_LENGTH, Context, Hint, lines_in_context
from wordseg_lm.decoding.decisions import apply_decisions, gaps_inside_forms
from wordseg_lm.decoding.judging.features import EditFeatures
from wordseg_lm.decoding.judging.formats import judge_class
from wordseg_lm.decoding.judging.screen import Screen
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.decoding.line import Line
from wordseg_lm.decoding.mending import mended
from wordseg_lm.decoding.ocr import OcrLines
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.spans import freeze
from wordseg_lm.decoding.rewriting import punctuation
from wordseg_lm.decoding.rewriting.canonical import Canonical
from wordseg_lm.decoding.rewriting.normalising import normalised
from wordseg_lm.decoding.rewriting.respelling import Respeller, without_halves
from wordseg_lm.decoding.route import Route
from wordseg_lm.decoding.search.plain import PlainSearch
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.decoding.vetting import vetted
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.script.edits import Edit, Repair

_BATCH = 300  # lines
_OVERLAP = 8  # the last words of a part lack their context, and are decoded again with the next

Parts = Iterable[Segmentation]  # of one line, to which they add up. Only a long line has several.


class Decoder:
    """A model with one set of options. It holds nothing that changes but caches, so threads can share it.

    `before` is the input that came before a text, and `hints` are for a text of one line.
    """

    def __init__(self, model: Model, options: Options) -> None:
        kind, search = INPUTS[options.kind], PlainSearch(model)
        screen = Screen(model, search)
        languages = Languages(model, screen, options.canonical)
        self._route = Route(model, kind, options, languages)
        self._clean = Route(model, kind.when_clean, options, languages) if kind.when_clean else self._route
        self.model, self.options, self.level = model, options, self._route.level
        self.labeller = self._clean.labeller
        features = EditFeatures(model, self.labeller.classifier, self.labeller.seams)
        keeps_spellings = self.level == "written" and not options.canonical
        self.judge = judge_class(model)(model, screen, features, self._clean.protector, keeps_spellings)
        self.canonical = Canonical(model, self.labeller.seams) if options.canonical else None
        self._ocr = OcrLines(model, options, self._route.reader, search) if kind.is_recognised else None
        self._respeller = Respeller(model) if options.respells else None

    def __reduce__(self) -> tuple[type["Decoder"], tuple[Model, Options]]:
        return Decoder, (self.model, self.options)

    def lines(
        self, text: str, before: str = "", hints: Sequence[Hint] = ()
    ) -> Iterator[tuple[Context, Parts]]:
        """Yield each line with its result, of which everything else is a view."""
        for (route, is_long), group in groupby(lines_in_context(text, before, hints), self._way):
            while batch := list(islice(group, 1 if is_long else _BATCH)):
                yield from zip(batch, self._results(route, batch))

    def segmentations(self, line: str) -> Parts:
        route, _ = self._way(context := Context(line))
        return self._results(route, [context])[0]

    def text(self, parts: Parts) -> str:
        return "".join([part.text(self.level) for part in parts])

    def repaired(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> str:
        """Return the repaired text. This is quicker than `repair`."""
        pieces = []
        for context, parts in self.lines(text, before, hints):
            for part in parts:
                pieces.append(part.text(self.level))
            pieces.append(context.ending)
        return "".join(pieces)

    def edits(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> list[Edit]:
        """Return what `repaired` changes, in order."""
        return [
            (context.start - len(before) + start, context.start - len(before) + end, new)
            for context, parts in self.lines(text, before, hints)
            for part in parts
            for start, end, new in part.edits(self.level)
        ]

    def repair(
        self, text: str, before: str = "", hints: Sequence[Hint] = (), with_confidences: bool = False
    ) -> str:
        """Return the repaired text as a `Repair`, which knows its edits."""
        if not with_confidences:
            return Repair.of(text, self.edits(text, before, hints))
        grounds = {
            (context.start - len(before) + start, context.start - len(before) + end, new): why
            for context, parts in self.lines(text, before, hints)
            for part in parts
            for (start, end, new), why in part.grounded_edits().items()
        }
        return Repair.of(text, list(grounds), grounds)

    def _way(self, context: Context) -> tuple[Route, bool]:
        """Return a line's route, and whether it is long."""
        is_clean = self._ocr is None or self._ocr.is_clean(context)
        return self._clean if is_clean else self._route, len(context.line) > CHUNK_LENGTH

    def _results(self, route: Route, batch: list[Context]) -> list[Parts]:
        """Decode one long line, or a batch of short ones.

        Each step is taken for all of them before the next, so that it stays in the processor's cache.
        """
        results: list[Parts]
        if len(batch[0].line) > CHUNK_LENGTH:
            batch[0].spans = route.protector.spans(batch[0].line, None)
            results = [self._in_parts(route, batch[0], batch[0].line)]
        else:
            lines = [route.reader.read(context.line, context) for context in batch]
            for context, line in zip(batch, lines):
                context.spans = route.protector.spans(context.line, line)
            results = [(part,) for part in self._decoded(route, lines)]
        if self._respeller is not None:
            results = list(map(partial(self._respelt, self._respeller, route), batch, results))
        if self.options.normalizes or self.options.decisions:
            results = [map(self.finished, parts) for parts in results]
        return results

    def _decoded(self, route: Route, read: list[Line]) -> list[Segmentation]:
        """Protect, mend, judge or search, and vet some lines that have been read."""
        lines = self._protected(read)
        if self._ocr is not None:
            lines = [self._mended(self._ocr, line) for line in lines]
        parts, is_ranked = [], self.options.is_ranked
        verdicts = self.judge.verdicts(read) if route.kind.is_judged else [None] * len(lines)
        for line, verdict in zip(lines, verdicts):
            if verdict is None or line.mendings:  # a mended line only looked clean
                _, ends, words, _ = self._route.searched(line)
                parts.append(Segmentation(self._route, line, words, ends))
            else:
                best = route.ranking.best(line, verdict, len(line.letters), 1)[0] if is_ranked else verdict
                parts.append(Segmentation(route, line, best.words, best.ends, verdict))
        if self.canonical is not None:
            parts = list(map(self.canonical.respaced, parts))
        if self.options.is_vetted:
            parts = [vetted(part, line, self.options, self.model.lexicon) for part, line in zip(parts, read)]
        return parts

    def _protected(self, lines: list[Line]) -> list[Line]:
        """Settle the punctuation and the protected spans of some lines, and return them."""
        for line in lines:
            if self._route.kind.in_ligatures:
                punctuation.close_up(line)
            if self.options.punctuation:
                punctuation.tidy(line)
            if line.context.spans:
                freeze(line, self.options.canonical)
        return lines

    def _mended(self, ocr: OcrLines, line: Line) -> Line:
        """Return a line with its misread words corrected (OCR post-correction), if that is asked for."""
        reader, noise = self._route.reader, ocr.noise(line)
        start_state = ocr.start_state(line.context, noise)
        if noise is not None:
            # A line that looked clean was read as typed text.
            [misread] = self._protected([reader.read(line.text, line.context, line.base)])
            if mendings := ocr.mendings(misread, noise, start_state):
                [line] = self._protected([mended.read_mended(reader, misread, mendings)])
                mended.keep_whole(line)
        line.start_state = start_state
        return line

    def _in_parts(self, route: Route, whole: Context, text: str) -> Iterator[Segmentation]:
        """Decode a long line, or that respelt, in chunks. Each looks back only at those before it."""
        start, size, reached, near, spans = 0, CHUNK_LENGTH, 0, [], whole.spans
        while True:
            while reached < len(spans) and spans[reached].start < start + size:
                near.append(spans[reached])
                reached += 1
            context = Context(whole.line, text=text, start=start)
            context.spans = near
            if not start:
                context.text, context.start, context.hints = whole.text, whole.start, whole.hints
            [part] = self._decoded(route, [route.reader.read(text[start : start + size], context, start)])
            if start + size >= len(text):
                yield part
                return
            if len(part.ends) <= _OVERLAP:
                size *= 2
                continue
            part.stop = self._where_to_stop(part)
            yield part
            start, size = start + part.line.offsets()[part.stop], CHUNK_LENGTH
            near = [span for span in near if span.end > start]

    def _respelt(self, respeller: Respeller, route: Route, context: Context, parts: Parts) -> Parts:
        """Restore the letters of fused words, and decode the line again if there are any."""
        typed, decoded = context.line, partial(self._in_parts, route, context)
        if (respelt := respeller.respelt(typed, parts)) == typed and len(typed) <= CHUNK_LENGTH:
            return parts
        # A letter changes only where its word is then parted, or it would leave a word that is none.
        while (parted := without_halves(respelt, typed, decoded(respelt))) != respelt:
            respelt = parted
        return decoded(respelt)

    def finished(self, part: Segmentation) -> Segmentation:
        """Take the last steps: the spelling that the options ask for, and then the user's decisions."""
        if self.options.normalizes:
            part.spellings = normalised(self.model, part)
        if self.canonical is not None:
            part.spellings = self.canonical.spelt(part)
        decisions = self.options.decisions
        return apply_decisions(part, decisions, self.model.lexicon) if decisions else part

    def _where_to_stop(self, part: Segmentation) -> int:
        """Choose a gap between two words, and if possible not in a compound or in the words of a rule."""
        ends, inside = part.ends[:-_OVERLAP], set(part.labels(every=False))
        inside.update(
            gap for first, (last, _) in part.line.mendings.items() for gap in range(first + 1, last)
        )
        if self.options.decisions:
            inside |= gaps_inside_forms(part, self.options.decisions)
        return next((end for end in reversed(ends) if end not in inside), ends[-1])
