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
from wordseg_lm.script.edits import word_changes


def vetted(part: Segmentation, read: Line, options: Options, lexicon: Lexicon) -> Segmentation:
    """Return a segmentation with only the changes that may stay. `read` is its line before any mending."""
    threshold, decisions = options.min_confidence, options.decisions
    level, base, text = part.route.level, part.line.base, part.line.context.line
    answers, proposals, overruled = dict[Span, bool](), dict[Span, bool | None](), set[Mending]()
    mendings = [mending for _, mending in part.line.mendings.values()]
    if not (threshold or mendings or (decisions and decisions.has_answers)):
        return part
    if decisions:
        edits = part.edits(level)
        answers = decisions.on(text, edits)
        unmended = mended.with_only([], part, read, lexicon) if mendings else part
        if edits and decisions.kept:
            kept = {at for span, _ in _typed_forms(unmended, decisions.kept) for at in range(*span)}
            for change in word_changes(text, edits):
                if not kept.isdisjoint(range(change.start, change.end)):
                    answers = {edit[:2]: False for edit in change.edits} | answers
        proposals = {edit[:2]: answers.get(edit[:2]) for edit in edits}
        overruled = set(_overruled(mendings, unmended, decisions, answers)) if mendings else overruled
    sure = [
        mending
        for mending in mendings
        if mending not in overruled
        and answers.get((base + mending.start, base + mending.end), rounded(mending.confidence) >= threshold)
    ]
    if sure != mendings:
        part = mended.with_only(sure, part, read, lexicon)
    confidences = part.confidences() if threshold else {}
    part.settled = {
        gap: part.line.gaps[gap].separator
        for gap in part.separators(level)
        if not answers.get(part.span_of(gap), rounded(confidences.get(gap, 1)) >= threshold)
    }
    if decisions and threshold:  # what is left of a change may be one that was refused
        answers |= decisions.on(text, part.edits(level))
        refused = (gap for gap in part.separators(level) if answers.get(part.span_of(gap)) is False)
        part.settled |= {gap: part.line.gaps[gap].separator for gap in refused}
    part.proposals = proposals
    return part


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
