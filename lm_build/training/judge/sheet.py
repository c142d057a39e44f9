"""Lists a judge's unsure edits of real text, accepted and refused, for someone to label."""

from collections.abc import Iterator, Mapping, Sequence

from lm_build.training.judge.examples import may_be_compound, questions
from lm_build.training.judge.real_edits import UNLABELLED, Gaps, LineLabels, digest, label_row
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.judging.judge import compatible
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

_UNSURE = 3.5  # log-odds, on either side of 0
_CONTEXT = 6  # words that are shown on each side of an edit


def unsure_edits(model: Model, lines: Sequence[str], labels: Mapping[str, LineLabels]) -> Iterator[str]:
    """Yield a row of a file of labels for each distinct unsure edit that has no label yet.

    After its label, which is to be filled in, a row shows the words as typed and as proposed, in context.
    """
    decoder, seen = Decoder(model, Options(level="written")), set()
    for line, (edits, slips) in questions(decoder, lines):
        for log_odds, edit in compatible(
            decoder.judge.scored_edits(line, line.words, edits, slips), -_UNSURE
        ):
            gaps = Gaps(tuple(edit.added), tuple(edit.removed))
            old, new = (
                "_".join(word.key for word in side) for side in (line.words[edit.first : edit.last], edit.new)
            )
            is_new = (old, new) not in seen and gaps not in labels.get(digest(line.text), {})
            seen.add((old, new))
            if (
                is_new
                and log_odds < _UNSURE
                and not may_be_compound(decoder, line.letters, {0, *line.ends}, edit)
            ):
                start, end = line.starts()[edit.start], line.starts()[line.ends[edit.last - 1]]
                before, after = line.text[:start].split()[-_CONTEXT:], line.text[end:].split()[:_CONTEXT]
                shown = " ".join([*before, f"[{old} > {new}]", *after])
                yield f"{label_row(line.text, gaps, UNLABELLED)}\t{shown}"
