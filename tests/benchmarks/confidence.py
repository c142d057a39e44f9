"""Calibration, on the second half of a set. Run as a module, it fits the scaling on the first half."""

import random
import sys

import numpy as np

from tests.benchmarks.corpora import Corpora
from wordseg_lm import confidence
from wordseg_lm.engine import Engine
from wordseg_lm.evaluation.calibration import judged_changes, reliability
from wordseg_lm.evaluation.examples import Example
from wordseg_lm.options import Options
from wordseg_lm.script.letters import ZWNJ, ends_in_joiner
from wordseg_lm.script.ligatures import word_ligatures


def _mistyped(gold, chance):
    """A careless typist. Real typed sets cannot serve, as their gold misses many errors."""
    pieces = []
    for word in gold.replace(ZWNJ, " ").split():
        ligatures = word_ligatures(word) or [word]
        pieces += [ligature + " " * (chance.random() < 0.003) for ligature in ligatures[:-1]]
        pieces.append(ligatures[-1] + " " * (chance.random() > (0.003 if ends_in_joiner(word) else 0.05)))
    return "".join(pieces).strip()


def halves(corpora):
    """For each input kind, examples to fit on and examples to test on."""
    sets = {name: examples for name, examples, _ in corpora.sets()}
    chance, sentences = random.Random(0), sets["zia-ligatures"]
    typed = [Example(_mistyped(gold, chance), gold) for _, gold in sentences for _ in range(8)]
    by_kind = {
        "typed": typed,
        "ocr": sets["ocr-naskh"],
        "ligatures": sentences,
        "unspaced": sets["zia-unspaced"],
    }
    return {kind: (rows[: len(rows) // 2], rows[len(rows) // 2 :]) for kind, rows in by_kind.items()}


def rows(corpora):
    engine = Engine()
    for kind, (_, examples) in halves(corpora).items():
        for band, cells in reliability(judged_changes(engine, Options(kind, "morpheme"), examples)).items():
            yield kind, band, *map(str, cells.values())


def _fit(changes):
    odds, right = np.array([(confidence.log_odds(p), right) for p, right in changes]).T

    def loss(scaling):
        logits = scaling[0] * odds + scaling[1]
        return np.logaddexp(0, np.where(right, -logits, logits)).sum()

    return min(
        ((slope / 20, intercept / 10) for slope in range(6, 25) for intercept in range(-20, 21)), key=loss
    )


if __name__ == "__main__":
    confidence.CALIBRATION.update(dict.fromkeys(confidence.CALIBRATION, (1.0, 0.0)))
    confidence.DIGITS = 12
    for kind, (examples, _) in halves(Corpora(sys.argv[1])).items():
        print(kind, _fit(judged_changes(Engine(), Options(kind, "morpheme"), examples)))
