"""Fitting the judge of typed text, on simulated slips in text that the word model has not seen.

The text has slips of its own, which would teach the judge to leave such slips alone. So it is repaired
first, by the word model's gain alone, and then again by the judge that is fitted on that.
"""

import random
import struct
from array import array
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from lm_build.training.slips import with_slips
from wordseg_lm.decoding.context import REMEMBERED
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.judging.features import NAMES
from wordseg_lm.decoding.judging.judge import sure_slips
from wordseg_lm.decoding.judging.screen import Edit
from wordseg_lm.decoding.line import CLASSES
from wordseg_lm.errors import InputError, WordsegError
from wordseg_lm.files.progress import Progress
from wordseg_lm.model.model import Model
from wordseg_lm.model.trees import LEAF, Trees
from wordseg_lm.options import Options
from wordseg_lm.script import atoms
from wordseg_lm.script.letters import is_urdu

MOST_WORDS = 1_000_000
_COPIES = (1, 3)  # for each round, how many mistyped copies of the text it learns from
_LEAST_SLIPS = 200
_PLAIN_GAIN = 2.5  # log10; the first repair makes each edit that gains more
_COMPOUND = -1.0  # the log-odds, from the break classifier, above which two words may be parts of one
_BOTH_WRITTEN = 4.0  # log10; if joining the parts gains more than this, nobody writes them apart
_RARE, _RENAMED = -4.5, 0.15  # the log10 frequency of a word that a name may replace, and the chance of that
_TREES = 120
_BOOSTING = {
    "objective": "binary",
    "num_leaves": 31,
    "learning_rate": 0.14,
    "min_data_in_leaf": 40,
    "lambda_l2": 10.0,
    "feature_fraction": 0.7,
    "monotone_constraints": [int(name.startswith(("gain", "margin"))) for name in NAMES],
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "seed": 0,
    "verbosity": -1,
}
# A text for each class of word, so that a mistyped line can be read as any other is.
_SAMPLES = {atoms.NUMBER: "1", atoms.LATIN: "a", atoms.COMMA: "،", atoms.SYMBOL: "*", atoms.STOP: "۔"}
_STAND_INS = {name: letter for letter, name in CLASSES.items()}
_RECORD = struct.Struct("<iiif")


def packed(roots: Sequence[dict[str, Any]]) -> bytes:
    """Trees as LightGBM dumps them, in the layout of `wordseg_lm.model.trees`."""
    records: list[list[Any]] = []

    def add(node: dict[str, Any]) -> int:
        at = len(records)
        records.append([LEAF, 0, 0, node.get("leaf_value")])
        if "split_feature" in node:
            records[at] = [
                node["split_feature"],
                add(node["left_child"]),
                add(node["right_child"]),
                node["threshold"],
            ]
        return at

    for root in roots:
        first = add(root)
        for record in records[first:]:
            if record[0] == LEAF and root is not roots[-1]:
                record[1] = len(records)
    return b"".join(_RECORD.pack(*record) for record in records)


def _may_be_compound(decoder: Decoder, letters: str, bounds: set[int], edit: Edit) -> bool:
    """A writer may space or join the parts of a compound, or an affix and its stem, and neither is a slip."""
    [place, *others] = edit.added + edit.removed
    start, end = max(at for at in bounds if at < place), min(at for at in bounds if at > place)
    parts = letters[start:place], letters[place:end]
    if others or any(decoder.model.lexicon.typed(part).entry <= 0 or len(part) < 2 for part in parts):
        return False
    # Cleaning splits a corpus's solid compounds, so the gain of a cut cannot show that nobody writes one.
    return (bool(edit.added) or edit.gain < _BOTH_WRITTEN) and decoder.labeller.classifier.logit(
        *parts
    ) > _COMPOUND


def _repaired(decoder: Decoder, lines: Sequence[str]) -> Iterator[list[str]]:
    """The words of each line, with its slips repaired and its compounds as they were written."""
    recent: deque[tuple[int, int]] = deque()
    slips = size = 0
    for line in map(decoder.line, lines):
        edits = decoder.judge.weighed(line)
        verdict = decoder.judge.decide(line, edits, slips, size)
        recent.append((sure_slips(edits), len(line.words)))
        slips, size = slips + recent[-1][0], size + recent[-1][1]
        while size > REMEMBERED // 5:
            old_slips, old_size = recent.popleft()
            slips, size = slips - old_slips, size - old_size
        breaks, typed = set(verdict.ends), {0, *line.ends}
        letters = "".join(_STAND_INS[word.key] if word.is_class else word.key for word in verdict.words)
        for _, edit in verdict.accepted:
            if not (edit.added and edit.removed) and _may_be_compound(decoder, letters, typed | breaks, edit):
                breaks.symmetric_difference_update(edit.added + edit.removed)
        ends = sorted(breaks)
        yield [CLASSES.get(word := letters[start:end], word) for start, end in zip([0, *ends], ends)]


def _label(edit: Edit, breaks: set[int]) -> bool | None:
    """Whether an edit is right, or None if it is only a step on the way."""
    right = len(breaks.intersection(edit.added)) + len(set(edit.removed) - breaks)
    wrong = len(edit.added) + len(edit.removed) - right
    if wrong >= right:
        return False
    if len(edit.new) > 3 and right > 2 * wrong:  # a long run is better nearly right than left as it is
        return True
    start, end = edit.start, edit.start + sum(word.length for word in edit.new)
    return True if {start, *edit.added, end} == {0, *breaks}.intersection(range(start, end + 1)) else None


def _with_names(
    decoder: Decoder, sentences: Sequence[list[str]], names: Sequence[str], chance: random.Random
) -> Iterator[list[str]]:
    """Real text has far more unknown names than an edited corpus, so some rare words give way to them."""
    for words in sentences:
        yield [
            chance.choice(names)
            if names and decoder.model.lexicon.typed(word).frequency < _RARE and chance.random() < _RENAMED
            else word
            for word in words
        ]


def _examples(decoder: Decoder, sentences: Iterable[list[str]], chance: random.Random) -> tuple[Any, Any]:
    judge, features, labels = decoder.judge, array("f"), array("b")
    for words in sentences:
        tokens, breaks = with_slips(words, decoder.model.labels["seams"], chance)
        line = decoder.line(" ".join([_SAMPLES.get(token, token) for token in tokens]))
        if [
            line.key(*span) for span in zip([0, *line.ends], line.ends)
        ] != tokens:  # a letter folds to another
            continue
        for edit, described in judge.described(line):
            if (label := _label(edit, breaks)) is not None:
                features.extend(described)
                labels.append(label)
    return np.frombuffer(features, np.float32).reshape(-1, len(NAMES)), np.frombuffer(labels, np.int8)


def train_judge(model: Model, lines: Sequence[str], names: Iterable[str], progress: Progress) -> bytes:
    """The contents of a model folder's file of trees. It replaces the trees of `model` as it goes."""
    try:
        import lightgbm
    except ImportError:
        raise WordsegError(
            "fitting a judge needs LightGBM; install the extra: pip install '.[judge]'"
        ) from None
    unknown = sorted(
        name for name in names if is_urdu(name) and len(name) > 2 and not model.lexicon.lists(name)
    )
    refused, accepted = {"leaf_value": -9.0}, {"leaf_value": 9.0}
    gain = NAMES.index("gain")
    trees = packed(
        [{"split_feature": gain, "threshold": _PLAIN_GAIN, "left_child": refused, "right_child": accepted}]
    )
    for number, copies in enumerate(_COPIES, 1):
        progress.stage(f"Fitting the judge, round {number} of {len(_COPIES)}")
        model.trees = Trees(trees)
        decoder = Decoder(model, Options(level="written"))
        sentences, chance = list(_repaired(decoder, lines)) * copies, random.Random(number)
        features, labels = _examples(decoder, _with_names(decoder, sentences, unknown, chance), chance)
        if min(labels.sum(), len(labels) - labels.sum()) < _LEAST_SLIPS:
            raise InputError("the text is too short to fit a judge on; give 100,000 words of Urdu or more")
        booster = lightgbm.train(_BOOSTING, lightgbm.Dataset(features, labels), _TREES)
        trees = packed([tree["tree_structure"] for tree in booster.dump_model()["tree_info"]])
    return trees
