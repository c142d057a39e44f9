"""Fitting a model's table of weights on gold text, by coordinate descent."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.evaluation.calibration import judged_changes
from wordseg_lm.evaluation.columns import warn_if_swapped
from wordseg_lm.evaluation.examples import Example, derived, mistyped, read_examples
from wordseg_lm.evaluation.words import Words, edit_distance
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import display_name
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.script.letters import ZWNJ

_ROUNDS, _MOST_MOVES = 2, 6
_TYPISTS = 3  # slips are rare, so each sentence is mistyped so many times
# A weight moves only for a gain of so many errors, and of such a share of them. Less may be chance.
_LEAST_GAIN, _LEAST_SHARE = 4.0, 0.02
# These trade time for accuracy, or are probabilities of single rules, which few changes show.
_FIXED = ("beam_", "search.", "by_rule", "word.own", "foreign.", "canonical.")
_MAY_BE_NEGATIVE = ("word.unknown", "edge_bias", "intercept", "boldness", "confidence_shift")
_STEPS = {"word.spelling": 0.05, "judge.boldness": 1.0}  # the others go by their size
_SHARES = ("letter_share", "displaced")


class GoldSet(NamedTuple):
    kind: str
    examples: list[Example]
    marks_parts: bool  # whether the gold has a ZWNJ at each break inside a word or compound
    mends: bool = False

    def decoder(self, model: Model, level: str = "word") -> Decoder:
        return Decoder(model, Options(self.kind, level, mend=self.mends))

    def depends_on(self, name: str) -> bool:
        """Mending is slow, so a set that is mended tunes no weights but its own."""
        group = name.partition(".")[0]
        if self.mends or group == "mend":
            return self.mends and group == "mend"
        return (
            INPUTS[self.kind].has_spacing if group == "judge" else group == self.kind or group not in INPUTS
        )


def read_sets(path: str, encoding: str | None, model: Model, mend: bool = False) -> Iterator[GoldSet]:
    """A file's own inputs, or those of each kind that can be made from its gold."""
    examples, kind = read_examples(path, encoding, None, derive=False)
    warn_if_swapped(display_name(path), model.lexicon, examples)
    marks_parts = 4 * sum(ZWNJ in gold for _, gold in examples) > len(examples)
    if any(text != gold for text, gold in examples):
        yield GoldSet(kind, examples, marks_parts)
        if mend and kind == "ocr":
            yield GoldSet(kind, examples, marks_parts, True)
        return
    chance, golds = random.Random(0), [gold for _, gold in examples]
    yield GoldSet("typed", [Example(mistyped(gold, chance), gold) for gold in golds * _TYPISTS], marks_parts)
    for kind in ("ligatures", "unspaced"):
        yield GoldSet(kind, [Example(derived(gold, kind), gold) for gold in golds], marks_parts)


def _errors(model: Model, gold_set: GoldSet) -> float:
    """Wrong gaps, or word errors where letters were misread. Unmarked compounds may go either way."""
    decoder, count = gold_set.decoder(model), 0
    lines = decoder.lines("".join(text + "\n" for text, _ in gold_set.examples))
    for (_, result), (_, gold) in zip(lines, gold_set.examples):
        found = list(result)
        fine, coarse = ("".join([part.text(level) for part in found]) for level in ("morpheme", "compound"))
        parts, wanted = Words(fine), Words(gold)
        if parts.letters != wanted.letters:
            count += edit_distance(parts.words, wanted.words)
        elif gold_set.marks_parts:
            count += len({*parts.ends} ^ {*wanted.ends}) + len(
                {*Words(coarse, False).ends} ^ {*Words(gold, False).ends}
            )
        else:
            count += len({*Words(coarse, False).ends} - {*wanted.ends}) + len({*wanted.ends} - {*parts.ends})
    return count


def _surprise(model: Model, gold_set: GoldSet) -> float:
    """The log loss of the confidences. Only a gold that marks parts can judge the breaks between them."""
    if gold_set.marks_parts or gold_set.mends:
        level = "morpheme"
    elif INPUTS[gold_set.kind].has_spacing:
        level = "written"
    else:
        return 0.0
    changes = judged_changes(gold_set.decoder(model, level), gold_set.examples)
    return -sum(math.log(max(1e-4, p if is_right else 1 - p)) for p, is_right in changes)


def _moved(name: str, value: float, steps: int) -> float:
    step = _STEPS.get(name, 0.1 if 0 < abs(value) < 1 else 0.2 * max(1.0, abs(value)))
    moved = round(value + steps * step, 2)
    if name.endswith(_SHARES):
        moved = min(moved, 1.0)
    return moved if name.endswith(_MAY_BE_NEGATIVE) else max(moved, 1.0 if name.startswith("judge.") else 0.0)


class Tuner:
    def __init__(self, path: str, sets: Sequence[GoldSet]) -> None:
        self._path, self._sets = path, sets
        self.weights = dict(Model(path).weights)
        self._known: dict[tuple[object, ...], float] = {}

    def errors(self) -> float:
        return self._loss(_errors, self.weights, self._sets)

    def _loss(
        self, measure: Callable[[Model, GoldSet], float], weights: dict[str, float], sets: Sequence[GoldSet]
    ) -> float:
        model, total = Model(self._path, (), weights), 0.0
        for gold_set in sets:
            key = measure, id(gold_set), *(item for item in weights.items() if gold_set.depends_on(item[0]))
            if key not in self._known:
                self._known[key] = measure(model, gold_set)
            total += self._known[key]
        return total

    def _fit(self, name: str, measure: Callable[[Model, GoldSet], float]) -> None:
        sets = [gold_set for gold_set in self._sets if gold_set.depends_on(name)]
        best = self._loss(measure, self.weights, sets)
        for _ in range(_MOST_MOVES if sets else 0):
            # Errors change in jumps, so a short step may show nothing where a long one does.
            for steps in (1, -1, 3, -3, 8, -8):
                tried = self.weights | {name: _moved(name, self.weights[name], steps)}
                loss = self._loss(measure, tried, sets)
                if best - loss >= max(_LEAST_GAIN, _LEAST_SHARE * best):
                    self.weights, best = tried, loss
                    break
            else:
                return

    def fit(self, progress: Progress) -> None:
        """The weights that choose the output, and then those that only scale its confidence."""
        names = [name for name in self.weights if not any(part in name for part in _FIXED)]
        for measure in (_errors, _surprise):
            chosen = [name for name in names if ("confidence" in name) == (measure is _surprise)]
            for number in range(1, _ROUNDS + 1):
                progress.stage(f"Fitting {len(chosen)} weights, round {number}", len(chosen))
                before = self.weights
                for name in chosen:
                    self._fit(name, measure)
                    progress.advance(1)
                if self.weights == before:
                    break
