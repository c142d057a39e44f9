"""Computes the papers' table: every technique and both votes, at beams 10 to 50."""

from collections.abc import Sequence

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.nbest import by_each_ranker
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES
from wordseg_lm.evaluation.examples import Example
from wordseg_lm.evaluation.measures import measure
from wordseg_lm.files.progress import Progress
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

BEAMS = (10, 20, 30, 40, 50)
_ROWS = (*TECHNIQUES, "vote12", "vote")


def techniques_by_beam(
    model: Model, options: Options, examples: Sequence[Example]
) -> dict[str, dict[str, str]]:
    """Return the word and the sentence identification rates, by technique and then by beam."""
    table: dict[str, dict[str, str]] = {name: {} for name in _ROWS}
    with Progress() as progress:
        progress.stage("Evaluating", len(BEAMS) * len(examples))
        for beam in BEAMS:
            decoder, outputs = Decoder(model, options.changed({"beam": beam})), []
            for example in examples:
                outputs.append(by_each_ranker(decoder, example.input, _ROWS))
                progress.advance(1)
            for name, texts in zip(_ROWS, zip(*outputs)):
                rates = measure(model.lexicon, zip(texts, (gold for _, gold in examples)), options.level)
                words, sentences = (rates[f"{unit} identification"] or 0 for unit in ("word", "sentence"))
                table[name][f"beam {beam}"] = f"{words:.1f} / {sentences:.1f}"
    return table
