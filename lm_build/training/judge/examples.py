"""Makes the judge's training examples: the features of proposed edits, and whether each is right."""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

from lm_build.training.judge.names import Substitutes
from lm_build.training.judge.real_edits import RIGHT, WRONG, Gaps, LineLabels, digest
from lm_build.training.judge.slips import Habits, Typist, with_slips
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.judging.judge import Question
from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.decoding.line import CLASSES, STAND_INS, Line
from wordseg_lm.script import atoms

Item = TypeVar("Item")
_COMPOUND = -1.0  # the log-odds, from the break classifier, above which two words may be parts of one
_BOTH_WRITTEN = 4.0  # log10; if joining the parts gains more than this, nobody writes them apart
_TEXT_SIZES = (1, 1, 1, 1, 10, 30, 100, 300, 1500)  # in words, as users give them; a text has whole lines
_NEEDLESS_WEIGHT = 0.3  # an edit that is neither right nor wrong is better not made, but does less harm
_BATCH = 300  # lines
# A text for each class of word, so that a mistyped line can be read as any other is.
_SAMPLES = {atoms.NUMBER: "1", atoms.LATIN: "a", atoms.COMMA: "،", atoms.SYMBOL: "*", atoms.STOP: "۔"}


class Example(NamedTuple):
    features: list[float]
    is_right: bool
    weight: float = 1.0


class RepairedLine(NamedTuple):
    words: list[str]
    missing_spaces: set[int]  # the index of each word after which the typist left the space out


def questions(decoder: Decoder, lines: Sequence[str]) -> Iterator[tuple[Line, Question]]:
    """Yield each line of a text as it is read, with what the judge is asked about it."""
    for start in range(0, len(lines), _BATCH):
        yield from decoder.judge.questions("".join(f"{line}\n" for line in lines[start : start + _BATCH]))


def may_be_compound(decoder: Decoder, letters: str, bounds: set[int], edit: Proposal) -> bool:
    """Return whether an edit only spaces or joins the parts of a compound, as a writer is free to."""
    [place, *others] = edit.added + edit.removed
    start, end = max(at for at in bounds if at < place), min(at for at in bounds if at > place)
    parts = letters[start:place], letters[place:end]
    if others or any(decoder.model.lexicon.typed_word(part).entry <= 0 or len(part) < 2 for part in parts):
        return False
    # Cleaning splits a corpus's solid compounds, so the gain of a cut cannot show that nobody writes one.
    may_be_written_both_ways = bool(edit.added) or edit.gain < _BOTH_WRITTEN
    return may_be_written_both_ways and decoder.labeller.classifier.logit(*parts) > _COMPOUND


def repaired_lines(
    decoder: Decoder, lines: Sequence[str], labels: Mapping[str, LineLabels]
) -> Iterator[RepairedLine]:
    """Yield each line with its slips repaired, and its compounds as they were written.

    A label overrules the judge. Without that, the judge's wrong changes would become its next training text.
    """
    for line, (edits, slips) in questions(decoder, lines):
        verdict = decoder.judge.decide(line, edits, slips)
        breaks, typed = set(verdict.ends), {0, *line.ends}
        letters = "".join(STAND_INS[word.key] if word.is_class else word.key for word in verdict.words)
        for _, edit in verdict.accepted:
            if may_be_compound(decoder, letters, typed | breaks, edit):
                breaks.symmetric_difference_update(edit.added + edit.removed)
        for gaps, label in labels.get(digest(line.text), {}).items():
            changed = {gap for gap in gaps.added + gaps.removed if 0 < gap < len(letters)}
            first = max(gap for gap in typed if gap < min(changed, default=1))
            last = min((gap for gap in typed if gap > max(changed, default=0)), default=first)
            inside = set(range(first + 1, last))
            breaks = breaks - inside | inside & (typed ^ changed if label == RIGHT else typed)
        ends = sorted(breaks)
        words = [CLASSES.get(word := letters[start:end], word) for start, end in zip([0, *ends], ends)]
        yield RepairedLine(words, {index for index, end in enumerate(ends) if end not in typed})


def _texts(lines: Iterable[tuple[Item, int]], rng: random.Random) -> Iterator[list[Item]]:
    """Group lines, each of which comes with its number of words, into texts of many sizes."""
    text, size, target_size = [], 0, rng.choice(_TEXT_SIZES)
    for line, words in lines:
        text.append(line)
        if (size := size + words) >= target_size:
            yield text
            text, size, target_size = [], 0, rng.choice(_TEXT_SIZES)
    yield text


def _is_right(edit: Proposal, breaks: set[int]) -> bool | None:
    """Return whether an edit leads to the right breaks, or None if it is only a step on the way."""
    right = len(breaks.intersection(edit.added)) + len(set(edit.removed) - breaks)
    wrong = len(edit.added) + len(edit.removed) - right
    if wrong >= right:
        return False
    if len(edit.new) > 3 and right > 2 * wrong:  # a long run is better nearly right than left as it is
        return True
    start, end = edit.start, edit.start + sum(word.length for word in edit.new)
    return True if {start, *edit.added, end} == {0, *breaks}.intersection(range(start, end + 1)) else None


def simulated_examples(
    decoder: Decoder, lines: Sequence[RepairedLine], substitutes: Substitutes, rng: random.Random
) -> Iterator[Example]:
    """Yield the edits that are proposed when simulated typists copy some lines, with names put into them."""
    habits = Habits(lines)
    for text in _texts(((line.words, len(line.words)) for line in lines), rng):
        typist = Typist.any(rng)
        mistyped = [
            with_slips(words, typist, habits, decoder.labeller.seams, rng)
            for words in substitutes.put_into(text)
        ]
        typed = [" ".join([_SAMPLES.get(token, token) for token in tokens]) for tokens, _ in mistyped]
        for (tokens, breaks), (line, (edits, slips)) in zip(mistyped, questions(decoder, typed)):
            if not edits or [line.key(*span) for span in zip([0, *line.ends], line.ends)] != tokens:
                continue  # a letter may fold to another
            for edit, features in zip(edits, decoder.judge.features_of(line, line.words, edits, slips)):
                if (label := _is_right(edit, breaks)) is not None:
                    yield Example(features, label)


def real_examples(
    decoder: Decoder, lines: Sequence[str], labels: Mapping[str, LineLabels], rng: random.Random
) -> Iterator[Example]:
    """Yield the labelled edits of real lines twice: in a text of some size, and in their line alone."""
    texts = _texts(((line, line.count(" ") + 1) for line in lines), rng)
    for text in chain(texts, ([line] for line in lines)):
        if not any(digest(line) in labels for line in text):
            continue
        for line, (edits, slips) in questions(decoder, text):
            if line_labels := labels.get(digest(line.text)):
                for edit, features in zip(edits, decoder.judge.features_of(line, line.words, edits, slips)):
                    if label := line_labels.get(Gaps(tuple(edit.added), tuple(edit.removed))):
                        weight = 1.0 if label in (RIGHT, WRONG) else _NEEDLESS_WEIGHT
                        yield Example(features, label == RIGHT, weight)
