"""One answer for a line. Every level and format is written from this and its `Line`."""

from bisect import bisect

from wordseg_lm.decoding import confidence
from wordseg_lm.decoding.confidence import Confidences
from wordseg_lm.decoding.judging.judge import Verdict
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.labels import Labels
from wordseg_lm.decoding.line import Line, Separators, Spellings
from wordseg_lm.decoding.route import Route
from wordseg_lm.model.lexicon import Word
from wordseg_lm.script.edits import Edit


class Segmentation:
    """Its labels and confidences are worked out when they are first asked for, unless they are given."""

    __slots__ = (
        *("route", "line", "words", "ends", "verdict", "stop", "settled", "spellings"),
        *("_labels", "_has_every_label", "_confidences"),
    )

    def __init__(
        self,
        route: Route,
        line: Line,
        words: list[Word],
        ends: list[int],
        verdict: Verdict | None = None,
        labelled: Labels | None = None,
        confidences: Confidences | None = None,
    ) -> None:
        self.route, self.line, self.words = route, line, words
        self.ends = ends  # the gap after each word
        self.verdict = verdict  # the judge's, for typed text
        self.stop = len(line.letters)  # its last gap. The words after it are left to the line's next part.
        self.settled: Separators = {}  # what is written at some gaps whatever was found; see `vetting.py`
        self.spellings: Spellings = {}  # from normalising and the canonical form
        self._labels, self._has_every_label, self._confidences = labelled, labelled is not None, confidences

    def labels(self, every: bool = True) -> Labels:
        """Unless `every` label is wanted, those that level word writes as a word break may be left out."""
        if self._labels is None or (every and not self._has_every_label):
            self._labels = self.route.labeller.label(self.line, self.words, self.ends, every)
            self._has_every_label = every
        return self._labels

    def confidences(self) -> Confidences:
        if self._confidences is None:
            route, line, ends = self.route, self.line, set(self.ends)
            if self.verdict is None:
                slope, intercept = (f"{route.kind.name}.confidence_{name}" for name in ("slope", "intercept"))
                breaks = route.searched_breaks(line)
                scaling = (route.weights[slope], route.weights[intercept])
            else:
                breaks, scaling = confidence.judged_breaks(self.verdict), (1.0, -self.verdict.boldness)
            self._confidences = confidence.of_breaks(line, ends, breaks, scaling, route.kind.in_ligatures)
            confidence.weigh_labels(
                self._confidences, line, ends, self.labels(route.shows_groups), route.level
            )
            confidence.weigh_mended_edges(self._confidences, line)
        return self._confidences

    def kept_ends(self) -> list[int]:
        """The ends of the words before `stop`."""
        return self.ends if self.stop == len(self.line.letters) else self.ends[: bisect(self.ends, self.stop)]

    def _not_by_words(self, level: str) -> Separators:
        """What is written at each gap that has a label, or that is settled."""
        found, gaps = {}, self.line.gaps
        # These levels show labels that level word does not. In typed text the judge has decided them.
        every = level == "compound" or (level == "written" and self.verdict is None)
        for index, (label, _) in self.labels(every).items():
            gap = gaps[index]
            if label in labels.SPACED[level]:
                found[index] = gap.spaced
            elif label in (labels.FUSED, labels.ENDING):
                found[index] = ""
            elif level == "written":
                found[index] = gap.separator
            else:
                found[index] = gap.solid if label == labels.SOLID else gap.unspaced
        return found | self.settled if self.settled else found

    def separators(self, level: str) -> Separators:
        """What is written at each gap that changes."""
        found = self.line.word_separators(self.kept_ends())
        for index, new in self._not_by_words(level).items():
            found.pop(index, None)
            if new != self.line.gaps[index].separator and index <= self.stop:
                found[index] = new
        return found

    def written(self, separators: Separators) -> str:
        line, stop = self.line, self.stop
        body = line.written(separators, self.spellings, 0, stop) if stop else ""
        return line.gaps[0].separator * (stop > 0) + body + separators.get(stop, line.gaps[stop].separator)

    def text(self, level: str) -> str:
        if self.spellings or self.stop < len(self.line.letters):
            return self.written(self.separators(level))
        return self.line.respaced(self.ends, self._not_by_words(level))

    def span_of(self, gap: int) -> tuple[int, int]:
        """Where the input has a gap's separator, in its whole line."""
        end = self.line.base + self.line.offsets()[gap]
        return end - len(self.line.gaps[gap].separator), end

    def respelt(self) -> list[int]:
        """The letters that were respelt."""
        line = self.line
        if line.context.line.startswith(line.text, line.base):
            return []
        offsets, starts = line.offsets(), line.starts()
        mended = {at for first, (last, _) in line.mendings.items() for at in range(first, last)}
        return [
            at
            for at in range(self.stop)
            if at not in mended
            and starts[at] < starts[at + 1]
            and line.context.line[line.base + offsets[at]] != line.text[starts[at]]
        ]

    def edits(self, level: str) -> list[Edit]:
        """What makes `text` of the input, in order. The spans lie in its whole line."""
        line, separators = self.line, self.separators(level)
        # The letters that change together.
        words = {first: last for first, (last, _) in line.mendings.items()}
        letters = sorted({*self.spellings, *self.respelt()})
        inside = {at for first, last in words.items() for at in range(first + 1, last)}
        for at in letters:
            if at not in inside:
                last = words.get(at, at + 1)
                while at not in line.mendings and self.spellings.get(last) == "" and line.gaps[last].in_word:
                    last += 1
                words[at] = last
                inside.update(range(at + 1, last))
        found = [(*self.span_of(gap), new) for gap, new in separators.items() if gap not in inside]
        for first, last in words.items():
            if last <= self.stop:
                new = line.written(separators, self.spellings, first, last)
                found.append((self.span_of(first)[1], self.span_of(last)[0], new))
        return sorted(found)
