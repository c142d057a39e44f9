"""Taking back the changes that are not sure enough, or that a proofreader has refused."""

from collections.abc import Iterator

from wordseg_lm.decisions import Decisions, Form, FormIndex
from wordseg_lm.decoding.confidence import rounded
from wordseg_lm.decoding.draft import Draft
from wordseg_lm.decoding.line import Line, Mending
from wordseg_lm.decoding.mending import mended
from wordseg_lm.decoding.segmentation import Segmentation, Span
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.options import Options
from wordseg_lm.script.edits import Edit, word_changes


def vetted(part: Segmentation, read: Line, options: Options, lexicon: Lexicon) -> Segmentation:
    """Return a segmentation with only the changes that may stay. `read` is its line before any mending."""
    threshold, decisions = options.min_confidence, options.decisions
    level, base = part.route.level, part.line.base
    mendings = [mending for _, mending in part.line.mendings.values()]
    if not (threshold or mendings or (decisions and decisions.has_answers)):
        return part
    edits = part.edits(level) if decisions or mendings else []
    answers, overruled = dict[Span, bool](), set[Mending]()
    if decisions:
        unmended = mended.with_only([], part, read, lexicon) if mendings else part
        answers = _answers(edits, unmended, decisions)
        overruled.update(_overruled(mendings, unmended, decisions, answers) if mendings else ())
    proposals = {edit[:2]: answers.get(edit[:2]) for edit in edits}
    sure = [
        mending
        for mending in mendings
        if mending not in overruled
        and answers.get((base + mending.start, base + mending.end), rounded(mending.confidence) >= threshold)
    ]
    if sure != mendings:
        part = mended.with_only(sure, part, read, lexicon)
        # The edge of a word that is put back gets no space that it did not have when it was mended.
        answers |= {
            span: False for span in map(part.span_of, part.separators(level)) if span not in proposals
        }
    confidences = part.confidences() if threshold else {}
    part.settled = {
        gap: part.line.gaps[gap].separator
        for gap in part.separators(level)
        if not answers.get(part.span_of(gap), rounded(confidences.get(gap, 1)) >= threshold)
    }
    if decisions and threshold:  # what is left of a change may be one that was refused
        answers |= decisions.on(part.line.context.line, part.edits(level))
        refused = (gap for gap in part.separators(level) if answers.get(part.span_of(gap)) is False)
        part.settled |= {gap: part.line.gaps[gap].separator for gap in refused}
    part.proposals = proposals
    return part


def _answers(edits: list[Edit], unmended: Segmentation, decisions: Decisions) -> dict[Span, bool]:
    """Return the answer to each edit that has one. A change that touches kept words is refused whole."""
    text, refused = unmended.line.context.line, list[Edit]()
    if edits and decisions.kept:
        kept = {offset for span, _ in _typed_forms(unmended, decisions.kept) for offset in range(*span)}
        for change in word_changes(text, edits):
            refused += [] if kept.isdisjoint(range(change.start, change.end)) else change.edits
    return {edit[:2]: False for edit in refused} | decisions.on(text, edits)


def _typed_forms(part: Segmentation, index: FormIndex) -> Iterator[tuple[Span, Form]]:
    """Yield the span of each form that the input has as whole words."""
    draft = Draft(part)
    for first, last, form, is_in_input in draft.candidates(index):
        is_whole = is_in_input and draft.is_typed_edge(first) and draft.is_typed_edge(last)
        if is_whole and draft.match(first, last, form, is_in_input):
            yield part.span_between(first, last), form


def _overruled(
    mendings: list[Mending], unmended: Segmentation, decisions: Decisions, answers: dict[Span, bool]
) -> Iterator[Mending]:
    """Yield the mendings of words that the user has decided how to write."""
    base = unmended.line.base
    forms = [*_typed_forms(unmended, decisions.style), *_typed_forms(unmended, decisions.answered)]
    for mending in mendings:
        first, last = span = base + mending.start, base + mending.end
        for (start, end), form in forms:
            if form.rule.everywhere and form.is_old:
                yield from [mending] * (first < end and start < last)
            elif form.rule.everywhere or span not in answers:
                yield from [mending] * (start <= first and last <= end)
