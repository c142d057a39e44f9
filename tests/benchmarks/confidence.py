"""Calibration: the stated confidence of changes beside the share that are right."""

import random

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.evaluation.calibration import judged_changes, reliability
from wordseg_lm.evaluation.examples import Example, mistyped
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options


def rows(corpora):
    """Typed input is simulated, since the gold of real typed text misses many errors."""
    model, chance = Model(), random.Random(1)

    def typed(name, times):
        return [Example(mistyped(gold, chance), gold) for _, gold in corpora.examples(name) * times]

    scans = corpora.examples("scans-tesseract")
    for options, examples in (
        (Options("typed", "written"), typed("news-clean", 4)),
        (Options("typed", "morpheme"), typed("zia-ligatures", 8)),
        (Options("ocr", "morpheme"), corpora.examples("ocr-naskh")),
        (Options("ligatures", "morpheme"), corpora.examples("zia-ligatures")),
        (Options("unspaced", "morpheme"), corpora.examples("zia-unspaced")),
        (Options("ocr", "morpheme", mend=True), scans[len(scans) // 2 :]),  # the first half was fitted on
    ):
        for band, cells in reliability(
            judged_changes(Decoder(model, options), examples), options.mend
        ).items():
            yield (
                f"{'mend' if options.mend else options.input}, {options.level}",
                band,
                *map(str, cells.values()),
            )
