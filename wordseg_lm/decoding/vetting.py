"""Taking back the changes that are not sure enough, or that a proofreader has refused."""

from bisect import bisect_left

from wordseg_lm.decoding.confidence import rounded
from wordseg_lm.decoding.decisions import Decisions
from wordseg_lm.decoding.line import FOREIGN, Line
from wordseg_lm.decoding.mending import mended
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.options import Options


def vetted(found: Segmentation, read: Line, options: Options, lexicon: Lexicon) -> Segmentation:
    """`read` is its line before any mending."""
    least, decisions = options.min_confidence, options.decisions
    level, base, whole = found.route.level, found.line.base, found.line.context.line
    answers = decisions.on(whole, found.edits(level)) if decisions else {}
    mendings = [mending for _, mending in found.line.mendings.values()]
    sure = [
        one
        for one in mendings
        if answers.get((base + one.start, base + one.end), rounded(one.confidence) >= least)
    ]
    if sure != mendings:
        found = mended.with_only(sure, found, read, lexicon)
    confidences = found.confidences() if least else {}
    found.settled = {
        gap: found.line.gaps[gap].separator
        for gap in found.separators(level)
        if not answers.get(found.span_of(gap), rounded(confidences.get(gap, 1)) >= least)
    }
    if decisions:
        if least:  # what is left of a change may be one that was refused
            answers |= decisions.on(whole, found.edits(level))
            refused = (gap for gap in found.separators(level) if answers.get(found.span_of(gap)) is False)
            found.settled |= {gap: found.line.gaps[gap].separator for gap in refused}
        _make_demanded(found, read.text, decisions)
    return found


def _make_demanded(found: Segmentation, text: str, decisions: Decisions) -> None:
    line = found.line
    for start, end, new in decisions.demanded(text):
        gap = bisect_left(line.offsets(), end)
        is_gap = 0 < gap < len(line.letters) and found.span_of(gap) == (line.base + start, line.base + end)
        is_mended = any(first < gap < last for first, (last, _) in line.mendings.items())
        if is_gap and not is_mended and max(line.protected(gap - 1), line.protected(gap)) < FOREIGN:
            found.settled[gap] = new
            found.confidences().pop(gap, None)
