"""One answer for a line. Every level and format is written from this and its `Line`."""

from bisect import bisect

from wordseg_lm.decoding import confidence
from wordseg_lm.decoding.confidence import Confidences
from wordseg_lm.decoding.judging.judge import Verdict
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.labels import Labels
from wordseg_lm.decoding.line import Line
from wordseg_lm.decoding.route import Route
from wordseg_lm.decoding.spacing import Separators, Spellings, word_separators, written
from wordseg_lm.model.lexicon import Word


class Segmentation:
    """Its labels and confidences are worked out when they are first asked for, unless they are given."""

    __slots__ = (
        *("route", "line", "words", "ends", "verdict", "stop", "held", "spellings"),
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
        self.held: list[int] = []  # the gaps that stay as the input has them, whatever was found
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
                breaks, scaling = (
                    route.searched_breaks(line),
                    (route.weights[slope], route.weights[intercept]),
                )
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

    def separators(self, level: str) -> Separators:
        """What is written at each gap that changes."""
        found = word_separators(self.line, self.kept_ends())
        # These levels show labels that level word does not. In typed text the judge has decided them.
        every = level == "compound" or (level == "written" and self.verdict is None)
        for index, (label, _) in self.labels(every).items():
            gap = self.line.gaps[index]
            if label in labels.SPACED[level]:
                new = gap.spaced
            elif label in (labels.FUSED, labels.ENDING):
                new = ""
            elif level == "written":
                new = gap.separator
            else:
                new = gap.solid if label == labels.SOLID else gap.unspaced
            found.pop(index, None)
            if new != gap.separator and index <= self.stop:
                found[index] = new
        for index in self.held:
            found.pop(index, None)
        return found

    def written(self, separators: Separators) -> str:
        line, stop = self.line, self.stop
        if not separators and not self.spellings and stop == len(line.letters):
            return line.text
        body = written(line, separators, self.spellings, 0, stop)
        return line.gaps[0].separator + body + separators.get(stop, line.gaps[stop].separator)

    def text(self, level: str) -> str:
        return self.written(self.separators(level))
