"""One answer for a line. Every level and format is written from this and its `Line`."""

from bisect import bisect

from wordseg_lm.decoding import confidence
from wordseg_lm.decoding.confidence import Confidences, rounded
from wordseg_lm.decoding.judging.verdict import Verdict
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.labels import Labels
from wordseg_lm.decoding.line import CLASSES, Line, Separators, Spellings
from wordseg_lm.decoding.route import Route
from wordseg_lm.model.lexicon import Lexicon, Word
from wordseg_lm.script.edits import Edit, Grounds

Span = tuple[int, int]


class Segmentation:
    """The words of a line, or of a chunk of a long one.

    Its labels and confidences are worked out when they are first asked for, unless they are given.
    """

    __slots__ = (
        *("route", "line", "words", "ends", "verdict", "stop", "settled", "spellings"),
        *("proposals", "decided", "replaced"),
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
        self.settled: Separators = {}  # what is written at some gaps whatever the model says
        self.spellings: Spellings = {}  # from normalising, the canonical form and the user's rules
        # For decisions: the span in the input of each edit that the model proposed, with its answer,
        self.proposals: dict[Span, bool | None] = {}
        self.decided: list[Span] = []  # the gaps on either side of each occurrence of a rule's words,
        self.replaced: list[Span] = []  # and of those among them whose letters it changed
        self._labels, self._has_every_label, self._confidences = labelled, labelled is not None, confidences

    def labels(self, every: bool = True) -> Labels:
        """Return the labels. Unless `every` one is wanted, those that level word spaces may be left out."""
        if self._labels is None or (every and not self._has_every_label):
            self._labels = self.route.labeller.label(self.line, self.words, self.ends, every)
            self._has_every_label = every
        return self._labels

    def confidences(self) -> Confidences:
        """Return the probability that what is written at each doubtful gap is right."""
        if self._confidences is None:
            route, line, ends = self.route, self.line, set(self.ends)
            if self.verdict is None:
                slope, intercept = (f"{route.kind.name}.confidence_{name}" for name in ("slope", "intercept"))
                breaks = route.searched_breaks(line)
                scaling = (route.weights[slope], route.weights[intercept])
            else:
                breaks, scaling = confidence.judged_breaks(self.verdict), (1.0, -self.verdict.repair_bias)
            self._confidences = confidence.of_breaks(line, ends, breaks, scaling, route.kind.in_ligatures)
            confidence.weigh_labels(
                self._confidences, line, ends, self.labels(route.shows_groups), route.level
            )
            confidence.weigh_mended_edges(self._confidences, line)
            self._drop_doubts(self.decided)
        return self._confidences

    def _drop_doubts(self, spans: list[Span]) -> None:
        for first, last in spans:
            for gap in range(first + 1, last):
                (self._confidences or {}).pop(gap, None)

    def decide(self, first: int, last: int) -> None:
        """Record that a rule settles the words between two gaps, of which there is then no doubt."""
        self.decided.append((first, last))
        self._drop_doubts(self.decided[-1:])

    def kept_ends(self) -> list[int]:
        """Return the ends of the words before `stop`."""
        return self.ends if self.stop == len(self.line.letters) else self.ends[: bisect(self.ends, self.stop)]

    def _fixed_separators(self, level: str) -> Separators:
        """Return what is written at each gap that has a label, or that is settled."""
        separators, gaps = {}, self.line.gaps
        # These levels show labels that level word does not. In typed text the judge has decided them.
        every = level == "compound" or (level == "written" and self.verdict is None)
        mendings = self.line.mendings
        mended_edges = {*mendings, *(last for last, _ in mendings.values())} if mendings else ()
        for index, (label, _) in self.labels(every).items():
            gap = gaps[index]
            if label in labels.SPACED[level]:
                separators[index] = gap.spaced
            elif label in (labels.FUSED, labels.ENDING):
                separators[index] = ""
            elif level == "written":
                # Beside a mended word a missing space is the recogniser's, and not the writer's choice.
                is_lost = index in mended_edges and (label in labels.GROUPING or gap.unspaced)
                separators[index] = gap.separator or (gap.spaced if is_lost else "")
            else:
                separators[index] = gap.solid if label == labels.SOLID else gap.unspaced
        return separators | self.settled if self.settled else separators

    def separators(self, level: str) -> Separators:
        """Return what is written at each gap that changes."""
        separators = self.line.word_separators(self.kept_ends())
        for index, new in self._fixed_separators(level).items():
            separators.pop(index, None)
            if new != self.line.gaps[index].separator and index <= self.stop:
                separators[index] = new
        return separators

    def written(self, separators: Separators) -> str:
        """Return the text as far as `stop`, with these separators."""
        line, stop = self.line, self.stop
        body = line.written(separators, self.spellings, 0, stop) if stop else ""
        return line.gaps[0].separator * (stop > 0) + body + separators.get(stop, line.gaps[stop].separator)

    def text(self, level: str) -> str:
        if self.spellings or self.stop < len(self.line.letters):
            return self.written(self.separators(level))
        return self.line.respaced(self.ends, self._fixed_separators(level))

    def span_of(self, gap: int) -> Span:
        """Return where the input has a gap's separator, in its whole line."""
        end = self.line.base + self.line.offsets()[gap]
        return end - len(self.line.gaps[gap].separator), end

    def span_between(self, first: int, last: int) -> Span:
        """Return where the input has the letters between two gaps, in its whole line."""
        return self.span_of(first)[1], self.span_of(last)[0]

    def input_between(self, first: int, last: int) -> str:
        return self.line.context.line[slice(*self.span_between(first, last))]

    def overrule(self, separators: Separators, lexicon: Lexicon) -> None:
        """Write these separators at their gaps, and make the words and their labels agree."""
        line, labelled = self.line, self.labels()
        joins = {
            gap
            for gap, new in separators.items()
            if not new and line.letters[gap - 1] not in CLASSES and line.letters[gap : gap + 1] not in CLASSES
        }
        self.settled = self.settled | separators
        self._labels = {gap: label for gap, label in labelled.items() if gap not in joins}
        self.ends = sorted({*self.ends, *filter(separators.get, separators)} - joins | {len(line.letters)})
        self.words = [lexicon.word(line.key(*gaps)) for gaps in zip([0, *self.ends], self.ends)]

    def respelt(self) -> list[int]:
        """Return the letters that were respelt."""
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

    def changed_words(self) -> list[Span]:
        """Return the gaps on either side of each run of letters that change together, in order."""
        line, runs = self.line, list[Span]()
        spans = [*self.replaced, *((first, last) for first, (last, _) in line.mendings.items())]
        for letter in {*self.spellings, *self.respelt()}:
            # The canonical form gives a word whose length changes to its first letter.
            is_emptied = letter and self.spellings.get(letter) == "" and line.gaps[letter].in_word
            spans.append((letter - 1 if is_emptied and letter - 1 in self.spellings else letter, letter + 1))
        for first, last in sorted(spans):
            if runs and first < runs[-1][1]:
                runs[-1] = runs[-1][0], max(last, runs[-1][1])
            else:
                runs.append((first, last))
        return runs

    def edits_by_gaps(self, level: str | None = None) -> dict[Span, Edit]:
        """Return the edits, by the gaps on either side of each. A separator's has its own gap twice."""
        separators = self.separators(level or self.route.level)
        edits = {(gap, gap): (*self.span_of(gap), new) for gap, new in separators.items()}
        for first, last in self.changed_words():
            for gap in range(first + 1, last):
                edits.pop((gap, gap), None)
            new = self.line.written(separators, self.spellings, first, last)
            if last <= self.stop and new != self.input_between(first, last):
                edits[first, last] = *self.span_between(first, last), new
        return dict(sorted(edits.items()))

    def edits(self, level: str) -> list[Edit]:
        """Return what makes `text` of the input, in order. The spans lie in its whole line."""
        return list(self.edits_by_gaps(level).values())

    def confidence_of(self, first: int, last: int) -> float:
        """Return the confidence of a change to the letters between two gaps, or to one gap's separator."""
        if first == last:
            return rounded(self.confidences().get(first, 1))
        if self.replaces(first, last):
            return 1.0
        if first in self.line.mendings:
            return rounded(self.line.mendings[first][1].confidence)
        is_respelt = self.input_between(first, last) != self.line.text_of(first, last)
        return rounded(self.confidences().get(last, 1)) if is_respelt else 1.0  # that of the break after it

    def replaces(self, first: int, last: int) -> bool:
        """Say whether a rule changed letters between two gaps."""
        return any(first <= start and end <= last for start, end in self.replaced)

    def grounded_edits(self) -> dict[Edit, Grounds]:
        """Return the edits in order, each with its confidence and whether the user decided it."""
        ruled = {letter for first, last in self.decided for letter in range(first, last)}
        return {
            edit: Grounds(
                self.confidence_of(first, last),
                bool(self.proposals.get(edit[:2])) or (first in ruled and last - 1 in ruled),
            )
            for (first, last), edit in self.edits_by_gaps().items()
        }
