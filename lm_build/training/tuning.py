"""Fits a model's weights on gold text, by coordinate descent."""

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

_ROUNDS, _MAX_MOVES = 2, 6
_TYPISTS = 3  # slips are rare, so each sentence is mistyped so many times
# A weight moves only for a gain of so many errors, and of such a share of them. Less may be chance.
_MIN_GAIN, _MIN_RELATIVE_GAIN = 4.0, 0.02
# These trade time for accuracy, or are probabilities of single rules, which few changes show.
_FIXED = ("beam_", "search.", "by_rule", "word.own", "foreign.", "canonical.")
_MAY_BE_NEGATIVE = ("word.unknown", "bias", "intercept", "confidence_shift")
_STEPS = {"word.spelling": 0.05, "judge.bias": 1.0}  # any other weight's step is in proportion to its size
_SHARES = ("letter_share", "foreign_share", "displaced")


class GoldSet(NamedTuple):
    """Inputs of one kind, with their right outputs."""

    kind: str
    examples: list[Example]
    shows_parts: bool  # whether the gold has a ZWNJ at each break inside a word or compound
    mends: bool = False

    def decoder(self, model: Model, level: str = "word") -> Decoder:
        return Decoder(model, Options(self.kind, level, mend=self.mends))

    def depends_on(self, name: str) -> bool:
        """Return whether a weight is tuned on this set.

        Mending is slow, so a set that is mended tunes no weights but those of mending.
        """
        group = name.partition(".")[0]
        if self.mends or group == "mend":
            return self.mends and group == "mend"
        return (
            INPUTS[self.kind].has_spacing if group == "judge" else group == self.kind or group not in INPUTS
        )


def read_sets(path: str, encoding: str | None, model: Model, mend: bool = False) -> Iterator[GoldSet]:
    """Yield the sets of a gold file: its own inputs, or those of each kind that can be made from its gold."""
    examples, kind = read_examples(path, encoding, None, derive=False)
    warn_if_swapped(display_name(path), model.lexicon, examples)
    shows_parts = 4 * sum(ZWNJ in gold for _, gold in examples) > len(examples)
    if any(text != gold for text, gold in examples):
        yield GoldSet(kind, examples, shows_parts)
        if mend and kind == "ocr":
            yield GoldSet(kind, examples, shows_parts, True)
        return
    rng, golds = random.Random(0), [gold for _, gold in examples]
    yield GoldSet("typed", [Example(mistyped(gold, rng), gold) for gold in golds * _TYPISTS], shows_parts)
    for kind in ("ligatures", "unspaced"):
        yield GoldSet(kind, [Example(derived(gold, kind), gold) for gold in golds], shows_parts)


def _errors(model: Model, gold_set: GoldSet) -> float:
    """Return the number of wrong gaps, or of word errors where letters were misread.

    If the gold does not show the parts of compounds, a compound may be written either way.
    """
    decoder, count = gold_set.decoder(model), 0
    lines = decoder.lines("".join(text + "\n" for text, _ in gold_set.examples))
    for (_, result), (_, gold) in zip(lines, gold_set.examples):
        chunks = list(result)
        fine, coarse = ("".join([part.text(level) for part in chunks]) for level in ("morpheme", "compound"))
        parts, reference = Words(fine), Words(gold)
        if parts.letters != reference.letters:
            count += edit_distance(parts.words, reference.words)
        elif gold_set.shows_parts:
            count += len({*parts.ends} ^ {*reference.ends}) + len(
                {*Words(coarse, False).ends} ^ {*Words(gold, False).ends}
            )
        else:
            count += len({*Words(coarse, False).ends} - {*reference.ends}) + len(
                {*reference.ends} - {*parts.ends}
            )
    return count


def _log_loss(model: Model, gold_set: GoldSet) -> float:
    """Return the log loss of the confidences. Inner breaks count only where the gold shows parts."""
    if gold_set.shows_parts or gold_set.mends:
        level = "morpheme"
    elif INPUTS[gold_set.kind].has_spacing:
        level = "written"
    else:
        return 0.0
    changes = judged_changes(gold_set.decoder(model, level), gold_set.examples)
    return -sum(math.log(max(1e-4, p if is_right else 1 - p)) for p, is_right in changes)


def _moved(name: str, value: float, steps: int) -> float:
    """Return a weight's value after some steps up or down, kept within its range."""
    step = _STEPS.get(name, 0.1 if 0 < abs(value) < 1 else 0.2 * max(1.0, abs(value)))
    moved = round(value + steps * step, 2)
    if name.endswith(_SHARES):
        moved = min(moved, 1.0)
    return moved if name.endswith(_MAY_BE_NEGATIVE) else max(moved, 1.0 if name.startswith("judge.") else 0.0)


class Tuner:
    """Fits the weights of the model folder at `path`, one at a time. The result is in `weights`."""

    def __init__(self, path: str, sets: Sequence[GoldSet]) -> None:
        self._path, self._sets = path, sets
        self.weights = dict(Model(path).weights)
        self._cached_losses: dict[tuple[object, ...], float] = {}

    def errors(self) -> float:
        """Return the number of errors on all the sets, with the present weights."""
        return self._loss(_errors, self.weights, self._sets)

    def _loss(
        self, measure: Callable[[Model, GoldSet], float], weights: dict[str, float], sets: Sequence[GoldSet]
    ) -> float:
        """Return the total of a measure on some sets, cached by the weights that each set depends on."""
        model, total = Model(self._path, (), weights), 0.0
        for gold_set in sets:
            key = measure, id(gold_set), *(item for item in weights.items() if gold_set.depends_on(item[0]))
            if key not in self._cached_losses:
                self._cached_losses[key] = measure(model, gold_set)
            total += self._cached_losses[key]
        return total

    def _fit(self, name: str, measure: Callable[[Model, GoldSet], float]) -> None:
        """Move one weight for as long as that clearly lowers the loss."""
        sets = [gold_set for gold_set in self._sets if gold_set.depends_on(name)]
        best = self._loss(measure, self.weights, sets)
        for _ in range(_MAX_MOVES if sets else 0):
            # Errors change in jumps, so a short step may show nothing where a long one does.
            for steps in (1, -1, 3, -3, 8, -8):
                tried = self.weights | {name: _moved(name, self.weights[name], steps)}
                loss = self._loss(measure, tried, sets)
                if best - loss >= max(_MIN_GAIN, _MIN_RELATIVE_GAIN * best):
                    self.weights, best = tried, loss
                    break
            else:
                return

    def fit(self, progress: Progress) -> None:
        """Fit the weights that choose the output, and then those that only calibrate its confidence."""
        names = [name for name in self.weights if not any(part in name for part in _FIXED)]
        for measure in (_errors, _log_loss):
            chosen = [name for name in names if ("confidence" in name) == (measure is _log_loss)]
            for number in range(1, _ROUNDS + 1):
                progress.stage(f"Fitting {len(chosen)} weights, round {number}", len(chosen))
                before = self.weights
                for name in chosen:
                    self._fit(name, measure)
                    progress.advance(1)
                if self.weights == before:
                    break
